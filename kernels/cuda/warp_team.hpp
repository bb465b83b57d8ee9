// A team of one warp, with one lane in each thread: see kernels/lanes.hpp. The warp is its whole block.
#pragma once

#include <block_runtime.hpp>

#include "kernels/lanes.hpp"

namespace trimpack::gpu {

class WarpTeam {
 public:
  struct At {
    int row;

    template <class Column>
    TRIMPACK_DEVICE auto operator()(Column column) const {
      return column[row];
    }
    template <class Column, class T>
    TRIMPACK_DEVICE void store(Column column, T value) const {
      column[row] = value;
    }
    [[nodiscard]] TRIMPACK_DEVICE int index() const { return row; }
    template <class T>
    TRIMPACK_DEVICE static T all(T value) {
      return value;
    }
    /// Lanes only ask in order to skip work, and a thread can do that by itself.
    TRIMPACK_DEVICE static bool any(bool holds) { return holds; }
    template <class T>
    TRIMPACK_DEVICE static T gather(const T* column, int other_row) {
      return column[other_row];
    }
    template <class Row>
    TRIMPACK_DEVICE static std::array<int, 4> gather_four_words(const Row* table, int other_row) {
      const Row whole = table[other_row];
      std::array<int, 4> words;
      std::memcpy(words.data(), &whole, sizeof words);
      return words;
    }
  };

  TRIMPACK_DEVICE explicit WarpTeam(const Block& block) : block_(block) {}

  /// The host keeps launches short instead.
  TRIMPACK_DEVICE static bool is_interrupted() { return false; }

  template <class Body>
  TRIMPACK_DEVICE auto solo(const Body& body) const {
    block_.sync_warp();
    if constexpr (std::is_void_v<decltype(body())>) {
      if (block_.rank() == 0) body();
      block_.sync_warp();
    } else {
      const int result = block_.rank() == 0 ? body() : 0;
      block_.sync_warp();
      return block_.warp_sum(result);
    }
  }

  template <class Body>
  TRIMPACK_DEVICE void each(int count, const Body& body) const {
    block_.sync_warp();
    TRIMPACK_SHORT_LOOP
    for (int i = block_.rank(); i < count; i += block_.lanes()) body(i);
    block_.sync_warp();
  }

  template <class Body>
  TRIMPACK_DEVICE void each_lane(int count, const Body& body) const {
    each(count, [&](int row) { body(At{row}); });
  }

  TRIMPACK_DEVICE void copy_aligned(int bytes, const std::byte* from, std::byte* to) const {
    each(bytes / 16, [&](int n) {
      std::memcpy(__builtin_assume_aligned(to + 16 * n, 16), __builtin_assume_aligned(from + 16 * n, 16), 16);
    });
  }

  template <std::size_t Bins, class Make, class Put>
  TRIMPACK_DEVICE void distribute(int count, std::array<int, Bins>& sizes, const Make& make,
                                  const Put& put) const {
    TRIMPACK_SHORT_LOOP
    for (int first = 0; first < count; first += block_.lanes()) {
      block_.sync_warp();
      decltype(make(0)) own;
      if (first + block_.rank() < count) own = make(first + block_.rank());
      int number = 0;
      TRIMPACK_UNROLL
      for (int bin = 0; bin < static_cast<int>(Bins); ++bin) {
        const unsigned bits = block_.ballot(own.bin == bin);
        const int in_this_bin = sizes[bin] + bits_below(bits, block_.rank());
        number = own.bin == bin ? in_this_bin : number;
        sizes[bin] += kernels::count_bits(bits);
      }
      if (own.bin >= 0) put(own.item, own.bin, number);
    }
    block_.sync_warp();
  }

  template <class Test, class Visit>
  TRIMPACK_DEVICE_INLINE bool for_matches(int count, const Test& test, const Visit& visit) const {
    TRIMPACK_SHORT_LOOP
    for (int first = 0; first < count; first += block_.lanes()) {
      for (unsigned bits = matches(first, count, test); bits != 0; bits &= bits - 1) {
        if (!visit(first + kernels::lowest_bit(bits))) return false;
      }
    }
    return true;
  }

