// Bounds for one hold that need no search. `counts` has the pieces of each kind.
#pragma once

#include <span>

#include "model/instance.hpp"

namespace trimpack {

/// The extents that minimize Σ weight·extent while they hold the volume and lie between `least` and `most`.
Point ideal_extents(int dims, double volume, const Point& weight, const Point& least, const Point& most);

/// No pose of the thickest piece is thinner than this, axis by axis.
Point least_extents(const Instance& instance, std::span<const int> counts);

/// No valid layout of these pieces has a smaller objective, since they have a volume.
double volume_bound(const Instance& instance, std::span<const int> counts);
/// Returns a tighter bound for a load, which takes a few milliseconds.
double objective_bound(const Instance& instance, std::span<const int> counts);

/// No valid layout loads more value.
double value_bound(const Instance& instance);

}  // namespace trimpack
