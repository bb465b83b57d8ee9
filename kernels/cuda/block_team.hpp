// Collective operations of a thread block. Every thread of the block must make each call. A block of one warp
// needs neither barriers nor shared memory for them.
#pragma once

#include <block_runtime.hpp>

#include "kernels/portable.hpp"

namespace trimpack::gpu {

using kernels::greater;
using kernels::lesser;

class BlockTeam {
 public:
  /// The team uses this much shared memory, from its start: a cell for each warp.
  static constexpr std::size_t shared_bytes = 8 * 16;

  TRIMPACK_DEVICE explicit BlockTeam(const Block& block) : block_(block) {}

  [[nodiscard]] TRIMPACK_DEVICE int rank() const { return block_.rank(); }
  [[nodiscard]] TRIMPACK_DEVICE int size() const { return block_.size(); }
  TRIMPACK_DEVICE void sync() const { is_one_warp() ? block_.sync_warp() : block_.sync(); }

  /// The shared memory after the team's own.
  [[nodiscard]] TRIMPACK_DEVICE std::byte* free_shared() const { return block_.shared() + shared_bytes; }

  /// Spreads body(0) … body(count − 1) over the threads. There is no barrier.
  template <class Body>
  TRIMPACK_DEVICE void each(int count, Body body) const {
    for (int i = rank(); i < count; i += size()) body(i);
  }

  /// Spreads body(n, i, j) over the threads, for all j ≤ i < rows, where n counts those row by row.
  template <class Body>
  TRIMPACK_DEVICE void each_in_triangle(int rows, Body body) const {
    for (int n = rank(), i = 0, j = n; n < rows * (rows + 1) / 2; n += size(), j += size()) {
      while (j > i) j -= ++i;
      body(n, i, j);
    }
  }

  /// Combines one value from each thread, always in the same order. It does not order memory.
  template <class T, class Combine>
  [[nodiscard]] TRIMPACK_DEVICE T reduce(T value, Combine combine) const {
    const int width = block_.warp_size();
    const int lane = rank() % width;
    const int lanes = lesser(width, size() - (rank() - lane));
    for (int distance = 1; distance < lanes; distance *= 2) {
      const T other = block_.shuffle(value, (lane + distance) % lanes);
      if (lane + distance < lanes) value = combine(value, other);
    }
    if (is_one_warp()) return block_.shuffle(value, 0);
    block_.sync();
    if (lane == 0) std::memcpy(cell<T>(rank() / width), &value, sizeof value);
    block_.sync();
    std::memcpy(&value, cell<T>(0), sizeof value);
    for (int warp = 1; warp * width < size(); ++warp) {
      T other;
      std::memcpy(&other, cell<T>(warp), sizeof other);
      value = combine(value, other);
    }
    return value;
  }

  /// The least of value(0) … value(count − 1), each evaluated once.
  template <class T, class Value>
  TRIMPACK_DEVICE T least(int count, T identity, Value value) const {
    each(count, [&](int i) { identity = lesser<T>(identity, value(i)); });
    return reduce(identity, [](T a, T b) { return lesser(a, b); });
  }

  template <class Value>
  [[nodiscard]] TRIMPACK_DEVICE auto sum(int count, Value value) const {
    using T = decltype(value(0));
    T own = 0;
    each(count, [&](int i) { own += value(i); });
    return reduce(own, [](T a, T b) { return a + b; });
  }

 private:
  static constexpr std::size_t cell_bytes = 16;

  [[nodiscard]] TRIMPACK_DEVICE bool is_one_warp() const { return size() <= block_.warp_size(); }

  template <class T>
  [[nodiscard]] TRIMPACK_DEVICE void* cell(int index) const {
    static_assert(sizeof(T) <= cell_bytes);
    return __builtin_assume_aligned(block_.shared() + cell_bytes * index, cell_bytes);
  }

  Block block_;
};

/// The least of the values that a thread has seen, and where it was.
template <class Real>
struct Least {
  Real value = 0;
  int index = -1;

  TRIMPACK_DEVICE void offer(Real other, int at) {
    if (other < value) *this = {other, at};
  }

  /// Returns the least of the team. On a tie the lowest index wins, so that the size of the team does not
  /// matter.
  [[nodiscard]] TRIMPACK_DEVICE Least among(const BlockTeam& team) const {
    return team.reduce(*this, [](Least a, Least b) {
      return b.value < a.value || (b.index >= 0 && b.index < a.index && b.value == a.value) ? b : a;
    });
  }
};

}  // namespace trimpack::gpu
