// The construction kernel on a GPU: each block is one warp, which takes job after job.
#pragma once

#include <cuda_runtime_api.h>

#include "kernels/load/builder.hpp"

namespace trimpack::gpu {

/// One job, with its places in the arrays of its launch.
struct BuildSlot {
  int index = 0;
  int first_of_start = 0;
  int start_size = 0;
  int first_branch = 0;
  kernels::BuildTask task;
};

struct BuildReport {
  kernels::BuildResult result;
  int first_placement = 0;  ///< Where the job's best load begins in the pool.
};

struct BuildCounters {
  int next_job = 0;
  int pooled = 0;  ///< The placements in the pool.
};

struct BuildLaunch {
  kernels::Tables tables;
  /// The memory of the first thread block. Shared memory would hold the tables of only a few warps.
  kernels::BuilderMemory memory;
  std::uint32_t bytes_for_a_block = 0;

  kernels::List<BuildSlot> slots;
  const kernels::Index* indices = nullptr;
  const kernels::PlacedBlock* starts = nullptr;
  BuildReport* reports = nullptr;
  kernels::Branch* branches = nullptr;
  /// The loads that are worth returning, one after the other, so that only those are copied back.
  kernels::PlacedBlock* pool = nullptr;
  BuildCounters* counters = nullptr;
};

/// In both, `threads` is at most a warp, and on a real device exactly one.
cudaError_t launch_builds(const BuildLaunch& builds, int blocks, int threads);
/// How many of its blocks a multiprocessor runs at once.
cudaError_t resident_builds(int* blocks, int threads);

}  // namespace trimpack::gpu
