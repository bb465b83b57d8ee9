#include "tests/gpu/ptx/operations.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <unordered_map>

namespace trimpack::ptx {
namespace {

using std::int16_t, std::int32_t, std::int64_t, std::int8_t;
using std::uint16_t, std::uint32_t, std::uint64_t, std::uint8_t;

template <class T>
T from_word(Word word) {
  if constexpr (std::is_same_v<T, bool>) {
    return (word & 1U) != 0;
  } else if constexpr (std::is_same_v<T, float>) {
    return std::bit_cast<float>(static_cast<uint32_t>(word));
  } else if constexpr (std::is_same_v<T, double>) {
    return std::bit_cast<double>(word);
  } else {
    return static_cast<T>(word);
  }
}

template <class T>
Word to_word(T value) {
  if constexpr (std::is_same_v<T, float>) {
    return std::bit_cast<uint32_t>(value);
  } else if constexpr (std::is_same_v<T, double>) {
    return std::bit_cast<Word>(value);
  } else {
    return static_cast<Word>(value);
  }
}

template <class Function, class... In>
void in_each_lane(const Sources& sources, Word* target, int count) {
  [&]<std::size_t... N>(std::index_sequence<N...>) {
    const std::array<const Word*, sizeof...(N)> from{sources[N]...};
    for (int lane = 0; lane < count; ++lane)
      target[lane] = to_word(Function()(from_word<In>(from[N][lane])...));
  }(std::index_sequence_for<In...>());
}

/// As a GPU does, it takes what is out of range to the nearest integer, and a NaN to zero.
template <class To, class From>
To saturated(From value) {
  using Limits = std::numeric_limits<To>;
  if (std::isnan(value)) return 0;
  if (value <= static_cast<From>(Limits::min())) return Limits::min();
  return value >= static_cast<From>(Limits::max()) ? Limits::max() : static_cast<To>(value);
}

/// Every operation is defined for all operands, since lanes that take no part are computed too. This file is
/// compiled so that integers wrap.
class Definitions : public std::unordered_map<std::string, Definition> {
 public:
  Definitions() {
    add_logic();
    add_bits<uint16_t>("16");
    add_bits<uint32_t>("32");
    add_bits<uint64_t>("64");
    add_integers<int16_t, int32_t>("s16");
    add_integers<uint16_t, uint32_t>("u16");
    add_integers<int32_t, int64_t>("s32");
    add_integers<uint32_t, uint64_t>("u32");
    add_integers<int64_t, __int128_t>("s64");
    add_integers<uint64_t, __uint128_t>("u64");
    add_reals<float>("f32", Kind::fp32);
    add_reals<double>("f64", Kind::fp64);
    add_bit_fields();
    add_addresses();
    add("cvt.rn.f32.f64", [](double a) { return static_cast<float>(a); }, Kind::fp64);
    add("cvt.f64.f32", [](float a) { return static_cast<double>(a); }, Kind::fp64);
  }

 private:
  template <class Function>
  void add(const std::string& opcode, Function /*function*/, Kind kind = Kind::integer) {
    [&]<class Out, class... In>(Out (Function::*)(In...) const) {
      emplace(opcode, Definition{in_each_lane<Function, In...>, sizeof...(In), kind});
    }(&Function::operator());
  }

  void add_logic() {
    add("mov", [](Word a) { return a; }, Kind::move);
    add("pack.b64", [](uint32_t low, Word high) { return high << 32U | low; }, Kind::move);
    add("pack.b32", [](uint16_t low, uint32_t high) { return high << 16U | low; }, Kind::move);
    add("selp", [](Word a, Word b, bool first) { return first ? a : b; });
    add("and.pred", [](bool a, bool b) { return a && b; });
    add("or.pred", [](bool a, bool b) { return a || b; });
    add("xor.pred", [](bool a, bool b) { return a != b; });
    add("not.pred", [](bool a) { return !a; });
  }

