// Checked calls into the CUDA runtime. Each host thread queues its work on a stream of its own, so the
// batches of several threads run side by side on one device.
#pragma once

#include <cuda_runtime_api.h>

#include <block_runtime.hpp>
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
void queue_copy(T* to, const T* from, std::size_t count, cudaMemcpyKind kind) {
  if (count == 0) return;
  check(cudaMemcpyAsync(static_cast<void*>(to), static_cast<const void*>(from), count * sizeof(T), kind,
                        cudaStreamPerThread),
        kind == cudaMemcpyHostToDevice ? "copying to the device" : "copying from the device");
}

/// Queues the filling of some values on the device with zero bytes, and returns them.
template <class T>
T* zeroed(T* values, std::size_t count) {
  check(cudaMemsetAsync(static_cast<void*>(values), 0, count * sizeof(T), cudaStreamPerThread),
        "clearing device memory");
  return values;
}

/// Waits for all that this thread has queued.
inline void finish() { check(cudaStreamSynchronize(cudaStreamPerThread), "running a batch"); }

/// Returns an attribute of the device that this thread has selected.
inline int device_attribute(cudaDeviceAttr attribute) {
  int device = 0;
  int value = 0;
  check(cudaGetDevice(&device), "asking for the device");
  check(cudaDeviceGetAttribute(&value, attribute, device), "reading a device's attribute");
  return value;
}

/// The most that one block can have.
inline std::size_t shared_memory_limit() { return device_attribute(cudaDevAttrMaxSharedMemoryPerBlockOptin); }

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
