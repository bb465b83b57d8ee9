// The fixed memory of one construction.
#pragma once

#include <cstddef>

#include "kernels/load/tables.hpp"

namespace trimpack::kernels {

/// How many rows each table has. A job that needs more ends as `Build::overflow`, so no result depends on it.
struct Capacity {
  int placements = 0;
  int spaces = 0;
  int stacks = 0;
  int load_paths = 0;
  int nearby = 0;  ///< Spaces around a block, or stacks under a space.
  int moves = 0;
  int index_words = 0;
  int kinds = 0;

  bool operator==(const Capacity&) const = default;
};

/// A pointer as a 32-bit offset from a base. A construction has some forty arrays in one piece of memory, and
/// as 64-bit pointers they would not fit into a GPU thread's registers.
template <class T>
struct OffsetPointer {
  std::byte* base = nullptr;
  std::uint32_t offset = 0;

  TRIMPACK_HD operator T*() const {
    std::uint32_t bytes = offset;
#ifdef __CUDA_ARCH__
    // Hides the offset from the optimizer, which would work out every pointer ahead of the loops, and keep
    // it.
    asm volatile("" : "+r"(bytes));
#endif
    return reinterpret_cast<T*>(base + bytes);
  }
  TRIMPACK_HD OffsetPointer operator+(int count) const {
    return {base, offset + count * std::uint32_t{sizeof(T)}};
  }
  TRIMPACK_HD T& operator[](int i) const { return *static_cast<T*>(*this + i); }
};

#ifdef __CUDA_ARCH__
template <class T>
using Array = OffsetPointer<T>;
#else
template <class T>
using Array = T*;
#endif

template <class T>
struct Table {
  Array<T> data{};
  int rows = 0;

  TRIMPACK_HD Array<T> operator[](int column) const { return data + column * rows; }
};

/// A table of boxes: the lower corners by axis, and then the upper corners.
struct Boxes : Table<int> {
  static constexpr int columns = 6;

  [[nodiscard]] TRIMPACK_HD Array<int> low(int k) const { return (*this)[k]; }
  [[nodiscard]] TRIMPACK_HD Array<int> high(int k) const { return (*this)[3 + k]; }
  [[nodiscard]] TRIMPACK_HD Cuboid get(int row) const {
    return {{low(0)[row], low(1)[row], low(2)[row]}, {high(0)[row], high(1)[row], high(2)[row]}};
  }
  TRIMPACK_HD void set(int row, const Cuboid& box) const {
    for (int k = 0; k < 3; ++k) {
      low(k)[row] = box.low[k];
      high(k)[row] = box.high[k];
    }
  }
  /// Whether the boxes in these lanes share some length with another along an axis.
  template <class At>
  [[nodiscard]] TRIMPACK_HD auto overlap(const At& at, const Cuboid& box, int k) const {
    return (at(low(k)) < box.high[k]) & (at(high(k)) > box.low[k]);
  }
};

/// Hands out the parts of one piece of memory. Without any, it only counts.
class Arena {
 public:
  TRIMPACK_HD explicit Arena(std::byte* memory = nullptr, int first_byte = 0)
      : memory_(memory), bytes_(first_byte) {}

  template <class T>
  TRIMPACK_HD Array<T> array(int count) {
    const OffsetPointer<T> first{memory_, static_cast<std::uint32_t>(bytes_)};
    bytes_ += round_up(count, widest_team) * static_cast<int>(sizeof(T));
#ifndef __CUDA_ARCH__
    if (memory_ == nullptr) return nullptr;
#endif
    return first;
  }
  template <class T>
  TRIMPACK_HD Table<T> table(int columns, int rows) {
    rows = round_up(rows, widest_team);
    return {array<T>(columns * rows), rows};
  }
  TRIMPACK_HD Boxes boxes(int rows) { return {table<int>(Boxes::columns, rows)}; }

  [[nodiscard]] TRIMPACK_HD int bytes() const { return bytes_; }

 private:
  std::byte* memory_;
  int bytes_;
};

struct Arenas {
  Capacity capacity;
  Arena saved;    ///< What a move overwrites. Going back to an earlier load means copying this.
  Arena scratch;  ///< What only grows with the load, or does not outlast a move.
};

}  // namespace trimpack::kernels