  template <class T>
  void add_bits(const std::string& width) {
    const std::string type = ".b" + width;
    add("and" + type, [](T a, T b) { return a & b; });
    add("or" + type, [](T a, T b) { return a | b; });
    add("xor" + type, [](T a, T b) { return a ^ b; });
    add("not" + type, [](T a) { return ~a; });
    add("shl" + type, [](T a, uint32_t by) { return by < 8 * sizeof(T) ? Word{a} << by : 0; });
    add("setp.eq" + type, [](T a, T b) { return a == b; });
    add("setp.ne" + type, [](T a, T b) { return a != b; });
    add("popc" + type, [](T a) { return std::popcount(a); }, Kind::slow);
    add("clz" + type, [](T a) { return std::countl_zero(a); }, Kind::slow);
  }

  template <class T>
  void add_comparisons(const std::string& type, Kind kind) {
    add("setp.eq." + type, [](T a, T b) { return a == b; }, kind);
    add("setp.ne." + type, [](T a, T b) { return a < b || a > b; }, kind);
    add("setp.lt." + type, [](T a, T b) { return a < b; }, kind);
    add("setp.le." + type, [](T a, T b) { return a <= b; }, kind);
    add("setp.gt." + type, [](T a, T b) { return a > b; }, kind);
    add("setp.ge." + type, [](T a, T b) { return a >= b; }, kind);
  }

  template <class T, class Wide>
  void add_integers(const std::string& type) {
    constexpr uint32_t bits = 8 * sizeof(T);
    add("add." + type, [](T a, T b) { return a + b; });
    add("sub." + type, [](T a, T b) { return a - b; });
    add("neg." + type, [](T a) { return -a; });
    add("abs." + type, [](T a) { return a > 0 ? a : -a; });
    add("min." + type, [](T a, T b) { return std::min(a, b); });
    add("max." + type, [](T a, T b) { return std::max(a, b); });
    add("mul.lo." + type, [](T a, T b) { return a * b; });
    add("mul.hi." + type, [](T a, T b) { return static_cast<T>(Wide{a} * b >> bits); });
    add("mul.wide." + type, [](T a, T b) { return Wide{a} * b; });
    add("mad.lo." + type, [](T a, T b, T c) { return a * b + c; });
    add("mad.wide." + type, [](T a, T b, Wide c) { return Wide{a} * b + c; });
    add("div." + type, [](T a, T b) { return b == 0 ? Wide{} - 1 : Wide{a} / b; }, Kind::slow);
    add("rem." + type, [](T a, T b) { return b == 0 ? Wide{} - 1 : Wide{a} % b; }, Kind::slow);
    add("shr." + type,
        [](T a, uint32_t by) { return static_cast<T>(Wide{a} >> std::min(by, uint32_t{bits})); });
    add_comparisons<T>(type, Kind::integer);
    add("cvt.rn.f32." + type, [](T a) { return static_cast<float>(a); }, Kind::slow);
    add("cvt.rn.f64." + type, [](T a) { return static_cast<double>(a); }, Kind::fp64);
    add("cvt.rzi." + type + ".f32", [](float a) { return saturated<T>(a); }, Kind::slow);
    add("cvt.rzi." + type + ".f64", [](double a) { return saturated<T>(a); }, Kind::fp64);
    // A narrower target ignores the upper bits, so these only have to extend their source.
    for (const std::string to : {"cvt.s16.", "cvt.u16.", "cvt.s32.", "cvt.u32.", "cvt.s64.", "cvt.u64."}) {
      add(to + type, [](T a) { return a; }, Kind::move);
      add(to + "s8", [](int8_t a) { return a; }, Kind::move);
      add(to + "u8", [](uint8_t a) { return a; }, Kind::move);
    }
  }

