// What lets one source run on a core's SIMD lanes and on the threads of a warp.
//
// A kernel is written for a team. All of the team follows the same control flow, with its own copy of every
// scalar. It may read memory anywhere, but writes only inside these operations, which are barriers:
//
// - solo(body): one thread runs body(), and all get its result.
// - each(count, body): body(i) runs for every i, in any order.
// - each_lane(count, body): the same with body(at), where at(column) is the column's value in these
//   lanes. That is a vector on a core, and one number in a thread of a warp.
// - select(count, test, out): lists, in order, the rows for which test(at) holds, and returns how many.
// - pack(count, test, values, columns): lists the floats values(at) of those rows instead, one in
//   each column.
// - list_bits(bits, first, out): lists `first` plus the position of each set bit.
// - distribute(count, sizes, make, put): make(i) gives a Binned item for every i. Those with a bin
//   are numbered in order within it, from sizes[bin] on, and handed to put(item, bin, number).
// - copy_aligned(bytes, from, to): copies memory whose addresses and length are multiples of 16.
//
// These only read:
//
// - for_matches(count, test, visit): the whole team visits each such row in order, until visit() is false.
// - for_nonzero(from, count, value, visit): the same for rows from `from` on whose integer value(at) is not
//   zero, with visit(row, value).
// - least, sum and either(count, value): the minimum, the sum and the bitwise or of the integers value(at).
//
// Lanes may read and write up to the next multiple of `widest_team` rows. Nothing that a kernel computes may
// depend on the width of its team, so floats are never summed across lanes.
#pragma once

#include <array>
#include <bit>
#include <type_traits>

#include "kernels/portable.hpp"

namespace trimpack::kernels {

inline constexpr int widest_team = 32;

template <class Item>
struct Binned {
  static constexpr int nowhere = -1;

  int bin = nowhere;
  Item item;
};

template <class T>
concept Scalar = std::is_arithmetic_v<T>;

template <class To, Scalar From>
TRIMPACK_HD To convert(From value) {
  return static_cast<To>(value);
}

template <class To, Scalar From>
TRIMPACK_HD To bits_as(From value) {
  To result;
  std::memcpy(&result, &value, sizeof result);
  return result;
}

#ifndef __CUDACC__
template <class T, std::size_t Bytes>
struct VectorOf {
  typedef T Type __attribute__((vector_size(Bytes)));
};

template <class To, class From>
  requires(!Scalar<From>)
auto convert(From lanes) {
  return __builtin_convertvector(lanes, typename VectorOf<To, sizeof(From)>::Type);
}

template <class To, class From>
  requires(!Scalar<From>)
auto bits_as(From lanes) {
  return reinterpret_cast<typename VectorOf<To, sizeof(From)>::Type>(lanes);
}

template <class Lanes, Scalar T>
  requires(!Scalar<Lanes>)
Lanes lesser(Lanes lanes, T value) {
  return lesser(lanes, value - Lanes{});
}

template <class Lanes, Scalar T>
  requires(!Scalar<Lanes>)
Lanes greater(Lanes lanes, T value) {
  return greater(lanes, value - Lanes{});
}
#endif

template <class Ints>
TRIMPACK_HD auto real(Ints value) {
  return convert<float>(value);
}

/// Within 0.008 of log₂, continuous and rising. A library's logarithm differs between processors.
template <class Floats>
TRIMPACK_HD Floats rough_log2(Floats value) {
  const auto bits = bits_as<int>(value);
  const Floats fraction = real(bits & 0x7FFFFF) * 0x1p-23F;
  return real((bits >> 23) - 127) + fraction * (1.3466F - 0.3466F * fraction);
}

/// Every bit of the key reaches every bit of the result.
template <class Unsigned>
TRIMPACK_HD Unsigned scramble32(Unsigned key) {
  key = (key ^ (key >> 16U)) * 0x85EBCA6BU;
  key = (key ^ (key >> 13U)) * 0xC2B2AE35U;
  return key ^ (key >> 16U);
}

/// A random number in [0, 1) that depends on the key alone.
template <class Unsigned>
TRIMPACK_HD auto uniform_at(Unsigned key) {
  return real(bits_as<int>(scramble32(key) >> 8U)) * 0x1p-24F;
}

/// A random stream in 32-bit arithmetic.
class Random32 {
 public:
  TRIMPACK_HD explicit Random32(std::uint32_t seed) : state_(scramble32(seed)) {}

  TRIMPACK_HD std::uint32_t bits() { return scramble32(state_ += 0x9E3779B9U); }
  TRIMPACK_HD float uniform() { return uniform_at(state_ += 0x9E3779B9U); }
  TRIMPACK_HD float uniform(float low, float high) { return low + (high - low) * uniform(); }
  /// Draws a number in [0, count). The count has to be far below 2²⁴.
  TRIMPACK_HD int below(int count) { return convert<int>(uniform() * real(count)); }
  /// Draws from the exponential distribution with a mean of 1.
  TRIMPACK_HD float exponential() { return -0.6931F * rough_log2(1 - uniform()); }

 private:
  std::uint32_t state_;
};

template <class Team, class From, class To>
TRIMPACK_HD void copy(const Team& team, int count, From from, To to) {
  team.each(count, [&](int i) { to[i] = from[i]; });
}

}  // namespace trimpack::kernels
