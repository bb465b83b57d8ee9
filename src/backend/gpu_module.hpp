// The CUDA code lives in modules that are loaded on demand, so that the command needs neither driver nor
// toolkit.
#pragma once

#include "backend/backend.hpp"
#include "trimpack/solve.hpp"

namespace trimpack {

struct DeviceInfo {
  int index = 0;
  std::string name;
  int architecture = 0;  ///< The compute capability, as in 89 for 8.9.
  int multiprocessors = 0;
  std::size_t memory = 0;
};

/// None of these changes which optimum a trajectory reaches, beyond rounding.
struct GpuTuning {
  int block_threads = 128;
  // Meant to keep a launch to some tens of milliseconds, for the sake of watchdogs, the clock and Ctrl-C.
  std::int64_t rows_per_launch = 10'000'000;
  std::int64_t line_searches_per_launch = 2'000;
  int moves_per_launch = 500;
  /// A Gram build costs about twenty products, and a solved QP idles for half a cycle.
  int iterations_per_cycle = 128;
  int warp_threads = 32;  ///< Only a stand-in for a device can have fewer.
  /// A construction cannot be paused, so larger loads are built on the cores.
  int most_placements = 2048;
  int most_pieces_to_slide = 16'384;  ///< A load with more pieces than this is slid on the cores.
};

/// Both functions throw DeviceError.
struct GpuModule {
  const char* version;
  std::vector<DeviceInfo> (*devices)();
  std::unique_ptr<Backend> (*make_backend)(int device, const GpuTuning& tuning);
};

/// The module of BackendKind::cuda or cuda_dense. Throws DeviceError with the reason if there is none to be
/// had.
const GpuModule& load_gpu_module(BackendKind kind);

}  // namespace trimpack
