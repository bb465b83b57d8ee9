// What each axle of a vehicle bears, at the start and after each stop that leaves cargo aboard.
#pragma once

#include "verify/cargo.hpp"

namespace trimpack::verifier {

struct Weighing {
  std::string when;           ///< This is "at the start", or as in "after stop 2".
  std::vector<double> loads;  ///< What each axle bears, from front to rear.
  double gross = 0;
};

/// Returns the weighings in the order of the trip. There are none without axles or without cargo. `items` has
/// the item of each placement.
std::vector<Weighing> weigh_axles(const Hold& hold, const std::vector<Placement>& placements,
                                  const std::vector<const Item*>& items);

}  // namespace trimpack::verifier
