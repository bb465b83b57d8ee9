// Runs one launch of a kernel.
#pragma once

#include "tests/gpu/ptx/counts.hpp"
#include "tests/gpu/stand_in/stand_in.hpp"

namespace trimpack::ptx {

/// Adds to the counts, and throws Fault. Only one thread may be inside at a time.
void run_grid(const Kernel& kernel, const stand_in::LaunchShape& shape, std::vector<std::byte> arguments,
              Counts& counts);

}  // namespace trimpack::ptx
