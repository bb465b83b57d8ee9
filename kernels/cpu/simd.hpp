// The sets of instructions that kernels are compiled for. One is picked at run time.
#pragma once

#include <cstdint>

namespace trimpack::kernels {

enum class Simd : std::uint8_t { baseline, avx2, avx512 };

/// The best that this processor has. TRIMPACK_SIMD=baseline or avx2 in the environment caps it.
Simd best_simd();

}  // namespace trimpack::kernels
