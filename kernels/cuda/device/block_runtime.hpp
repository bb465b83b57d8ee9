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
};

template <class Kernel>
__global__ void __launch_bounds__(256) entry(const __grid_constant__ Kernel kernel) {
  extern __shared__ __align__(16) std::byte shared_memory[];
  kernel(Block{shared_memory});
}

template <class Kernel>
cudaError_t launch(const Kernel& kernel, int blocks, int threads, std::size_t shared_bytes) {
  constexpr std::size_t without_opt_in = 48 << 10;
  if (shared_bytes > without_opt_in) {
    const cudaError_t status = cudaFuncSetAttribute(
        entry<Kernel>, cudaFuncAttributeMaxDynamicSharedMemorySize, static_cast<int>(shared_bytes));
    if (status != cudaSuccess) return status;
  }
  entry<Kernel><<<blocks, threads, shared_bytes>>>(kernel);
  return cudaGetLastError();
}

}  // namespace trimpack::gpu
