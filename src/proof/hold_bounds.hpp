#pragma once

#include "model/instance.hpp"

namespace trimpack {

/// The extents that minimize Σ weight·extent while they hold the volume and lie between `least` and `most`.
Point ideal_extents(int dims, double volume, const Point& weight, const Point& least, const Point& most);

/// No pose of the thickest piece is thinner than this, axis by axis. `counts` has the pieces of each kind.
Point least_extents(const Instance& instance, const std::vector<int>& counts);

/// No valid layout of these pieces has a smaller objective.
double objective_bound(const Instance& instance, const std::vector<int>& counts);

/// No valid layout loads more value.
double value_bound(const Instance& instance);

}  // namespace trimpack
