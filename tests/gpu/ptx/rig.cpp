#include "tests/gpu/rig.hpp"

#include <cstdlib>

#include "tests/gpu/stand_in/stand_in.hpp"

extern "C" const trimpack::GpuModule* trimpack_cuda();

namespace trimpack::test {

// cuBLAS and Thrust are not interpreted, which leaves out `cuda-dense`.
std::vector<BackendKind> rig_backends() { return {BackendKind::cuda}; }

const GpuModule& rig_module(BackendKind /*kind*/) { return *trimpack_cuda(); }

GpuTuning fresh_rig(int block_threads) {
  constexpr int newer_than_any = 999;
  const char* const architecture = std::getenv("TRIMPACK_TEST_ARCHITECTURE");
  stand_in::install({{.architecture = architecture != nullptr ? std::stoi(architecture) : newer_than_any}});
  return {.block_threads = block_threads};
}

std::vector<int> rig_block_sizes() { return {128, 32, 256}; }

}  // namespace trimpack::test
