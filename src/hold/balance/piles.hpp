// A pile is a part of a load that has a rectangle of the floor to itself. Nothing else is above or under it,
// so it stands wherever it is put as a whole.
#pragma once

#include "model/instance.hpp"

namespace trimpack::balance {

struct Pile {
  Box outline;  ///< Its rectangle, with the clearance between pieces, from the floor to the ceiling.
  std::vector<int> pieces;
};

/// Divides a load into as many piles as it can.
std::vector<Pile> piles_of(const Instance& instance, const Layout& layout);

}  // namespace trimpack::balance
