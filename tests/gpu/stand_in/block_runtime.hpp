// The thin layer that kernels are written against, on host threads. It takes the place of
// kernels/cuda/device/block_runtime.hpp, so that sanitizers see the kernels' barriers and indices.
#pragma once

#include <cuda_runtime_api.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <barrier>
#include <bit>
#include <cstddef>
#include <cstring>
#include <functional>
#include <thread>

#include "tests/gpu/stand_in/stand_in.hpp"

namespace trimpack::gpu {

/// Where the threads of a warp hand each other values. Its atomics are relaxed: on a device, votes and
/// shuffles do not order memory either, so ThreadSanitizer must not take them for barriers.
class WarpExchange {
 public:
  /// Each lane hands in a value, and gets fold(lane, its value) called for every lane.
  template <class T, class Fold>
  void exchange(int lane, int lanes, const T& value, const Fold& fold) {
    if (lanes == 1) return fold(0, value);
    constexpr std::size_t count = sizeof(T) / sizeof(std::uint32_t);
    std::array<std::uint32_t, count> words{};
    std::memcpy(words.data(), &value, sizeof value);
    const std::uint32_t stamp = ++rounds_[lane];
    auto& slots = slots_[stamp % 2];
    for (std::size_t n = 0; n < count; ++n)
      slots[lane].at(n).store(std::uint64_t{stamp} << 32U | words[n], std::memory_order_relaxed);
    for (int other = 0; other < lanes; ++other) {
      for (std::size_t n = 0; n < count; ++n) {
        std::uint64_t slot = 0;
        while ((slot = slots[other][n].load(std::memory_order_relaxed)) >> 32U != stamp)
          std::this_thread::yield();
        words[n] = static_cast<std::uint32_t>(slot);
      }
      fold(other, std::bit_cast<T>(words));
    }
  }

 private:
  using Slot = std::array<std::atomic<std::uint64_t>, 4>;

  std::array<std::uint32_t, 32> rounds_{};
  std::array<std::array<Slot, 32>, 2> slots_{};
};

struct Block {
  int block_index;
  int thread_index;
  int threads;
  std::byte* memory;
  std::barrier<>* barrier;
  int width;  ///< Of a warp.
  WarpExchange* warp;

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

  [[nodiscard]] int warp_size() const { return width; }
  template <class T>
  [[nodiscard]] T shuffle(T value, int from) const {
    const int lane = rank() % width;
    warp->exchange(lane, std::min(width, threads - (rank() - lane)), T(value),
                   [&](int other, const T& theirs) { value = other == from ? theirs : value; });
    return value;
  }

  [[nodiscard]] int lanes() const { return threads; }
  void sync_warp() const {
    if (threads > 1) barrier->arrive_and_wait();
  }
  [[nodiscard]] unsigned ballot(bool holds) const {
    return combine(static_cast<int>((holds ? 1U : 0U) << rank()), std::bit_or<>());
  }
  [[nodiscard]] int warp_min(int value) const { return combine(value, std::ranges::min); }
  [[nodiscard]] int warp_sum(int value) const { return combine(value, std::plus<>()); }
  [[nodiscard]] int warp_or(int value) const { return combine(value, std::bit_or<>()); }

  template <class Combine>
  [[nodiscard]] int combine(int value, const Combine& with) const {
    int result = value;
    warp->exchange(rank(), threads, value,
                   [&](int other, int theirs) { result = other == rank() ? result : with(result, theirs); });
    return result;
  }
};

cudaError_t launch(const std::function<void(const Block&)>& kernel, int blocks, int threads,
                   std::size_t shared_bytes);

template <class Kernel>
cudaError_t resident_blocks(int* blocks, int threads, std::size_t shared_bytes) {
  return stand_in::blocks_that_fit(blocks, threads, shared_bytes);
}

}  // namespace trimpack::gpu
