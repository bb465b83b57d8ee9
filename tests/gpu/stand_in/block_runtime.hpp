// The thin layer that kernels are written against, on host threads. It takes the place of
// kernels/cuda/device/block_runtime.hpp, so that sanitizers see the kernels' barriers and indices.
#pragma once

#include <cuda_runtime_api.h>

#include <atomic>
#include <barrier>
#include <cstddef>
#include <functional>

namespace trimpack::gpu {

struct Block {
  int block_index;
  int thread_index;
  int threads;
  std::byte* memory;
  std::barrier<>* barrier;

  [[nodiscard]] int index() const { return block_index; }
  [[nodiscard]] int rank() const { return thread_index; }
  [[nodiscard]] int size() const { return threads; }
  [[nodiscard]] std::byte* shared() const { return memory; }
  void sync() const {
    if (threads > 1) barrier->arrive_and_wait();
  }
  static int fetch_add(int* counter, int amount) {
    return std::atomic_ref(*counter).fetch_add(amount, std::memory_order_relaxed);
  }
};

cudaError_t launch(const std::function<void(const Block&)>& kernel, int blocks, int threads,
                   std::size_t shared_bytes);

}  // namespace trimpack::gpu
