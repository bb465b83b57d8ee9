// What kernels need in order to compile for both host and device.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>

// A kernel's state stays in a device's registers only if all that uses it is inlined, and no array in it is
// indexed at run time: hence the INLINE and UNROLL hints. A PHASE is inlined there too, while a core has one
// copy of it, with all that it calls.
#ifdef __CUDACC__
#define TRIMPACK_HD __host__ __device__
#define TRIMPACK_DEVICE __device__
#define TRIMPACK_INLINE __host__ __device__ __forceinline__
#define TRIMPACK_DEVICE_INLINE __device__ __forceinline__
#define TRIMPACK_INLINE_LAMBDA __attribute__((always_inline))
#define TRIMPACK_PHASE TRIMPACK_INLINE
#else
#define TRIMPACK_HD
#define TRIMPACK_DEVICE
#define TRIMPACK_INLINE
#define TRIMPACK_DEVICE_INLINE
#define TRIMPACK_INLINE_LAMBDA
#define TRIMPACK_PHASE [[gnu::noinline, gnu::flatten]]
#endif

#ifdef __CUDA_ARCH__
#define TRIMPACK_UNROLL _Pragma("unroll")
#elif defined(__CUDACC__)
#define TRIMPACK_UNROLL
#else
#define TRIMPACK_UNROLL _Pragma("GCC unroll 4")
#endif

// Marks a loop that mostly takes a few turns. nvcc would unroll it, at a cost in instructions and registers.
#ifdef __CUDA_ARCH__
#define TRIMPACK_SHORT_LOOP _Pragma("unroll 1")
#else
#define TRIMPACK_SHORT_LOOP
#endif

namespace trimpack::kernels {

// These take values, unlike std::min: device code cannot take references to constants, and loops vectorize
// better.
template <class T>
TRIMPACK_HD constexpr T lesser(T a, T b) {
  return a < b ? a : b;
}

template <class T>
TRIMPACK_HD constexpr T greater(T a, T b) {
  return a > b ? a : b;
}

template <class T>
TRIMPACK_HD constexpr T clamped(T value, T low, T high) {
  return lesser(greater(value, low), high);
}

template <class T>
TRIMPACK_HD constexpr T round_up(T value, T multiple) {
  return (value + multiple - 1) / multiple * multiple;
}

/// The position of the lowest bit that is set. There must be one.
TRIMPACK_HD inline int lowest_bit(unsigned bits) {
#ifdef __CUDA_ARCH__
  return __ffs(static_cast<int>(bits)) - 1;
#else
  return __builtin_ctz(bits);
#endif
}

TRIMPACK_HD inline int count_bits(unsigned bits) {
#ifdef __CUDA_ARCH__
  return __popc(bits);
#else
  return __builtin_popcount(bits);
#endif
}

}  // namespace trimpack::kernels
