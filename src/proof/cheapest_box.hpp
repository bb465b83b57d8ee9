// The lower bound of a load of any size: branch and bound over the three extents of its bounding box.
#pragma once

#include <span>

#include "model/instance.hpp"

namespace trimpack::proof {

/// Returns the least that the extents and the height of the centre of gravity can cost together. `counts` has
/// the pieces of each kind, and those must fit the hold.
double cheapest_box(const Instance& instance, std::span<const int> counts);

}  // namespace trimpack::proof
