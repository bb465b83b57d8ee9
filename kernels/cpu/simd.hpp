// Compiles a piece of work for several instruction sets, and picks one at run time.
#pragma once

#include <cstdint>

namespace trimpack::kernels {

enum class Simd : std::uint8_t { baseline, avx2, avx512 };

/// The best that this processor has. TRIMPACK_SIMD=baseline or avx2 in the environment caps it.
Simd best_simd();

#if defined(__x86_64__) && defined(__OPTIMIZE__)
// `flatten` inlines all that the work calls, so no function with wide instructions is visible to other code.
template <class Work>
[[gnu::target("avx2,fma,bmi,bmi2"), gnu::flatten]] void run_with_avx2(const Work& work) {
  work();
}

template <class Work>
[[gnu::target("avx512f,avx512dq,avx512vl,avx512bw,fma,bmi,bmi2"), gnu::flatten]] void run_with_avx512(
    const Work& work) {
  work();
}

template <class Work>
void run_with(Simd simd, const Work& work) {
  switch (simd) {
    case Simd::avx512: return run_with_avx512(work);
    case Simd::avx2: return run_with_avx2(work);
    case Simd::baseline: return work();
  }
}
#else
template <class Work>
void run_with(Simd /*simd*/, const Work& work) {
  work();
}
#endif

}  // namespace trimpack::kernels
