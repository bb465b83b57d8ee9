#pragma once

#include "kernels/random.hpp"
#include "model/instance.hpp"

namespace trimpack::starts {

using kernels::Random;

/// The tastes of a construction, after the VCS evaluation: volume, contact and small losses. The search
/// breeds these, so that nobody has to tune them.
struct Recipe {
  /// The space whose corner is nearest to a corner of the frame is filled next. These weigh the axes.
  Vec3 pace{1, 1, 1};
  std::array<bool, 3> both_ends{true, true, true};

  // A move scores volume · contact^contact_power · (1 − loss)^loss_power / pieces^crowd_power.
  double contact_power = 4;
  double loss_power = 1;
  double crowd_power = 0.2;
  double level_bonus =
      0.2;                 ///< Under gravity, for ending level with a neighbour, which widens the next floor.
  double heavy_first = 0;  ///< A power of the density: dense pieces early keep the centre of gravity low.
  double looseness = 0;    ///< Of the loosest block that is used.

  // Where not everything fits, pieces worth less for the room and payload they take are put off.
  double mass_price = 0;  ///< From 0, only room counts, to 1, only payload counts.
  double thrift = 8;      ///< How hard they are put off.

  std::vector<double> favour;  ///< A factor on the volume of each kind.

  explicit Recipe(const Instance& instance);
  void mutate(Random& random);
  /// The defaults, with only this recipe's choice of cargo: what else helps one greedy run is mostly luck.
  [[nodiscard]] Recipe plain(const Instance& instance) const;
};

/// What a construction is to load, and into what.
struct Goal {
  Box frame;
  std::vector<int> counts;  ///< Per kind, with the fixed cargo.
};

/// Everything, into the whole hold.
Goal whole_load(const Instance& instance);

/// The recipe's factor on each kind, for this goal.
std::vector<double> appetites(const Instance& instance, const Recipe& recipe, const Goal& goal);

}  // namespace trimpack::starts
