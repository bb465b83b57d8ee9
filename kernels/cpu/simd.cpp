#include "kernels/cpu/simd.hpp"

#include <algorithm>
#include <cstdlib>
#include <string_view>

namespace trimpack::kernels {
namespace {

Simd supported_simd() {
#ifdef __x86_64__
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("bmi2")) {
    return Simd::baseline;
  }
  const bool wide = __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl") &&
                    __builtin_cpu_supports("avx512bw");
  return wide ? Simd::avx512 : Simd::avx2;
#else
  return Simd::baseline;
#endif
}

Simd allowed_simd() {
  const char* const cap = std::getenv("TRIMPACK_SIMD");
  const std::string_view name = cap == nullptr ? "" : cap;
  if (name == "baseline") return Simd::baseline;
  return name == "avx2" ? Simd::avx2 : Simd::avx512;
}

}  // namespace

Simd best_simd() {
  static const Simd best = std::min(supported_simd(), allowed_simd());
  return best;
}

}  // namespace trimpack::kernels
