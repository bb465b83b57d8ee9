#include "backend/gpu_module.hpp"

#include <dlfcn.h>

#include "util/module.hpp"

namespace trimpack {

const GpuModule& load_gpu_module(BackendKind kind) {
  // Asking for the driver first spares machines without one the loading of cuBLAS.
  if (dlopen("libcuda.so.1", RTLD_LAZY) == nullptr) throw DeviceError("no NVIDIA driver is installed");
  try {
    return load_module<GpuModule>(kind == BackendKind::cuda_dense ? "trimpack_cuda_dense" : "trimpack_cuda");
  } catch (const std::runtime_error& error) {
    throw DeviceError(error.what());
  }
}

}  // namespace trimpack
