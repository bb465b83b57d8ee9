// Sliding steps on a GPU: each block solves one.
#pragma once

#include <cuda_runtime_api.h>

#include "kernels/slide/job.hpp"

namespace trimpack::gpu {

struct SlideSlot {
  kernels::SlideTask task;
  kernels::SlideMemory memory;  ///< The job's arrays, which are in global memory.
};

cudaError_t launch_slides(const SlideSlot* slots, int blocks, int threads);

}  // namespace trimpack::gpu
