// One register of a warp. All lanes mostly hold the same value, which is then kept and computed once.
#pragma once

#include <algorithm>
#include <bit>

#include "tests/gpu/ptx/program.hpp"

namespace trimpack::ptx {

inline constexpr Mask whole_warp = ~Mask{0};

template <class Visit>
void for_each_lane(Mask lanes, const Visit& visit) {
  for (; lanes != 0; lanes &= lanes - 1) visit(std::countr_zero(lanes));
}

/// The lanes whose value comes from memory that was never written. A kernel may move such a value around, and
/// a compiler may compute with it ahead of a test. Nothing may depend on it, and no result of it may be
/// stored.
struct Unwritten {
  Mask lanes = 0;
  Mask computed = 0;  ///< Those that are more than a copy.
};

class Register {
 public:
  using Lanes = std::array<Word, warp_size>;

  /// The values of lanes that differ are kept apart, so that the registers themselves fit a cache.
  explicit Register(Lanes& lanes) : lanes_(&lanes) {}

  [[nodiscard]] bool is_uniform_in(Mask lanes) const { return (lanes & ~uniform_) == 0; }
  [[nodiscard]] const Word& at(int lane) const {
    return (uniform_ >> lane & 1U) != 0 ? value_ : (*lanes_)[lane];
  }
  /// The values of all lanes.
  const Word* spread() {
    write_out(uniform_);
    return lanes_->data();
  }
  /// Those of the lanes in which a predicate holds.
  [[nodiscard]] Mask holding(Mask lanes) const {
    Mask found = (value_ & 1U) != 0 ? lanes & uniform_ : 0;
    for_each_lane(lanes & ~uniform_,
                  [&](int lane) { found |= static_cast<Mask>((*lanes_)[lane] & 1U) << lane; });
    return found;
  }

  void set(Mask lanes, Word value) {
    if (value != value_) {
      write_out(uniform_ & ~lanes);
      uniform_ = 0;
      value_ = value;
    }
    uniform_ |= lanes;
    written_out_ &= ~lanes;
  }
  void set(Mask lanes, const Lanes& values) {
    if (lanes == whole_warp) {
      *lanes_ = values;
    } else {
      for_each_lane(lanes, [&](int lane) { (*lanes_)[lane] = values[lane]; });
    }
    uniform_ &= ~lanes;
  }

  [[nodiscard]] Unwritten unwritten() const { return unwritten_; }
  void mark(Mask lanes, Unwritten unwritten) {
    unwritten_ = {(unwritten_.lanes & ~lanes) | (unwritten.lanes & lanes),
                  (unwritten_.computed & ~lanes) | (unwritten.computed & lanes)};
  }

 private:
  void write_out(Mask lanes) {
    const Mask missing = lanes & ~written_out_;
    if (missing == whole_warp) {
      lanes_->fill(value_);
    } else {
      for_each_lane(missing, [&](int lane) { (*lanes_)[lane] = value_; });
    }
    written_out_ |= lanes;
  }

  Word value_ = 0;
  Mask uniform_ = whole_warp;  ///< The lanes that hold `value_`.
  Mask written_out_ = 0;       ///< Those of them that have it in `lanes_` too.
  Unwritten unwritten_;
  Lanes* lanes_;
};

}  // namespace trimpack::ptx
