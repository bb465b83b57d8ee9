// Jostling on a GPU: each block is one warp, with one layout.
#pragma once

#include <cuda_runtime_api.h>

#include "kernels/jostle/job.hpp"

namespace trimpack::gpu {

struct JostleSlot {
  kernels::JostleTask task;
  kernels::JostleMemory memory;  ///< The job's arrays, which are in global memory.
  kernels::JostleState state;
};

/// Makes up to `slice` moves of each job. `threads` is at most a warp, and on a real device exactly one.
cudaError_t launch_jostles(JostleSlot* slots, int slice, int blocks, int threads);

}  // namespace trimpack::gpu
