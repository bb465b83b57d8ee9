// The fixed memory of one construction.
#pragma once

#include <cstddef>

#include "kernels/load/tables.hpp"

namespace trimpack::kernels {

/// How many rows each table has. A job that needs more ends as `Build::overflow`, so no result depends on it.
/// All but `moves` are multiples of the widest team.
struct TableCapacity {
  int placements = 0;
  int spaces = 0;
  int stacks = 0;
  int load_paths = 0;
  int nearby = 0;  ///< Spaces around a block, or stacks under a space.
  int moves = 0;
  int index_words = 0;
  int kinds = 0;

  bool operator==(const TableCapacity&) const = default;
};

/// A column of a table on a GPU, whose rows lie one after the other, so that a thread reads or writes a row
/// with one or two instructions. A construction has some forty arrays, and pointers to them would not fit
/// into a thread's registers. So all warps share the pointers of the first, which are in constant memory, and
/// each adds one shift.
template <class T, int Columns>
struct DeviceColumn {
  static constexpr std::uint32_t row_bytes = Columns * sizeof(T);
  static constexpr std::uint32_t alignment = lesser(row_bytes & (0 - row_bytes), 16U);

  std::byte* of_first_warp = nullptr;
  std::uint32_t shift = 0;  ///< How many bytes further on this job's arrays lie.
  int column = 0;

  TRIMPACK_HD T& operator[](int row) const {
    std::uint32_t bytes = shift;
#ifdef __CUDA_ARCH__
    // Hides the shift from the optimizer, which would work out addresses ahead of the loops, and keep them.
    // For tables it has to see that the cells of a row lie together.
    if constexpr (Columns == 1) asm volatile("" : "+r"(bytes));
#endif
    return static_cast<T*>(
        __builtin_assume_aligned(of_first_warp + (bytes + row * row_bytes), alignment))[column];
  }
  TRIMPACK_HD DeviceColumn operator+(int rows) const {
    return {of_first_warp, shift + rows * row_bytes, column};
  }
};

#ifdef __CUDA_ARCH__
template <class T>
using Array = DeviceColumn<T, 1>;

template <class T, int Columns>
struct Table {
  Array<T> data;
  int rows = 0;

  TRIMPACK_HD DeviceColumn<T, Columns> operator[](int column) const {
    return {data.of_first_warp, data.shift, column};
  }
};
#else
template <class T>
using Array = T*;

/// On a core, the columns of a table lie one after the other, so that SIMD lanes read a column with one
/// instruction.
template <class T, int Columns>
struct Table {
  Array<T> data = nullptr;
  /// This is no int, which the compiler would read again after each store of an int.
  std::ptrdiff_t rows = 0;

  TRIMPACK_HD Array<T> operator[](int column) const { return data + column * rows; }
};
#endif

/// A table of boxes: the lower corners by axis, the upper corners, and two columns for its owner.
struct Boxes : Table<int, 8> {
  static constexpr int first_own_column = 6;

  [[nodiscard]] TRIMPACK_HD auto low(int k) const { return (*this)[k]; }
  [[nodiscard]] TRIMPACK_HD auto high(int k) const { return (*this)[3 + k]; }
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

/// Where the arrays of an arena begin, in the order in which it hands them out.
using ArrayStarts = std::array<std::byte*, 40>;

/// Hands out the parts of one piece of memory.
class Arena {
 public:
  /// Without any memory, it only counts. It notes in `starts` what it hands out.
  explicit Arena(std::byte* memory = nullptr, ArrayStarts* starts = nullptr)
      : memory_(memory), notes_(starts) {}
  /// Hands out the arrays that another arena has noted, so many bytes further on.
  TRIMPACK_HD Arena(const ArrayStarts& starts, std::uint32_t shift) : starts_(&starts), shift_(shift) {}

  template <class T>
  TRIMPACK_HD Array<T> array([[maybe_unused]] int count) {
#ifdef __CUDA_ARCH__
    return {(*starts_)[arrays_++], shift_};
#else
    if (starts_ != nullptr) return reinterpret_cast<T*>((*starts_)[arrays_++] + shift_);
    std::byte* const first = memory_ == nullptr ? nullptr : memory_ + bytes_;
    if (notes_ != nullptr) notes_->at(arrays_++) = first;
    bytes_ += round_up(count, widest_team) * static_cast<int>(sizeof(T));
    return reinterpret_cast<T*>(first);
#endif
  }
  /// `rows` is a multiple of the widest team. A table that no rule needs takes no memory.
  template <class T, int Columns>
  TRIMPACK_HD Table<T, Columns> table(int rows, bool is_needed = true) {
    return {array<T>(is_needed ? Columns * rows : 0), rows};
  }
  TRIMPACK_HD Boxes boxes(int rows, bool is_needed = true) { return {table<int, 8>(rows, is_needed)}; }

  [[nodiscard]] int bytes() const { return bytes_; }

 private:
  std::byte* memory_ = nullptr;
  ArrayStarts* notes_ = nullptr;
  const ArrayStarts* starts_ = nullptr;
  std::uint32_t shift_ = 0;
  int arrays_ = 0;
  int bytes_ = 0;
};

struct Arenas {
  TableCapacity capacity;
  Arena saved;    ///< What a move overwrites. Going back to an earlier load means copying this.
  Arena scratch;  ///< What only grows with the load, or does not outlast a move.
};

}  // namespace trimpack::kernels
