#include <algorithm>
#include <block_runtime.hpp>
#include <cstring>
#include <map>
#include <mutex>
#include <thread>
#include <utility>

#include "tests/gpu/stand_in/stand_in.hpp"

namespace trimpack::stand_in {
namespace {

/// Every double is then a NaN and every int is −1, so what is read before it is written shows.
constexpr std::byte poison{0xFF};

struct Allocation {
  std::vector<std::byte> bytes;
  int device;
};

struct Machine {
  std::recursive_mutex guard;
  std::vector<Device> devices;
  std::map<const std::byte*, Allocation, std::greater<>> allocations;
  std::vector<std::string> violations;
} machine;

thread_local int selected = 0;
thread_local cudaError_t last_error = cudaSuccess;

const Allocation* allocation_at(const void* pointer, std::size_t bytes) {
  const auto* const start = static_cast<const std::byte*>(pointer);
  const auto found = machine.allocations.lower_bound(start);
  const bool inside = found != machine.allocations.end() &&
                      !std::greater<>()(start + bytes, found->first + found->second.bytes.size());
  return inside ? &found->second : nullptr;
}

cudaError_t invalid(const std::string& what) {
  record_violation(what);
  return cudaErrorInvalidValue;
}

/// Runs work(device) under the lock, unless the device is missing or lost.
template <class Work>
cudaError_t on(int index, const Work& work) {
  const std::scoped_lock lock(machine.guard);
  cudaError_t status = cudaErrorLaunchFailure;
  if (index < 0 || index >= std::ssize(machine.devices)) {
    status = cudaErrorInvalidDevice;
  } else if (machine.devices[index].launches_until_lost != 0) {
    status = work(machine.devices[index]);
  }
  return status == cudaSuccess ? status : last_error = status;
}

}  // namespace

void install(std::vector<Device> devices) {
  const std::scoped_lock lock(machine.guard);
  machine.devices = std::move(devices);
  machine.allocations.clear();
  machine.violations.clear();
  selected = 0;
  last_error = cudaSuccess;
}

Device device(int index) {
  const std::scoped_lock lock(machine.guard);
  return machine.devices.at(index);
}

std::vector<std::string> violations() {
  const std::scoped_lock lock(machine.guard);
  return machine.violations;
}

void record_violation(const std::string& what) {
  const std::scoped_lock lock(machine.guard);
  machine.violations.push_back(what);
}

bool on_device(const void* pointer, std::size_t bytes) {
  const std::scoped_lock lock(machine.guard);
  const Allocation* const found = allocation_at(pointer, bytes);
  return found != nullptr && found->device == selected;
}

void count_products(long matrices, long vectors) {
  const std::scoped_lock lock(machine.guard);
  machine.devices.at(selected).matrix_products += matrices;
  machine.devices.at(selected).vector_products += vectors;
}

int current_device() { return selected; }
bool is_lost() { return device(selected).launches_until_lost == 0; }

}  // namespace trimpack::stand_in

using namespace trimpack::stand_in;

cudaError_t trimpack::gpu::launch(const std::function<void(const Block&)>& kernel, int blocks, int threads,
                                  std::size_t shared_bytes) {
  bool skipped = false;
  std::function<void(long)> delay;
  long number = 0;
  int width = 0;
  const cudaError_t status = on(selected, [&](Device& device) {
    if (blocks < 1 || threads < 1 || threads > 1024 || std::cmp_greater(shared_bytes, device.shared_memory))
      return invalid("launch configuration");
    number = ++device.launches;
    delay = device.delay;
    width = device.warp_size;
    device.widest_launch = std::max(device.widest_launch, blocks);
    // As on a real device, the launch that fails still reports success.
    skipped = --device.launches_until_lost == 0;
    return cudaSuccess;
  });
  if (status != cudaSuccess || skipped) return status;
  if (delay) delay(number);
  // Backwards, since blocks may run in any order.
  for (int block = blocks - 1; block >= 0; --block) {
    std::vector<std::byte> shared(shared_bytes, poison);
    std::barrier barrier(threads);
    std::vector<WarpExchange> warps((threads + width - 1) / width);
    const auto thread = [&](int rank) {
      return Block{block, rank, threads, shared.data(), &barrier, width, &warps[rank / width]};
    };
    std::vector<std::jthread> others;
    for (int rank = 1; rank < threads; ++rank) others.emplace_back(kernel, thread(rank));
    kernel(thread(0));
  }
  return cudaSuccess;
}

