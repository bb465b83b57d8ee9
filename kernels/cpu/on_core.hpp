// The kernels for lanes, on a core. on_core.cpp is compiled once for each width: 4 lanes run anywhere, and on
// x86, 8 need AVX2 and 16 need AVX-512.
#pragma once

#include "kernels/jostle/job.hpp"
#include "kernels/load/builder.hpp"
#include "kernels/squeeze/job.hpp"
#include "util/stop.hpp"

namespace trimpack::kernels {

/// Where a job's arrays are.
struct BuildData {
  List<PlacedBlock> start;
  PlacedBlock* best = nullptr;  ///< It must have room for the capacity's placements.
  Branch* branches = nullptr;   ///< It must have room for the task's branches.
};

template <int Width>
BuildResult build_on_core(const Tables& tables, const Index& index, const BuildTask& task,
                          const BuildData& data, const BuilderMemory& memory, const Stop& stop);

/// Makes a slice of the job's moves.
template <int Width>
JostleState jostle_on_core(const JostleTask& task, const JostleMemory& memory, JostleState state, int slice,
                           const Stop& stop);

/// Does a slice of the budget.
template <int Width>
SqueezeState squeeze_on_core(const SqueezeTask& task, const SqueezeMemory& memory, SqueezeState state,
                             std::int64_t slice, const Stop& stop);

}  // namespace trimpack::kernels
