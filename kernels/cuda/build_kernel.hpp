// The construction kernel on a GPU: each block is one warp, which takes job after job.
#pragma once

#include <cuda_runtime_api.h>

#include "kernels/load/builder.hpp"

namespace trimpack::gpu {

struct BuildSlot {
  const kernels::Index* index;
  kernels::List<kernels::Placement> start;
  kernels::Branch* branches;
  kernels::BuildTask task;
};

struct BuildReport {
  kernels::BuildResult result;
  int first_placement = 0;  ///< Of its best load, in the pool.
};

struct BuildLaunch {
  kernels::Tables tables;
  kernels::Capacity capacity;
  int working_bytes = 0;
  int saved_bytes = 0;
  bool use_shared = false;  ///< For the working memory.

  kernels::List<BuildSlot> slots;
  BuildReport* reports = nullptr;
  /// The loads that are worth returning, one after the other, so that only those are copied back.
  kernels::Placement* pool = nullptr;
  int* counters = nullptr;  ///< The next job, and the placements in the pool.
  std::byte* memory =
      nullptr;  ///< For each block: the backup, its best load, and the working memory if it is here.

  [[nodiscard]] TRIMPACK_HD int best_bytes() const {
    return capacity.placements * static_cast<int>(sizeof(kernels::Placement));
  }
  [[nodiscard]] TRIMPACK_HD std::size_t bytes_for_a_block() const {
    return std::size_t{1} * saved_bytes + best_bytes() + (use_shared ? 0 : working_bytes);
  }
};

/// `threads` is at most a warp, and on a real device exactly one.
cudaError_t launch_builds(const BuildLaunch& builds, int blocks, int threads);

}  // namespace trimpack::gpu
