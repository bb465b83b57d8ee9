// Checked calls into the CUDA runtime, and device memory with an owner.
#pragma once

#include <cuda_runtime_api.h>

#include <block_runtime.hpp>
#include <memory>
#include <vector>

#include "backend/gpu_module.hpp"

namespace trimpack::gpu {

class OutOfMemory : public DeviceError {
 public:
  using DeviceError::DeviceError;
};

inline void check(cudaError_t status, const char* action) {
  if (status == cudaSuccess) return;
  const std::string message = std::string(action) + ": " + cudaGetErrorString(status);
  // This also clears the error, so that the next launch is not blamed for it.
  const cudaError_t last = cudaGetLastError();
  if (status == cudaErrorMemoryAllocation && (last == status || last == cudaSuccess))
    throw OutOfMemory(message);
  throw DeviceError(message);
}

template <class T>
void download(T* to, const T* from, std::size_t count) {
  if (count > 0)
    check(cudaMemcpy(to, from, count * sizeof(T), cudaMemcpyDeviceToHost), "copying from the device");
}

template <class T>
void upload(T* to, const T* from, std::size_t count) {
  if (count > 0)
    check(cudaMemcpy(to, from, count * sizeof(T), cudaMemcpyHostToDevice), "copying to the device");
}

template <class T>
class DeviceArray {
 public:
  /// Filled with zero bytes.
  explicit DeviceArray(std::size_t count) : count_(count) {
    void* memory = nullptr;
    check(cudaMalloc(&memory, bytes()), "allocating device memory");
    data_.reset(static_cast<T*>(memory));
    check(cudaMemset(memory, 0, bytes()), "clearing device memory");
  }
  explicit DeviceArray(const std::vector<T>& values) : DeviceArray(values.size()) {
    upload(data(), values.data(), values.size());
  }

  [[nodiscard]] T* data() const { return data_.get(); }
  [[nodiscard]] std::size_t size() const { return count_; }
  [[nodiscard]] std::vector<T> to_host() const {
    std::vector<T> values(count_);
    download(values.data(), data(), count_);
    return values;
  }

 private:
  struct Free {
    void operator()(T* memory) const {
      // Only a device that is already lost fails here, and the next call on it reports that.
      if (cudaFree(static_cast<void*>(memory)) != cudaSuccess) static_cast<void>(cudaGetLastError());
    }
  };

  [[nodiscard]] std::size_t bytes() const { return std::max<std::size_t>(count_, 1) * sizeof(T); }

  std::size_t count_;
  std::unique_ptr<T, Free> data_;
};

/// Builds one array out of many on the host, so that it takes one copy.
template <class T>
class Staging {
 public:
  /// Returns where the values will start.
  std::size_t append(const std::vector<T>& values) {
    all_.insert(all_.end(), values.begin(), values.end());
    return all_.size() - values.size();
  }
  [[nodiscard]] DeviceArray<T> upload() const { return DeviceArray<T>(all_); }

 private:
  std::vector<T> all_;
};

inline int device_attribute(cudaDeviceAttr attribute, int device) {
  int value = 0;
  check(cudaDeviceGetAttribute(&value, attribute, device), "reading a device's attribute");
  return value;
}

inline std::vector<DeviceInfo> list_devices() {
  int count = 0;
  check(cudaGetDeviceCount(&count), "looking for CUDA devices");
  std::vector<DeviceInfo> devices;
  for (int index = 0; index < count; ++index) {
    cudaDeviceProp properties{};
    check(cudaGetDeviceProperties(&properties, index), "reading a device's properties");
    devices.push_back({index, properties.name, 10 * properties.major + properties.minor,
                       properties.multiProcessorCount, properties.totalGlobalMem});
  }
  return devices;
}

}  // namespace trimpack::gpu
