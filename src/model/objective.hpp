// The objective of a layout, and the ranking of plans.
#pragma once

#include "model/instance.hpp"

namespace trimpack {

/// The sums that the objective depends on. They can be kept up piece by piece.
struct Tally {
  /// Some of the pieces, and their moment along the hold.
  struct Part {
    int pieces = 0;
    double mass = 0;
    double moment = 0;
  };

  Tally();
  Tally(const Instance& instance, const Layout& layout);

  /// Adds `count` pieces that fill the range from `from` to `to` evenly.
  void add(const Instance& instance, const Kind& kind, const Pose& pose, int count, const double* from,
           const double* to);
  /// Moves the whole load along an axis.
  void shift(int axis, double way);

  /// Calls visit(stop, aboard) with what a vehicle has aboard on its way to each stop, from the last stop on.
  template <class Visit>
  void for_each_leg(const Visit& visit) const {
    Part aboard;
    for (int stop = 0; const Part& part : by_stop) {
      aboard = {aboard.pieces + part.pieces, aboard.mass + part.mass, aboard.moment + part.moment};
      if (part.pieces > 0) visit(stop, aboard);
      ++stop;
    }
  }

  [[nodiscard]] double extent(int axis) const { return pieces > 0 ? high[axis] - low[axis] : 0; }
  /// If nothing has any mass, this is the centre of the volume.
  [[nodiscard]] double center_of_gravity(int axis) const {
    return mass > 0 ? moment[axis] / mass : volume_moment[axis] / volume;
  }

  int pieces = 0;
  double mass = 0;
  double volume = 0;
  double value = 0;
  Point low{};
  Point high{};
  Point moment{};
  Point volume_moment{};
  std::vector<Part> by_stop;  ///< The pieces for each stop. Only a hold with axles has these sums.
};

double objective(const Instance& instance, const Tally& tally);

/// What one more unit of extent would cost this layout. Height also costs by raising the centre of gravity.
double marginal_extent_cost(const Instance& instance, const Tally& tally, int axis);

/// Where the centre of gravity may be taken by moving the load as a whole. With axles, that also depends on
/// how its stops lie, and it may be nowhere.
Interval balance_window(const Instance& instance, const Tally& tally, int axis);

/// The best place for the centre of gravity on one axis: the target, or as near as the window allows.
std::optional<double> balance_aim(const Instance& instance, const Tally& tally, int axis);

/// How far the centre of gravity lies outside its window, as a share of the hold, summed over the axes.
double window_excess(const Instance& instance, const Tally& tally);

/// The objective's square gives up ten centimetres of balance for one of extent, and the last small parcel
/// outranks any balance at all. So along and across the hold, on manifests too large to solve exactly and
/// with no window of their own, a load that is on target wins over one that is a little smaller or fuller.
bool prefers_trim(const Instance& instance, const Tally& tally, int axis);

/// How far such a load is off target, as a share of the hold. kernels/trim_penalty.hpp says what that costs.
double trim_offset(const Instance& instance, const Tally& tally, int axis);

/// The order of plans: more value, then a smaller objective, each with the trim penalty.
struct Rank {
  /// Both figures are rounded to this, so that the same sums in another order tie.
  static constexpr double resolution = 1e-10;

  double worth = -1;  ///< 2 for a complete load, else the share of the value that is loaded.
  double cost = infinity;

  Rank() = default;
  Rank(double worth, double cost) : worth(worth), cost(cost) {}
  Rank(const Instance& instance, const Tally& tally);

  [[nodiscard]] bool complete() const { return worth > 1; }
  /// Worse by a share, in whichever of the two figures the search is still working on.
  [[nodiscard]] Rank less(double share) const {
    return {complete() ? worth : (1 - share) * worth, cost + share * std::abs(cost)};
  }
  [[nodiscard]] bool better_than(const Rank& other) const {
    return worth != other.worth ? worth > other.worth : cost < other.cost;
  }
};

}  // namespace trimpack
