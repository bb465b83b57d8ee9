// The very sources that nvcc compiles, for the host.
#include "kernels/cuda/build_kernel.cu"
#include "kernels/cuda/dense_backend.cu"
#include "kernels/cuda/fused_backend.cu"
#include "kernels/cuda/jostle_kernel.cu"
#include "kernels/cuda/slide_kernel.cu"
#include "kernels/cuda/squeeze_kernel.cu"
