// A team of one thread and `Width` SIMD lanes: see kernels/lanes.hpp. The instructions are those that
// the including file is compiled for, and each width belongs to one set of them.
#pragma once

#ifdef __x86_64__
#include <immintrin.h>
#endif

#include "kernels/lanes.hpp"
#include "util/stop.hpp"

namespace trimpack::kernels {

template <int Width>
class SimdTeam {
  template <class T>
  using Vector = typename VectorOf<T, 4 * Width>::Type;
  using Ints = Vector<int>;

 public:
  /// Reads a column of a table for all lanes, from one row on.
  struct At {
    int first;

    template <class T>
    Vector<T> operator()(const T* column) const {
      Vector<T> lanes;
      std::memcpy(&lanes, column + first, sizeof lanes);
      return lanes;
    }
    template <class T>
    void store(T* column, Vector<T> lanes) const {
      typedef T Unaligned __attribute__((vector_size(4 * Width), aligned(4)));
      *reinterpret_cast<Unaligned*>(column + first) = lanes;
    }
    [[nodiscard]] Ints index() const { return first + iota(); }
    template <class T>
    static Vector<T> all(T value) {
      return value - Vector<T>{};
    }
    static bool any(Ints holds) { return bits_of(holds) != 0; }
    template <class T>
    static Vector<T> gather(const T* column, Ints rows) {
#ifdef __AVX512F__
      return bits_as<T>(
          _mm512_mask_i32gather_epi32(__m512i{}, 0xFFFF, reinterpret_cast<__m512i>(rows), column, 4));
#elif defined(__AVX2__)
      return bits_as<T>(
          _mm256_i32gather_epi32(reinterpret_cast<const int*>(column), reinterpret_cast<__m256i>(rows), 4));
#else
      Vector<T> lanes{};
      for (int lane = 0; lane < Width; ++lane) lanes[lane] = column[rows[lane]];
      return lanes;
#endif
    }
    /// Reads rows of four words, and returns each word in all lanes. It is far quicker than four gathers.
    template <class Row>
    static std::array<Ints, 4> gather_four_words(const Row* table, Ints rows) {
      static_assert(sizeof(Row) == 4 * sizeof(int));
      const auto [low_even, high_even] =
          interleaved(every_fourth<Width>(table, rows, 0), every_fourth<Width>(table, rows, 2));
      const auto [low_odd, high_odd] =
          interleaved(every_fourth<Width>(table, rows, 1), every_fourth<Width>(table, rows, 3));
      const auto [first, second] = interleaved(low_even, low_odd);
      const auto [third, fourth] = interleaved(high_even, high_odd);
      return {first, second, third, fourth};
    }
  };

  explicit SimdTeam(const Stop& stop) : stop_(stop) {}

  [[nodiscard]] bool is_interrupted() const { return stop_(); }

  template <class Body>
  static auto solo(const Body& body) {
    return body();
  }

  template <class Body>
  static void each(int count, const Body& body) {
    for (int i = 0; i < count; ++i) body(i);
  }

  template <class Body>
  static void each_lane(int count, const Body& body) {
    for (int first = 0; first < count; first += Width) body(At{first});
  }

  static void copy_aligned(int bytes, const std::byte* from, std::byte* to) { std::memcpy(to, from, bytes); }

  template <std::size_t Bins, class Make, class Put>
  static void distribute(int count, std::array<int, Bins>& sizes, const Make& make, const Put& put) {
    for (int i = 0; i < count; ++i) {
      const auto [bin, item] = make(i);
      if (bin >= 0) put(item, bin, sizes[bin]++);
    }
  }

  template <class Test, class Visit>
  static bool for_matches(int count, const Test& test, const Visit& visit) {
    // Many lanes at a time, because each loop over matches ends in a mispredicted branch.
    for (int first = 0; first < count; first += 64) {
      std::uint64_t bits = 0;
      for (int part = 0; part < 64 && first + part < count; part += Width)
        bits |= std::uint64_t{bits_of(test(At{first + part}))} << part;
      if (count - first < 64) bits &= (std::uint64_t{1} << (count - first)) - 1;
      for (; bits != 0; bits &= bits - 1) {
        if (!visit(first + __builtin_ctzll(bits))) return false;
      }
    }
    return true;
  }

  template <class Value, class Visit>
  static void for_nonzero(int from, int count, const Value& value, const Visit& visit) {
    for (int first = from / widest_team * widest_team; first < count; first += widest_team) {
      std::array<int, widest_team> values;
      std::uint64_t bits = 0;
      for (int part = 0; part < widest_team && first + part < count; part += Width) {
        const Ints lanes = value(At{first + part});
        At{part}.store(values.data(), lanes);
        bits |= bits_of(lanes != 0) << part;
      }
      bits &= (std::uint64_t{1} << lesser(count - first, widest_team)) -
              (std::uint64_t{1} << greater(from - first, 0));
      for (; bits != 0; bits &= bits - 1) {
        const int lane = __builtin_ctzll(bits);
        if (!visit(first + lane, values[lane])) return;
      }
    }
  }

  template <class Test>
  static int select(int count, const Test& test, int* out) {
    int found = 0;
    for (int first = 0; first < count; first += Width) {
      const At at{first};
      found += compress(bits_of(test(at) & (at.index() < count)), first, out + found);
    }
    return found;
  }

  template <class Test, class Values, std::size_t Columns>
  static int pack(int count, const Test& test, const Values& values,
                  const std::array<float*, Columns>& columns) {
    int found = 0;
    for (int first = 0; first < count; first += Width) {
      const At at{first};
      const unsigned bits = bits_of(test(at) & (at.index() < count));
      const auto lanes = values(at);
      TRIMPACK_UNROLL
      for (std::size_t n = 0; n < Columns; ++n) At{found}.store(columns[n], to_front(lanes[n], bits));
      found += __builtin_popcount(bits);
    }
    return found;
  }

