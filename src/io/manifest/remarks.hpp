// Rules that are given in words, such as "All cases: do not stack!".
#pragma once

#include <string_view>

#include "trimpack/problem.hpp"

namespace trimpack::io {

struct RemarkedRules {
  bool is_not_stackable = false;
  bool stays_upright = false;
  bool keeps_its_turn = false;
  bool is_floor_only = false;
  bool is_fragile = false;
  /// The remark speaks of a rule, but not in a way that is understood.
  bool is_unclear = false;

  [[nodiscard]] bool any() const {
    return is_not_stackable || stays_upright || keeps_its_turn || is_floor_only || is_fragile;
  }
  [[nodiscard]] RemarkedRules with(const RemarkedRules& more) const {
    return {is_not_stackable || more.is_not_stackable,
            stays_upright || more.stays_upright,
            keeps_its_turn || more.keeps_its_turn,
            is_floor_only || more.is_floor_only,
            is_fragile || more.is_fragile,
            is_unclear || more.is_unclear};
  }
  /// Makes an item keep these rules too.
  void restrict(Item& item) const;
};

/// Reads a remark that is about any cargo at all. One that singles out some, as "Case 3: do not stack" does,
/// is unclear.
RemarkedRules rules_in(std::string_view remark);

}  // namespace trimpack::io