  template <class T>
  void add_reals(const std::string& type, Kind kind) {
    // Without a rounding mode, the assembler is free to fuse a product with a sum. The interpreter never
    // does.
    for (const std::string& rounded : {"." + type, ".rn." + type}) {
      add("add" + rounded, [](T a, T b) { return a + b; }, kind);
      add("sub" + rounded, [](T a, T b) { return a - b; }, kind);
      add("mul" + rounded, [](T a, T b) { return a * b; }, kind);
    }
    const Kind slow = kind == Kind::fp32 ? Kind::slow : kind;
    add("fma.rn." + type, [](T a, T b, T c) { return std::fma(a, b, c); }, kind);
    add("div.rn." + type, [](T a, T b) { return a / b; }, slow);
    add("rcp.rn." + type, [](T a) { return 1 / a; }, slow);
    add("sqrt.rn." + type, [](T a) { return std::sqrt(a); }, slow);
    add("neg." + type, [](T a) { return -a; }, kind);
    add("abs." + type, [](T a) { return std::fabs(a); }, kind);
    // A NaN gives way to the other operand, and −0 is less than +0.
    add(
        "min." + type, [](T a, T b) { return a < b || std::isnan(b) || (a == b && std::signbit(a)) ? a : b; },
        kind);
    add(
        "max." + type, [](T a, T b) { return a > b || std::isnan(b) || (a == b && std::signbit(b)) ? a : b; },
        kind);
    add("cvt.rpi." + type + "." + type, [](T a) { return std::ceil(a); }, slow);
    add("cvt.rmi." + type + "." + type, [](T a) { return std::floor(a); }, slow);
    add_comparisons<T>(type, kind);
    // These also hold if an operand is a NaN.
    add("setp.equ." + type, [](T a, T b) { return !std::islessgreater(a, b); }, kind);
    add("setp.neu." + type, [](T a, T b) { return a != b; }, kind);
    add("setp.ltu." + type, [](T a, T b) { return !std::isgreaterequal(a, b); }, kind);
    add("setp.leu." + type, [](T a, T b) { return !std::isgreater(a, b); }, kind);
    add("setp.gtu." + type, [](T a, T b) { return !std::islessequal(a, b); }, kind);
    add("setp.geu." + type, [](T a, T b) { return !std::isless(a, b); }, kind);
  }

  void add_bit_fields() {
    const auto reversed = [](uint32_t a) {
      a = __builtin_bswap32(a);
      a = (a & 0x0F0F0F0FU) << 4U | (a >> 4U & 0x0F0F0F0FU);
      a = (a & 0x33333333U) << 2U | (a >> 2U & 0x33333333U);
      return (a & 0x55555555U) << 1U | (a >> 1U & 0x55555555U);
    };
    add("brev.b32", reversed, Kind::slow);
    add("bfind.shiftamt.u32", [](uint32_t a) { return a == 0 ? -1 : std::countl_zero(a); }, Kind::slow);
    add("shf.l.wrap.b32",
        [](uint32_t low, Word high, uint32_t by) { return (high << 32U | low) << by % 32 >> 32U; });
    add("prmt.b32", [](uint32_t low, Word high, uint32_t choices) {
      uint32_t result = 0;
      for (int n = 0; n < 4; ++n, choices >>= 4U) {
        const auto byte = static_cast<int8_t>((high << 32U | low) >> 8 * (choices & 7U));
        // The highest bit of a choice asks for the byte's sign.
        result |= uint32_t{static_cast<uint8_t>((choices & 8U) != 0 ? byte >> 7 : byte)} << 8 * n;
      }
      return result;
    });
    add("bfe.u32", [](uint32_t a, uint8_t first, uint8_t length) {
      return Word{a} >> std::min<int>(first, 32) & ((Word{1} << std::min<int>(length, 32)) - 1);
    });
    add("bfi.b32", [](Word field, uint32_t into, uint8_t first, uint8_t length) {
      const int shift = std::min<int>(first, 32);
      const Word mask = ((Word{1} << std::min<int>(length, 32)) - 1) << shift;
      return (into & ~mask) | (field << shift & mask);
    });
  }

  template <Space Of>
  void add_window(const std::string& name) {
    add("cvta." + name + ".u64", [](Word a) { return a + window_of(Of); }, Kind::move);
    add("cvta.to." + name + ".u64", [](Word a) { return a - window_of(Of); }, Kind::move);
  }

  void add_addresses() {
    add_window<Space::global>("global");
    add_window<Space::shared>("shared");
    add_window<Space::local>("local");
    add_window<Space::param>("param");
  }
};

}  // namespace

const Definition& definition_of(const std::string& opcode) {
  static const Definitions definitions;
  const auto found = definitions.find(opcode);
  if (found == definitions.end()) throw Fault("the instruction is unknown");
  return found->second;
}

}  // namespace trimpack::ptx
