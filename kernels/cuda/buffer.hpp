// Device memory that is kept from one batch to the next, because allocating and freeing both wait for all
// the work on a device.
#pragma once

#include <algorithm>
#include <memory>
#include <span>

#include "kernels/cuda/runtime.hpp"

namespace trimpack::gpu {

/// Memory of the runtime that only grows. Growing loses its contents.
template <class T, cudaError_t (*Allocate)(void**, std::size_t), cudaError_t (*Release)(void*)>
class GrowingMemory {
 public:
  T* reserve(std::size_t count) {
    if (!data_ || count > size_) {
      // The first batch gets what it asks for. Where batches grow, the next one is likely larger still.
      const std::size_t size = std::max<std::size_t>({count, size_ + size_ / 2, 1});
      data_.reset();
      size_ = 0;
      void* memory = nullptr;
      check(Allocate(&memory, size * sizeof(T)), "allocating memory for the device");
      data_.reset(static_cast<T*>(memory));
      size_ = size;
    }
    return data();
  }
  [[nodiscard]] T* data() const { return data_.get(); }
  [[nodiscard]] std::size_t size() const { return size_; }

 private:
  struct Free {
    void operator()(T* memory) const {
      // Only a device that is already lost fails here, and the next call on it reports that.
      if (Release(static_cast<void*>(memory)) != cudaSuccess) static_cast<void>(cudaGetLastError());
    }
  };

  std::unique_ptr<T, Free> data_;
  std::size_t size_ = 0;
};

template <class T>
using DeviceMemory = GrowingMemory<T, cudaMalloc, cudaFree>;
/// Host memory that a device can copy while it computes.
template <class T>
using PinnedMemory = GrowingMemory<T, cudaMallocHost, cudaFreeHost>;

/// An array on the device, with its twin in pinned memory. Copies are only queued, so the twin must be left
/// alone from a send() or a fetch() until the next finish().
template <class T>
class Buffer {
 public:
  /// Makes room for so many values on both sides, and returns the host's.
  std::span<T> resize(std::size_t count) {
    size_ = 0;
    device_.reserve(count);
    host_.reserve(count);
    size_ = count;
    return on_host();
  }
  [[nodiscard]] std::span<T> on_host() const { return {host_.data(), size_}; }
  [[nodiscard]] T* on_device() const { return device_.data(); }

  T* send() { return send(0, size_); }
  T* send(std::size_t first, std::size_t count) {
    queue_copy(on_device() + first, host_.data() + first, count, cudaMemcpyHostToDevice);
    return on_device();
  }
  T* send(std::span<const T> values) {
    std::ranges::copy(values, resize(values.size()).begin());
    return send();
  }

  std::span<const T> fetch() { return fetch(0, size_); }
  std::span<const T> fetch(std::size_t first, std::size_t count) {
    queue_copy(host_.data() + first, on_device() + first, count, cudaMemcpyDeviceToHost);
    return on_host().subspan(first, count);
  }

 private:
  DeviceMemory<T> device_;
  PinnedMemory<T> host_;
  std::size_t size_ = 0;
};

/// Joins the arrays of many jobs into one, so that they take one copy.
template <class T>
class Staging {
 public:
  /// Returns where the values will start.
  std::size_t append(const std::vector<T>& values) {
    all_.insert(all_.end(), values.begin(), values.end());
    return all_.size() - values.size();
  }
  [[nodiscard]] std::span<const T> all() const { return all_; }

 private:
  std::vector<T> all_;
};

}  // namespace trimpack::gpu
