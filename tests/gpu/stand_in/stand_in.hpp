// A stand-in for the few CUDA runtime and cuBLAS calls that the back ends make. For tests only.
// It is declared by NVIDIA's own headers, enforces their argument rules, and can be made to fail.
// Queued work runs only when the host waits for it, so a missing wait shows as a wrong result.
// Kernels run on host threads (host_threads.cpp), or in the interpreter (tests/gpu/ptx).
#pragma once

#include <cuda_runtime_api.h>

#include <any>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace trimpack::stand_in {

struct Device {
  std::size_t memory = std::size_t{1} << 30U;
  std::size_t reported_free =
      0;  ///< If set, more than there is: as when another program takes memory meanwhile.
  int shared_memory = 99 << 10;
  int architecture = 89;
  int multiprocessors = 1;
  int warp_size = 32;
  int most_blocks = 24;  ///< On one multiprocessor.
  long launches_until_lost = -1;
  bool flips_bits = false;          ///< One in every copy to the host.
  std::function<void(long)> delay;  ///< Called with the number of each launch, from 1, before it runs.

  // What has happened.
  long launches = 0;
  long synchronizations = 0;
  long matrix_products = 0;
  long vector_products = 0;
  long allocations = 0;  ///< Of device memory and pinned memory.
  int refused_allocations = 0;
  int widest_launch = 0;
  std::size_t allocated = 0;
};

/// Replaces the machine's devices.
void install(std::vector<Device> devices);
Device device(int index);
/// Calls that broke the documented rules, since install().
std::vector<std::string> violations();

// For the stand-in's own use.

/// Fresh memory is filled with this. Every double is then a NaN and every int is −1.
inline constexpr std::byte poison{0xFF};

struct Allocation {
  std::vector<std::byte> bytes;
  int device = 0;
  std::vector<std::uint8_t> is_written;  ///< For each byte. Only the interpreter notes what kernels write.
  std::any history;                      ///< For whatever runs the kernels.
};

struct LaunchShape {
  int blocks = 0;
  int threads = 0;
  std::size_t shared_bytes = 0;
};

/// Queues a launch on this thread's stream.
cudaError_t queue_launch(const LaunchShape& shape, std::function<void()> run);
/// Runs all that this thread has queued.
void drain();
/// How many blocks a multiprocessor runs at once, as far as shared memory and threads decide it.
cudaError_t blocks_that_fit(int* blocks, int threads, std::size_t shared_bytes);
/// The allocation of the current device that has this address, if any.
Allocation* allocation_with(const void* pointer);
void record_violation(const std::string& what);
/// Whether all of the range lies in one allocation of the current device.
bool on_device(const void* pointer, std::size_t bytes);
int current_device();
bool is_lost();
void count_products(long matrices, long vectors);

}  // namespace trimpack::stand_in
