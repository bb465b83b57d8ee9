// How many ULDs of each type an aircraft has positions for, in the terms of a linear program.
#pragma once

#include "shipment/flight/airframe.hpp"

namespace trimpack::flight {

struct PositionSupply {
  PositionSupply() = default;
  explicit PositionSupply(const Airframe& airframe);

  /// A position that is taken for one type, which excludes some other use.
  struct Use {
    int type = 0;
    std::vector<int> conflicts;  ///< There is at most one use in each.
  };

  std::vector<int> own;  ///< For each type, how many positions it shares with no other type.
  std::vector<Use> uses;
  int conflicts = 0;
};

}  // namespace trimpack::flight
