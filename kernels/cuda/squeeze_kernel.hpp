// Shrink and separate on a GPU: each block is one warp, with one layout.
#pragma once

#include <cuda_runtime_api.h>

#include "kernels/squeeze/job.hpp"

namespace trimpack::gpu {

struct SqueezeSlot {
  kernels::SqueezeTask task;
  kernels::SqueezeMemory memory;  ///< The job's arrays, which are in global memory.
  kernels::SqueezeState state;
};

struct SqueezeLaunch {
  SqueezeSlot* slots = nullptr;
  std::int64_t slice = 0;        ///< One launch makes so many line searches.
  std::size_t shared_bytes = 0;  ///< If any, a block has its floats and ints there while it runs.
};

/// In both, `threads` is at most a warp, and on a real device exactly one.
cudaError_t launch_squeezes(const SqueezeLaunch& squeezes, int blocks, int threads);
/// How many of its blocks a multiprocessor runs at once.
cudaError_t resident_squeezes(int* blocks, int threads, std::size_t shared_bytes);

}  // namespace trimpack::gpu
