// The construction kernel on a core. build.cpp is compiled once for each set of instructions.
#pragma once

#include "kernels/load/builder.hpp"
#include "util/stop.hpp"

namespace trimpack::kernels {

/// With 4 lanes it runs anywhere. On x86, 8 need AVX2 and 16 need AVX-512.
template <int Width>
BuildResult build_on_core(const Tables& tables, const Index& index, const BuildTask& task,
                          const BuildData& data, const BuilderMemory& memory, const Stop& stop);

}  // namespace trimpack::kernels
