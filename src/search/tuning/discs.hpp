// The tuning of the stages that nest standing cylinders.
#pragma once

#include <cstddef>

namespace trimpack {

/// The stage `rows`, which builds nests on the host.
struct RowTuning {
  /// If all the cargo is discs, the stage has this share, since no load of bounding boxes comes near a nest.
  double share = 6;
  /// Up to so many towers, each gets the places that its own radius allows.
  std::size_t most_exact_towers = 300;
  /// In a larger nest, towers share their places with those that are wider by up to this share.
  double coarseness = 0.02;
  /// Fewer equal towers than this gain nothing by standing in rows.
  std::size_t fewest_for_rows = 4;
  /// A tower looks at so many kinds for each storey, so that stacking stays linear in the pieces.
  int most_kinds_for_a_storey = 64;
  /// Towers that find no place are restacked lower so many times, which fills the room under a contour.
  int most_restackings = 4;
  /// A first frame takes the discs to cover this share of the floor.
  double usual_cover = 0.8;
  /// Placing one tower counts this much work.
  int work_for_a_tower = 6000;
};

/// The stage `nest`, which hops from one local optimum of the towers' places to the next.
struct NestTuning {
  /// Its share is that of `rows` times this, since building gives all that it can within a few rounds.
  double share = 10;
  /// Only so many towers move, those nearest to the door, since a descent takes time with their square.
  std::size_t most_mobile = 120;
  /// A chain starts anew after so many hops without a gain, for each of its towers.
  double patience = 2;
  /// This share of the chains begins with the towers anywhere, and the others at the best nest.
  double scatterings = 0.5;
  /// A chain on the cores makes so many hops at once, so that few cores wait for the slowest descent.
  int hops_in_a_batch = 4;
  /// A shaking moves each tower by at least this share of its radius, to leave the present optimum.
  double least_shake = 0.4;
  /// It moves it by at most this share, since more is as good as a new start.
  double most_shake = 1;
  /// This share of the hops of unequal towers swaps two.
  double swaps = 0.7;
  /// This share of the other hops moves a tower into a hole.
  double jumps = 0.5;
  /// A tower is swapped with one of so many that are next to it in size.
  int neighbours_in_size = 6;
  /// A hole is the roomiest of so many places, drawn at random.
  int tries_for_a_hole = 30;
  /// A descent begins with this stride, in mean diameters.
  double first_stride = 2;
  /// It ends with this stride, which is long enough to close the last gaps in a few steps.
  double last_stride = 64;
  /// It ends at a step of this length, which gains its square over the stride.
  double step_tolerance = 0.01;
  /// One step of a descent counts this much work for each tower.
  int work_for_a_step = 400;
  /// A start of `multistart` makes so many hops for each tower.
  double hops_of_a_restart = 0.5;
};

}  // namespace trimpack
