// A nest is towers of discs that stand on the floor, in each other's gaps, beside some other cargo.
#pragma once

#include "hold/discs/floor.hpp"
#include "kernels/random.hpp"
#include "model/objective.hpp"

namespace trimpack::discs {

struct Nest {
  /// The other cargo, with all that is already loaded. Nests that differ only in their towers share it.
  std::shared_ptr<const Layout> base;
  std::vector<Tower> towers;
  std::vector<Tower> left_over;  ///< The towers that have found no place, the best first.
};

/// How a nest is built.
struct Recipe {
  Vec3 frame{};  ///< The towers stay in a box of this size, in the far corner of the hold.
  double payload = infinity;
  /// The best towers go in first, until they would cover this share of the frame's floor.
  double first_cover = 1;
  double chance_of_rows = 1;  ///< The chance that equal towers try rows, besides the bottom-left rule.
  /// Towers go in by falling radius, after each radius has been changed by up to this share at random.
  double noise = 0;
};

/// Places as much of the offers as it can. Only the kinds that the stacker takes count.
Nest build_nest(const Stacker& stacker, std::shared_ptr<const Layout> base, std::vector<Offer> offers,
                const Recipe& recipe, kernels::Random& random);

/// Returns the pieces of a nest. It leaves out those that would overload a zone or the running load,
/// and all towers if they leave the load without a loading order.
Layout to_layout(const Stacker& stacker, const Nest& nest);

/// Returns how much of the hold's length the towers of a nest take, from its far end.
double length_of(const Instance& instance, const Nest& nest);

/// Returns the box of some size in the far corner of the hold.
Box far_corner(const Instance& instance, const Vec3& size);

/// Returns a load without those of its loose discs that stand in towers on the floor.
Layout without_towers(const Instance& instance, Layout layout);

}  // namespace trimpack::discs