  template <class Value, class Visit>
  TRIMPACK_DEVICE void for_nonzero(int from, int count, const Value& value, const Visit& visit) const {
    TRIMPACK_SHORT_LOOP
    for (int first = from; first < count; first += block_.lanes()) {
      const int own = first + block_.rank() < count ? value(At{first + block_.rank()}) : 0;
      for (unsigned bits = block_.ballot(own != 0); bits != 0; bits &= bits - 1) {
        const int lane = kernels::lowest_bit(bits);
        if (!visit(first + lane, block_.shuffle(own, lane))) return;
      }
    }
  }

  template <class Test, class Out>
  TRIMPACK_DEVICE int select(int count, const Test& test, Out out) const {
    int found = 0;
    block_.sync_warp();
    TRIMPACK_SHORT_LOOP
    for (int first = 0; first < count; first += block_.lanes()) {
      const unsigned bits = matches(first, count, test);
      list_bit(bits, block_.rank(), first, out + found);
      found += kernels::count_bits(bits);
    }
    block_.sync_warp();
    return found;
  }

  template <class Test, class Values, std::size_t Columns>
  TRIMPACK_DEVICE int pack(int count, const Test& test, const Values& values,
                           const std::array<float*, Columns>& columns) const {
    int found = 0;
    block_.sync_warp();
    TRIMPACK_SHORT_LOOP
    for (int first = 0; first < count; first += block_.lanes()) {
      const unsigned bits = matches(first, count, test);
      if ((bits >> block_.rank() & 1U) != 0) {
        const int row = found + bits_below(bits, block_.rank());
        const auto own = values(At{first + block_.rank()});
        TRIMPACK_UNROLL
        for (std::size_t n = 0; n < Columns; ++n) columns[n][row] = own[n];
      }
      found += kernels::count_bits(bits);
    }
    block_.sync_warp();
    return found;
  }

  template <class Out>
  TRIMPACK_DEVICE int list_bits(int word, int first, Out out) const {
    const auto bits = static_cast<unsigned>(word);
    block_.sync_warp();
    for (int bit = 0; bit < 32; bit += block_.lanes()) {
      if (bit + block_.rank() < 32) list_bit(bits, bit + block_.rank(), first, out);
    }
    block_.sync_warp();
    return kernels::count_bits(bits);
  }

  template <class Value>
  TRIMPACK_DEVICE int least(int count, const Value& value) const {
    int own = INT32_MAX;
    TRIMPACK_SHORT_LOOP
    for (int row = block_.rank(); row < count; row += block_.lanes())
      own = kernels::lesser<int>(own, value(At{row}));
    return block_.warp_min(own);
  }

  template <class Value>
  TRIMPACK_DEVICE int sum(int count, const Value& value) const {
    int own = 0;
    TRIMPACK_SHORT_LOOP
    for (int row = block_.rank(); row < count; row += block_.lanes()) own += value(At{row});
    return block_.warp_sum(own);
  }

  template <class Value>
  TRIMPACK_DEVICE int either(int count, const Value& value) const {
    int own = 0;
    TRIMPACK_SHORT_LOOP
    for (int row = block_.rank(); row < count; row += block_.lanes()) own |= value(At{row});
    return block_.warp_or(own);
  }

 private:
  template <class Test>
  [[nodiscard]] TRIMPACK_DEVICE unsigned matches(int first, int count, const Test& test) const {
    const int row = first + block_.rank();
    return block_.ballot(row < count && test(At{row}));
  }

  TRIMPACK_DEVICE static int bits_below(unsigned bits, int bit) {
    return kernels::count_bits(bits & ((1U << bit) - 1));
  }

  template <class Out>
  TRIMPACK_DEVICE static void list_bit(unsigned bits, int bit, int first, Out out) {
    if ((bits >> bit & 1U) != 0) out[bits_below(bits, bit)] = first + bit;
  }

  Block block_;
};

}  // namespace trimpack::gpu
