// A stand-in for the few CUDA runtime and cuBLAS calls that the back ends make. For tests only.
// It is declared by NVIDIA's own headers, enforces their argument rules, and can be made to fail.
#pragma once

#include <cuda_runtime_api.h>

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
  long launches_until_lost = -1;
  bool flips_bits = false;          ///< One in every copy to the host.
  std::function<void(long)> delay;  ///< Called with the number of each launch, from 1, before it runs.

  // What has happened.
  long launches = 0;
  long synchronizations = 0;
  long matrix_products = 0;
  long vector_products = 0;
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
void record_violation(const std::string& what);
/// Whether all of the range lies in one allocation of the current device.
bool on_device(const void* pointer, std::size_t bytes);
int current_device();
bool is_lost();
void count_products(long matrices, long vectors);

}  // namespace trimpack::stand_in
