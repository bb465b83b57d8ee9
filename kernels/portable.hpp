// What kernels need in order to compile for both host and device.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>

#ifdef __CUDACC__
#define TRIMPACK_HD __host__ __device__
#define TRIMPACK_DEVICE __device__
#else
#define TRIMPACK_HD
#define TRIMPACK_DEVICE
#endif

namespace trimpack::kernels {

// By value, unlike std::min: device code cannot take references to constants, and loops vectorize better.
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

}  // namespace trimpack::kernels
