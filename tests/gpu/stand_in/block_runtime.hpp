// The thin layer that kernels are written against, on host threads. It takes the place of
// kernels/cuda/device/block_runtime.hpp, so that sanitizers see the kernels' barriers and indices.
#pragma once

#include <cuda_runtime_api.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <barrier>
#include <cstddef>
#include <functional>
#include <thread>

namespace trimpack::gpu {

/// Where the threads of a warp hand each other values. Its atomics are relaxed: on a device, votes and
/// shuffles do not order memory either, so ThreadSanitizer must not take them for barriers.
class WarpExchange {
 public:
  template <class Combine>
  int combine(int rank, int threads, int value, const Combine& with) {
    if (threads == 1) return value;
    const int round = rounds_[rank]++;
    auto& slots = slots_[round % 2];
    const auto stamp = static_cast<std::uint32_t>(round + 1);
    slots[rank].store(std::uint64_t{stamp} << 32U | static_cast<std::uint32_t>(value),
                      std::memory_order_relaxed);
    for (int other = 0; other < threads; ++other) {
      std::uint64_t slot = 0;
      while ((slot = slots[other].load(std::memory_order_relaxed)) >> 32U != stamp) std::this_thread::yield();
      if (other != rank) value = with(value, static_cast<int>(slot));
    }
    return value;
  }

 private:
  std::array<int, 32> rounds_{};
  std::array<std::array<std::atomic<std::uint64_t>, 32>, 2> slots_{};
};

struct Block {
  int block_index;
  int thread_index;
  int threads;
  std::byte* memory;
  std::barrier<>* barrier;
  WarpExchange* exchange;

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

  void sync_warp() const { sync(); }
  [[nodiscard]] unsigned ballot(bool holds) const {
    return exchange->combine(rank(), threads, static_cast<int>((holds ? 1U : 0U) << rank()), std::bit_or<>());
  }
  [[nodiscard]] int warp_min(int value) const {
    return exchange->combine(rank(), threads, value, std::ranges::min);
  }
  [[nodiscard]] int warp_sum(int value) const {
    return exchange->combine(rank(), threads, value, std::plus<>());
  }
};

cudaError_t launch(const std::function<void(const Block&)>& kernel, int blocks, int threads,
                   std::size_t shared_bytes);

}  // namespace trimpack::gpu
