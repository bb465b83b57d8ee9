#pragma once

#include <array>
#include <bit>

#include "kernels/choice.hpp"

namespace trimpack::kernels {

/// A team of one thread, whose loops are shaped for the vectorizer. BlockTeam documents the operations.
/// Predicates and options are read past their count, up to the next multiple of 32.
struct SoloTeam {
  static int rank() { return 0; }
  static int size() { return 1; }
  static void sync() {}

  template <class Body>
  static void each(int count, Body body) {
    for (int i = 0; i < count; ++i) body(i);
  }

  template <class T, class Value>
  static T least(int count, T identity, Value value) {
    for (int i = 0; i < count; ++i) identity = lesser<T>(identity, value(i));
    return identity;
  }

  template <class Predicate, class Visit>
  static void for_matches(int count, Predicate predicate, Visit visit) {
    for (int base = 0; base < count; base += 64) {
      std::uint64_t mask = matches(base, predicate);
      if (base + 32 < count) mask |= std::uint64_t{matches(base + 32, predicate)} << 32U;
      if (count - base < 64) mask &= (std::uint64_t{1} << (count - base)) - 1;
      for (; mask != 0; mask &= mask - 1) visit(base + std::countr_zero(mask));
    }
  }

  template <class Predicate>
  static int select(int count, Predicate predicate, int* chosen) {
    int found = 0;
    for_matches(count, predicate, [&](int i) { chosen[found++] = i; });
    return found;
  }

  template <class Term>
  static Choice cheapest(int count, std::uint64_t salt, const float* options, int terms, Term term) {
    constexpr int lanes = 16;
    const ChoiceKey key(salt);
    std::int64_t best = ChoiceKey::none;
    float first_cost = 0;
    for (int base = 0; base < count; base += lanes) {
      std::array<float, lanes> cost{};
      for (int n = 0; n < terms; ++n) {
#pragma omp simd
        for (int lane = 0; lane < lanes; ++lane) cost[lane] += term(options[base + lane], n);
      }
      if (base == 0) first_cost = cost[0];
#pragma omp simd reduction(min : best)
      for (int lane = 0; lane < lanes; ++lane) {
        best = lesser(best, key.pack(base + lane < count ? cost[lane] : HUGE_VALF, base + lane));
      }
    }
    return key.unpack(best, first_cost);
  }

 private:
  template <class Predicate>
  static std::uint32_t matches(int base, const Predicate& predicate) {
    std::uint32_t mask = 0;
#pragma omp simd reduction(| : mask)
    for (int lane = 0; lane < 32; ++lane) mask |= predicate(base + lane) << lane;
    return mask;
  }
};

}  // namespace trimpack::kernels