  static int list_bits(int word, int first, int* out) {
    const auto bits = static_cast<unsigned>(word);
    int found = 0;
    TRIMPACK_UNROLL
    for (int part = 0; part < 32; part += Width)
      found += compress(bits >> part & ((1U << Width) - 1), first + part, out + found);
    return found;
  }

  template <class Value>
  static int least(int count, const Value& value) {
    return reduce(count, INT32_MAX, value, [](auto a, auto b) { return lesser(a, b); });
  }

  template <class Value>
  static int sum(int count, const Value& value) {
    return reduce(count, 0, value, [](auto a, auto b) { return a + b; });
  }

  template <class Value>
  static int either(int count, const Value& value) {
    return reduce(count, 0, value, [](auto a, auto b) { return a | b; });
  }

 private:
  static Ints iota() {
    return [&]<int... Lane>(std::integer_sequence<int, Lane...>) {
      return Ints{Lane...};
    }(std::make_integer_sequence<int, Width>());
  }

  /// Fills so many lanes with the rows of every fourth lane, from one lane on.
  template <int Lanes, class Row>
  static auto every_fourth(const Row* table, Ints rows, int lane) {
    if constexpr (Lanes == 4) {
      return std::bit_cast<typename VectorOf<int, sizeof(Row)>::Type>(table[rows[lane]]);
    } else {
      return [&]<int... Lane>(std::integer_sequence<int, Lane...>) {
        return __builtin_shufflevector(every_fourth<Lanes / 2>(table, rows, lane),
                                       every_fourth<Lanes / 2>(table, rows, lane + Lanes / 2), Lane...);
      }(std::make_integer_sequence<int, Lanes>());
    }
  }

  /// Interleaves each four lanes of two vectors: the lower halves of those, and then the upper halves.
  static std::array<Ints, 2> interleaved(Ints a, Ints b) {
    return [&]<int... Lane>(std::integer_sequence<int, Lane...>) {
      return std::array<Ints, 2>{
          __builtin_shufflevector(a, b, (Lane / 4 * 4 + Lane % 4 / 2 + Lane % 2 * Width)...),
          __builtin_shufflevector(a, b, (Lane / 4 * 4 + Lane % 4 / 2 + Lane % 2 * Width + 2)...)};
    }(std::make_integer_sequence<int, Width>());
  }

  static unsigned bits_of(Ints holds) {
#ifdef __AVX512F__
    return _mm512_movepi32_mask(reinterpret_cast<__m512i>(holds));
#elif defined(__AVX2__)
    return _mm256_movemask_ps(reinterpret_cast<__m256>(holds));
#elif defined(__x86_64__)
    return _mm_movemask_ps(reinterpret_cast<__m128>(holds));
#else
    unsigned bits = 0;
    for (int lane = 0; lane < Width; ++lane) bits |= (holds[lane] & 1U) << lane;
    return bits;
#endif
  }

  /// Moves the lanes whose bit is set to the front.
  static Vector<float> to_front(Vector<float> lanes, unsigned bits) {
#ifdef __AVX512F__
    return _mm512_maskz_compress_ps(bits, lanes);
#elif defined(__AVX2__)
    const std::uint64_t bytes = _pdep_u64(bits, 0x0101010101010101) * 0xFF;
    const auto chosen = static_cast<std::int64_t>(_pext_u64(0x0706050403020100, bytes));
    return _mm256_permutevar8x32_ps(lanes, _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(chosen)));
#else
    Vector<float> front{};
    for (int lane = 0, next = 0; lane < Width; next += static_cast<int>(bits >> lane++ & 1U))
      front[next] = lanes[lane];
    return front;
#endif
  }

  /// Lists `first` plus the number of each lane whose bit is set, and returns how many. It writes all lanes,
  /// and has no branch to mispredict.
  static int compress(unsigned bits, int first, int* out) {
#ifdef __AVX512F__
    _mm512_storeu_si512(out, _mm512_maskz_compress_epi32(bits, reinterpret_cast<__m512i>(first + iota())));
#else
    static constexpr auto lanes_of = [] {
      std::array<std::array<int, Width>, 1U << Width> table{};
      for (unsigned set = 0; set < table.size(); ++set) {
        for (int lane = 0, next = 0; lane < Width; next += static_cast<int>(set >> lane++ & 1U))
          table[set][next] = lane;
      }
      return table;
    }();
    At{0}.store(out, first + At{0}(lanes_of[bits].data()));
#endif
    return __builtin_popcount(bits);
  }

  /// Combines each lane with the one `Distance` away, and so on down to its neighbour.
  template <int Distance, class Combine, int... Lane>
  static Ints fold(Ints lanes, const Combine& combine, std::integer_sequence<int, Lane...> all) {
    lanes = combine(lanes, __builtin_shufflevector(lanes, lanes, (Lane ^ Distance)...));
    if constexpr (Distance > 1) lanes = fold<Distance / 2>(lanes, combine, all);
    return lanes;
  }

  template <class Value, class Combine>
  static int reduce(int count, int identity, const Value& value, const Combine& combine) {
    Ints lanes = At::all(identity);
    for (int first = 0; first < count; first += Width) {
      const At at{first};
      lanes = combine(lanes, at.index() < count ? value(at) : identity);
    }
    return fold<Width / 2>(lanes, combine, std::make_integer_sequence<int, Width>())[0];
  }

  const Stop& stop_;
};

}  // namespace trimpack::kernels
