#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>
#include <mutex>
#include <utility>

#include "tests/gpu/stand_in/stand_in.hpp"

namespace trimpack::stand_in {
namespace {

using Allocations = std::map<const std::byte*, Allocation, std::greater<>>;

struct Machine {
  Machine() = default;
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;
  /// The real runtime also takes itself apart when the process exits.
  ~Machine() {
    if (waiting_threads == 0) return;
    std::fputs("The process exits while a thread is inside the CUDA runtime.\n", stderr);
    std::abort();
  }

  std::recursive_mutex guard;
  std::vector<Device> devices;
  Allocations allocations;
  Allocations pinned;
  std::vector<std::string> violations;
  std::atomic<int> waiting_threads = 0;
} machine;

thread_local int selected = 0;
thread_local cudaError_t last_error = cudaSuccess;
thread_local std::vector<std::function<void()>> stream;

Allocation* find_in(Allocations& allocations, const void* pointer, std::size_t bytes) {
  const auto* const start = static_cast<const std::byte*>(pointer);
  const auto found = allocations.lower_bound(start);
  const bool inside = found != allocations.end() &&
                      !std::greater<>()(start + bytes, found->first + found->second.bytes.size());
  return inside ? &found->second : nullptr;
}

void* allocate_in(Allocations& allocations, std::size_t bytes) {
  Allocation allocation{std::vector(bytes, poison), selected, std::vector<std::uint8_t>(bytes)};
  std::byte* const start = allocation.bytes.data();
  allocations.emplace(start, std::move(allocation));
  return start;
}

void note_written(void* pointer, std::size_t bytes) {
  Allocation& allocation = *allocation_with(pointer);
  std::fill_n(allocation.is_written.begin() + (static_cast<std::byte*>(pointer) - allocation.bytes.data()),
              bytes, 1);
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

/// Queues work(device), which is skipped if the device is lost by then.
template <class Work>
cudaError_t queue(cudaStream_t on_stream, const Work& work) {
  if (on_stream != cudaStreamPerThread) return invalid("work on a stream that all threads share");
  stream.emplace_back([work] {
    const std::scoped_lock lock(machine.guard);
    if (!is_lost()) work(machine.devices[selected]);
  });
  return cudaSuccess;
}

}  // namespace

void install(std::vector<Device> devices) {
  const std::scoped_lock lock(machine.guard);
  machine.devices = std::move(devices);
  machine.allocations.clear();
  machine.pinned.clear();
  machine.violations.clear();
  stream.clear();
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
  const Allocation* const found = find_in(machine.allocations, pointer, bytes);
  return found != nullptr && found->device == selected;
}

Allocation* allocation_with(const void* pointer) {
  const std::scoped_lock lock(machine.guard);
  return on_device(pointer, 1) ? find_in(machine.allocations, pointer, 1) : nullptr;
}

void count_products(long matrices, long vectors) {
  const std::scoped_lock lock(machine.guard);
  machine.devices.at(selected).matrix_products += matrices;
  machine.devices.at(selected).vector_products += vectors;
}

int current_device() { return selected; }
bool is_lost() { return device(selected).launches_until_lost == 0; }

cudaError_t queue_launch(const LaunchShape& shape, std::function<void()> run) {
  return on(selected, [&](const Device& limits) {
    if (shape.blocks < 1 || shape.threads < 1 || shape.threads > 1024 ||
        std::cmp_greater(shape.shared_bytes, limits.shared_memory))
      return invalid("launch configuration");
    stream.emplace_back([blocks = shape.blocks, run = std::move(run)] {
      std::unique_lock lock(machine.guard);
      if (is_lost()) return;
      Device& device = machine.devices[selected];
      const long number = ++device.launches;
      device.widest_launch = std::max(device.widest_launch, blocks);
      if (--device.launches_until_lost == 0) return;
      const std::function<void(long)> delay = device.delay;
      lock.unlock();
      if (delay) delay(number);
      run();
    });
    return cudaSuccess;
  });
}

void drain() {
  ++machine.waiting_threads;
  for (const auto& work : std::exchange(stream, {})) work();
  --machine.waiting_threads;
}

cudaError_t blocks_that_fit(int* blocks, int threads, std::size_t shared_bytes) {
  constexpr int most_threads = 1536;
  return on(selected, [&](const Device& device) {
    *blocks = std::min({device.most_blocks, most_threads / threads,
                        device.shared_memory / std::max(static_cast<int>(shared_bytes), 1)});
    return cudaSuccess;
  });
}

}  // namespace trimpack::stand_in

using namespace trimpack::stand_in;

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

cudaError_t cudaGetDevice(int* index) {
  *index = selected;
  return cudaSuccess;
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

cudaError_t cudaStreamSynchronize(cudaStream_t on_stream) {
  if (on_stream != cudaStreamPerThread) return invalid("a wait for a stream that all threads share");
  drain();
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
    ++device.allocations;
    device.allocated += bytes;
    *pointer = allocate_in(machine.allocations, bytes);
    return cudaSuccess;
  });
}

cudaError_t cudaMallocHost(void** pointer, std::size_t bytes) {
  return on(selected, [&](Device& device) {
    ++device.allocations;
    *pointer = allocate_in(machine.pinned, bytes);
    return cudaSuccess;
  });
}

cudaError_t cudaFree(void* pointer) {
  drain();
  return on(selected, [&](Device&) {
    const auto found = machine.allocations.find(static_cast<std::byte*>(pointer));
    if (found == machine.allocations.end()) return invalid("freeing what cudaMalloc did not return");
    machine.devices[found->second.device].allocated -= found->second.bytes.size();
    machine.allocations.erase(found);
    return cudaSuccess;
  });
}

cudaError_t cudaFreeHost(void* pointer) {
  drain();
  return on(selected, [&](Device&) {
    return machine.pinned.erase(static_cast<std::byte*>(pointer)) == 1
               ? cudaSuccess
               : invalid("freeing what cudaMallocHost did not return");
  });
}

cudaError_t cudaMemsetAsync(void* pointer, int value, std::size_t bytes, cudaStream_t on_stream) {
  return on(selected, [&](const Device&) {
    if (!on_device(pointer, bytes)) return invalid("cudaMemsetAsync outside device memory");
    return queue(on_stream, [=](const Device&) {
      std::memset(pointer, value, bytes);
      note_written(pointer, bytes);
    });
  });
}

cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t on_stream) {
  const bool upload = kind == cudaMemcpyHostToDevice;
  return on(selected, [&](const Device&) {
    if (!upload && kind != cudaMemcpyDeviceToHost) return invalid("cudaMemcpyAsync of another kind");
    // A real device would take pageable memory too, but would not copy that while it computes.
    if (!on_device(upload ? to : from, bytes) ||
        find_in(machine.pinned, upload ? from : to, bytes) == nullptr)
      return invalid("cudaMemcpyAsync with the wrong kind of pointer");
    return queue(on_stream, [=](const Device& device) {
      std::memcpy(to, from, bytes);
      if (upload) note_written(to, bytes);
      if (device.flips_bits && !upload && bytes >= sizeof(double))
        static_cast<std::byte*>(to)[5] ^= std::byte{1};
    });
  });
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
