// The blocking calls of the CUDA runtime that the last release makes, on top of the tests' stand-in.
#include <cstring>

#include "tests/gpu/stand_in/stand_in.hpp"

cudaError_t cudaMemset(void* pointer, int value, std::size_t bytes) {
  const cudaError_t status = cudaMemsetAsync(pointer, value, bytes, cudaStreamPerThread);
  return status == cudaSuccess ? cudaStreamSynchronize(cudaStreamPerThread) : status;
}

// It never copies into memory that it has not cleared, so the stand-in already takes that for written.
cudaError_t cudaMemcpy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind /*kind*/) {
  const cudaError_t status = cudaStreamSynchronize(cudaStreamPerThread);
  std::memcpy(to, from, bytes);
  return status;
}
