// Collective operations of a thread block, built from shared memory and barriers alone, so that the code
// that runs on a device is the code that the tests run. Every thread of the block must make each call.
#pragma once

#include <block_runtime.hpp>

#include "kernels/portable.hpp"

namespace trimpack::gpu {

using kernels::greater;
using kernels::lesser;

class BlockTeam {
 public:
  /// The team uses this much shared memory, from its start.
  TRIMPACK_HD static constexpr std::size_t shared_bytes(int threads) {
    return cell_bytes * (threads + fan_in);
  }

  TRIMPACK_DEVICE explicit BlockTeam(const Block& block) : block_(block) {}

  [[nodiscard]] TRIMPACK_DEVICE int rank() const { return block_.rank(); }
  [[nodiscard]] TRIMPACK_DEVICE int size() const { return block_.size(); }
  TRIMPACK_DEVICE void sync() const { block_.sync(); }

  /// The shared memory after the team's own.
  template <class T>
  [[nodiscard]] TRIMPACK_DEVICE T* free_shared() const {
    return reinterpret_cast<T*>(block_.shared() + shared_bytes(size()));
  }

  /// Spreads body(0) … body(count − 1) over the threads. There is no barrier.
  template <class Body>
  TRIMPACK_DEVICE void each(int count, Body body) const {
    for (int i = rank(); i < count; i += size()) body(i);
  }

  /// Combines one value from each thread, always in the same order. It is also a barrier.
  template <class T, class Combine>
  [[nodiscard]] TRIMPACK_DEVICE T reduce(T value, Combine combine) const {
    const int groups = lesser(fan_in, size());
    store(rank(), value);
    sync();
    if (rank() < groups) {
      for (int other = rank() + groups; other < size(); other += groups)
        value = combine(value, load<T>(other));
      store(size() + rank(), value);
    }
    sync();
    value = load<T>(size());
    for (int group = 1; group < groups; ++group) value = combine(value, load<T>(size() + group));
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

  /// Lists the first `most` indices that match, in order, and returns how many those are.
  template <class Predicate>
  TRIMPACK_DEVICE int select(int count, Predicate predicate, int* chosen, int most = INT32_MAX) const {
    const int share = (count + size() - 1) / size();
    const int first = lesser(rank() * share, count);
    const int end = lesser(first + share, count);
    int own = 0;
    for (int i = first; i < end; ++i) own += predicate(i) ? 1 : 0;
    store(rank(), own);
    sync();
    int place = 0;
    int total = 0;
    for (int other = 0; other < size(); ++other) {
      place = other == rank() ? total : place;
      total += load<int>(other);
    }
    for (int i = first; i < end && own > 0 && place < most; ++i) {
      if (!predicate(i)) continue;
      chosen[place++] = i;
      --own;
    }
    sync();
    return lesser(total, most);
  }

 private:
  static constexpr std::size_t cell_bytes = 16;
  static constexpr int fan_in = 8;

  template <class T>
  [[nodiscard]] TRIMPACK_DEVICE void* cell(int index) const {
    static_assert(sizeof(T) <= cell_bytes);
    return __builtin_assume_aligned(block_.shared() + cell_bytes * index, cell_bytes);
  }
  template <class T>
  TRIMPACK_DEVICE void store(int index, const T& value) const {
    std::memcpy(cell<T>(index), &value, sizeof value);
  }
  template <class T>
  [[nodiscard]] TRIMPACK_DEVICE T load(int index) const {
    T value;
    std::memcpy(&value, cell<T>(index), sizeof value);
    return value;
  }

  Block block_;
};

}  // namespace trimpack::gpu
