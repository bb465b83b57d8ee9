#pragma once

#include "kernels/portable.hpp"

namespace trimpack::kernels {

/// The SplitMix64 finalizer: a bijection under which every input bit reaches every output bit.
TRIMPACK_HD constexpr std::uint64_t scramble(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9ULL;
  bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBULL;
  return bits ^ (bits >> 31U);
}

TRIMPACK_HD constexpr std::uint64_t hash_pair(std::uint64_t first, std::uint64_t second) {
  return scramble(scramble(first) + (second + 1) * 0x9E3779B97F4A7C15ULL);
}

/// A counter-based stream: its n-th number depends only on the seed, the stream's index and n.
class Random {
 public:
  Random() = default;
  TRIMPACK_HD Random(std::uint64_t seed, std::uint64_t stream) : key_(scramble(hash_pair(seed, stream))) {}

  TRIMPACK_HD std::uint64_t bits() { return scramble(key_ + ++counter_ * 0x9E3779B97F4A7C15ULL); }
  /// Draws a number in [0, 1).
  TRIMPACK_HD double uniform() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }
  TRIMPACK_HD double uniform(double low, double high) { return low + (high - low) * uniform(); }
  /// Draws a whole number in [0, count).
  template <class Count>
  TRIMPACK_HD int below(Count count) {
    return static_cast<int>(((bits() >> 32U) * static_cast<std::uint64_t>(count)) >> 32U);
  }
  TRIMPACK_HD bool chance(double probability) { return uniform() < probability; }

 private:
  std::uint64_t key_ = 0;
  std::uint64_t counter_ = 0;
};

}  // namespace trimpack::kernels
