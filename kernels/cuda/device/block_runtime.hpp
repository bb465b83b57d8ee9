// The thin layer that kernels are written against, on a real device. The tests put a header of the same
// name on the include path, which runs the same kernels on host threads.
#pragma once

#include <cuda_runtime.h>

#include <cstddef>

namespace trimpack::gpu {

struct Block {
  std::byte* memory;

  /// Of the block in its grid.
  [[nodiscard]] __device__ int index() const { return static_cast<int>(blockIdx.x); }
  [[nodiscard]] __device__ int rank() const { return static_cast<int>(threadIdx.x); }
  [[nodiscard]] __device__ int size() const { return static_cast<int>(blockDim.x); }
  [[nodiscard]] __device__ std::byte* shared() const { return memory; }
  __device__ void sync() const { __syncthreads(); }
  __device__ static int fetch_add(int* counter, int amount) { return atomicAdd(counter, amount); }

  // For a block that is one whole warp.
  __device__ void sync_warp() const { __syncwarp(); }
  [[nodiscard]] __device__ unsigned ballot(bool holds) const { return __ballot_sync(whole_warp, holds); }
  [[nodiscard]] __device__ int warp_min(int value) const {
#if __CUDA_ARCH__ >= 800
    return __reduce_min_sync(whole_warp, value);
#else
    for (int distance = 16; distance > 0; distance /= 2)
      value = min(value, __shfl_xor_sync(whole_warp, value, distance));
    return value;
#endif
  }
  [[nodiscard]] __device__ int warp_sum(int value) const {
#if __CUDA_ARCH__ >= 800
    return __reduce_add_sync(whole_warp, value);
#else
    for (int distance = 16; distance > 0; distance /= 2)
      value += __shfl_xor_sync(whole_warp, value, distance);
    return value;
#endif
  }

  static constexpr unsigned whole_warp = 0xFFFFFFFF;
};

template <class Kernel>
concept WarpKernel = Kernel::is_one_warp;

template <class Kernel>
__global__ void __launch_bounds__(256) entry(const __grid_constant__ Kernel kernel) {
  extern __shared__ __align__(16) std::byte shared_memory[];
  kernel(Block{shared_memory});
}

/// These bounds leave a thread all the registers that it can use.
template <class Kernel>
__global__ void __launch_bounds__(32, 8) warp_entry(const __grid_constant__ Kernel kernel) {
  extern __shared__ __align__(16) std::byte shared_memory[];
  kernel(Block{shared_memory});
}

template <class Kernel>
cudaError_t launch(const Kernel& kernel, int blocks, int threads, std::size_t shared_bytes) {
  void (*function)(Kernel) = nullptr;
  if constexpr (WarpKernel<Kernel>) {
    function = warp_entry<Kernel>;
  } else {
    function = entry<Kernel>;
  }
  constexpr std::size_t without_opt_in = 48 << 10;
  if (shared_bytes > without_opt_in) {
    const cudaError_t status = cudaFuncSetAttribute(function, cudaFuncAttributeMaxDynamicSharedMemorySize,
                                                    static_cast<int>(shared_bytes));
    if (status != cudaSuccess) return status;
  }
  function<<<blocks, threads, shared_bytes>>>(kernel);
  return cudaGetLastError();
}

}  // namespace trimpack::gpu
