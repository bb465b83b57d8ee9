#include <cstdlib>
#include <iostream>

#include "tests/gpu/rig.hpp"

namespace trimpack::test {

std::vector<BackendKind> rig_backends() { return {BackendKind::cuda, BackendKind::cuda_dense}; }

const GpuModule& rig_module(BackendKind kind) { return load_gpu_module(kind); }

GpuTuning fresh_rig(int block_threads) {
  constexpr int skipped = 77;
  try {
    if (rig_module(BackendKind::cuda).devices().empty()) throw DeviceError("no CUDA device was found");
  } catch (const DeviceError& error) {
    std::cout << "skipped: " << error.what() << '\n' << std::flush;
    std::_Exit(skipped);
  }
  return {.block_threads = block_threads};
}

std::vector<int> rig_block_sizes() { return {128, 32, 256}; }

}  // namespace trimpack::test
