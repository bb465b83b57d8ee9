// The thin layer that kernels are written against, on a real device. The tests put a header of the same
// name on the include path, which runs the same kernels on host threads.
#pragma once

#include <cuda_runtime.h>

#include <cstddef>
#include <cstring>

namespace trimpack::gpu {

struct Block {
  std::byte* memory;

  /// Returns the index of the block in its grid.
  [[nodiscard]] __device__ int index() const { return static_cast<int>(blockIdx.x); }
  [[nodiscard]] __device__ int rank() const { return static_cast<int>(threadIdx.x); }
  [[nodiscard]] __device__ int size() const { return static_cast<int>(blockDim.x); }
  [[nodiscard]] __device__ std::byte* shared() const { return memory; }
  __device__ void sync() const { __syncthreads(); }
  __device__ static int fetch_add(int* counter, int amount) { return atomicAdd(counter, amount); }

  [[nodiscard]] __device__ static constexpr int warp_size() { return 32; }
  /// The value of another lane of the same warp. All of its lanes must ask.
  template <class T>
  [[nodiscard]] __device__ static T shuffle(T value, int lane) {
    int words[sizeof(T) / sizeof(int)];
    std::memcpy(words, &value, sizeof value);
#pragma unroll
    for (int& word : words) word = __shfl_sync(whole_warp, word, lane);
    std::memcpy(&value, words, sizeof value);
    return value;
  }

  // Returns the lanes of a block that is one whole warp.
  [[nodiscard]] __device__ static constexpr int lanes() { return warp_size(); }
  __device__ void sync_warp() const { __syncwarp(); }
  [[nodiscard]] __device__ unsigned ballot(bool holds) const { return __ballot_sync(whole_warp, holds); }
#if __CUDA_ARCH__ >= 800
  [[nodiscard]] __device__ int warp_min(int value) const { return __reduce_min_sync(whole_warp, value); }
  [[nodiscard]] __device__ int warp_sum(int value) const { return __reduce_add_sync(whole_warp, value); }
  [[nodiscard]] __device__ int warp_or(int value) const {
    return static_cast<int>(__reduce_or_sync(whole_warp, static_cast<unsigned>(value)));
  }
#else
  [[nodiscard]] __device__ int warp_min(int value) const {
    return combine(value, [](int a, int b) { return min(a, b); });
  }
  [[nodiscard]] __device__ int warp_sum(int value) const {
    return combine(value, [](int a, int b) { return a + b; });
  }
  [[nodiscard]] __device__ int warp_or(int value) const {
    return combine(value, [](int a, int b) { return a | b; });
  }

  template <class Combine>
  [[nodiscard]] __device__ static int combine(int value, const Combine& with) {
    for (int distance = 16; distance > 0; distance /= 2)
      value = with(value, __shfl_xor_sync(whole_warp, value, distance));
    return value;
  }
#endif

  static constexpr unsigned whole_warp = 0xFFFFFFFF;
};

template <class Kernel>
concept WarpKernel = Kernel::resident_warps > 0;

template <class Kernel>
__global__ void __launch_bounds__(256, 1) entry(const __grid_constant__ Kernel kernel) {
  extern __shared__ __align__(16) std::byte shared_memory[];
  kernel(Block{shared_memory});
}

/// A kernel whose blocks are one warp says how many of them a multiprocessor has to hold, which limits its
/// registers.
template <class Kernel>
__global__ void __launch_bounds__(32, Kernel::resident_warps)
    warp_entry(const __grid_constant__ Kernel kernel) {
  extern __shared__ __align__(16) std::byte shared_memory[];
  __builtin_assume(threadIdx.x < 32);
  kernel(Block{shared_memory});
}

/// Calls use(function) with a kernel's entry, once that may have so much shared memory.
template <class Kernel, class Use>
cudaError_t with_entry(std::size_t shared_bytes, const Use& use) {
  void (*function)(Kernel) = nullptr;
  if constexpr (WarpKernel<Kernel>) {
    function = warp_entry<Kernel>;
  } else {
    function = entry<Kernel>;
  }
  constexpr std::size_t without_opt_in = 48 << 10;
  if (shared_bytes > without_opt_in) {
    // All host threads share this setting, so each asks for the same: all that the device has.
    int device = 0;
    int most = 0;
    cudaError_t status = cudaGetDevice(&device);
    if (status == cudaSuccess)
      status = cudaDeviceGetAttribute(&most, cudaDevAttrMaxSharedMemoryPerBlockOptin, device);
    if (status == cudaSuccess)
      status = cudaFuncSetAttribute(function, cudaFuncAttributeMaxDynamicSharedMemorySize, most);
    if (status != cudaSuccess) return status;
  }
  return use(function);
}

template <class Kernel>
cudaError_t launch(const Kernel& kernel, int blocks, int threads, std::size_t shared_bytes) {
  return with_entry<Kernel>(shared_bytes, [&](void (*function)(Kernel)) {
    function<<<blocks, threads, shared_bytes, cudaStreamPerThread>>>(kernel);
    return cudaGetLastError();
  });
}

/// How many such blocks a multiprocessor runs at once.
template <class Kernel>
cudaError_t resident_blocks(int* blocks, int threads, std::size_t shared_bytes) {
  return with_entry<Kernel>(shared_bytes, [&](void (*function)(Kernel)) {
    return cudaOccupancyMaxActiveBlocksPerMultiprocessor(blocks, function, threads, shared_bytes);
  });
}

}  // namespace trimpack::gpu
