// Shrink and separate on a core. squeeze.cpp is compiled once for each set of instructions.
#pragma once

#include "kernels/squeeze/job.hpp"
#include "util/stop.hpp"

namespace trimpack::kernels {

/// Does a slice of the budget, with the widths of build_on_core().
template <int Width>
SqueezeState squeeze_on_core(const SqueezeTask& task, const SqueezeMemory& memory, SqueezeState state,
                             std::int64_t slice, const Stop& stop);

}  // namespace trimpack::kernels