cudaError_t trimpack::gpu::blocks_that_fit(int* blocks, int threads, std::size_t shared_bytes) {
  constexpr int most_blocks = 24;
  constexpr int most_threads = 1536;
  return on(selected, [&](const Device& device) {
    *blocks = std::min(
        {most_blocks, most_threads / threads, device.shared_memory / static_cast<int>(shared_bytes)});
    return cudaSuccess;
  });
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): NVIDIA's headers have their own style.

cudaError_t cudaGetLastError() { return std::exchange(last_error, cudaSuccess); }

const char* cudaGetErrorString(cudaError_t error) {
  if (error == cudaErrorMemoryAllocation) return "out of memory";
  if (error == cudaErrorNoDevice) return "no CUDA-capable device is detected";
  return error == cudaErrorLaunchFailure ? "unspecified launch failure" : "invalid argument";
}

cudaError_t cudaGetDeviceCount(int* count) {
  const std::scoped_lock lock(machine.guard);
  if (machine.devices.empty()) return cudaErrorNoDevice;
  *count = static_cast<int>(machine.devices.size());
  return cudaSuccess;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int index) {
  return on(index, [&](const Device& device) {
    *properties = {.name = "stand-in"};
    properties->major = device.architecture / 10;
    properties->minor = device.architecture % 10;
    properties->multiProcessorCount = device.multiprocessors;
    properties->totalGlobalMem = device.memory;
    return cudaSuccess;
  });
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attribute, int index) {
  return on(index, [&](const Device& device) {
    if (attribute != cudaDevAttrMultiProcessorCount && attribute != cudaDevAttrMaxSharedMemoryPerBlockOptin)
      return invalid("attribute");
    *value = attribute == cudaDevAttrMultiProcessorCount ? device.multiprocessors : device.shared_memory;
    return cudaSuccess;
  });
}

cudaError_t cudaSetDevice(int index) {
  return on(index, [&](const Device&) {
    selected = index;
    return cudaSuccess;
  });
}

cudaError_t cudaSetDeviceFlags(unsigned flags) {
  return on(selected, [&](const Device&) {
    return (flags & ~cudaDeviceMask) == 0 ? cudaSuccess : invalid("device flags");
  });
}

cudaError_t cudaDeviceSynchronize() {
  return on(selected, [](Device& device) {
    ++device.synchronizations;
    return cudaSuccess;
  });
}

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
  return on(selected, [&](const Device& device) {
    *free = std::max(device.reported_free, device.memory - device.allocated);
    *total = device.memory;
    return cudaSuccess;
  });
}

cudaError_t cudaMalloc(void** pointer, std::size_t bytes) {
  return on(selected, [&](Device& device) {
    if (bytes > device.memory - device.allocated) {
      ++device.refused_allocations;
      return cudaErrorMemoryAllocation;
    }
    Allocation allocation{std::vector(bytes, poison), selected};
    std::byte* const start = allocation.bytes.data();
    machine.allocations.emplace(start, std::move(allocation));
    device.allocated += bytes;
    *pointer = start;
    return cudaSuccess;
  });
}

cudaError_t cudaFree(void* pointer) {
  return on(selected, [&](Device&) {
    const auto found = machine.allocations.find(static_cast<std::byte*>(pointer));
    if (found == machine.allocations.end()) return invalid("freeing what cudaMalloc did not return");
    machine.devices[found->second.device].allocated -= found->second.bytes.size();
    machine.allocations.erase(found);
    return cudaSuccess;
  });
}

cudaError_t cudaMemset(void* pointer, int value, std::size_t bytes) {
  return on(selected, [&](const Device&) {
    if (!on_device(pointer, bytes)) return invalid("cudaMemset outside device memory");
    std::memset(pointer, value, bytes);
    return cudaSuccess;
  });
}

cudaError_t cudaMemcpy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind) {
  return on(selected, [&](Device& device) {
    const bool upload = kind == cudaMemcpyHostToDevice;
    if (!upload && kind != cudaMemcpyDeviceToHost) return invalid("cudaMemcpy of another kind");
    if (!on_device(upload ? to : from, bytes) || allocation_at(upload ? from : to, 1) != nullptr)
      return invalid("cudaMemcpy with the wrong kind of pointer");
    std::memcpy(to, from, bytes);
    if (device.flips_bits && !upload && bytes >= sizeof(double))
      static_cast<std::byte*>(to)[5] ^= std::byte{1};
    ++device.synchronizations;
    return cudaSuccess;
  });
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
