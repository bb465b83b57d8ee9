// Which blocks a construction reaches for first. The search breeds these, so that nobody has to tune them.
#pragma once

#include "kernels/random.hpp"
#include "model/instance.hpp"

namespace trimpack::blocks {

/// A block's appeal is the volume of its pieces, each with its kind's priority, over pieces^crowd_power.
struct Preferences {
  double crowd_power = 0.2;
  double heavy_first = 0;  ///< A power of the density: dense pieces early keep the centre of gravity low.
  double broad_first =
      0;  ///< A power of the pieces' bases: under gravity, what comes first has to carry the rest.
  double looseness = 0;  ///< The looseness of the loosest block that is used.

  // Where not everything fits, pieces worth less for the room and payload they take are put off.
  double mass_price = 0;  ///< From 0, only room counts, to 1, only payload counts.
  double thrift = 8;      ///< How hard they are put off.

  std::vector<double> favour;  ///< A factor on the priority of each kind.

  explicit Preferences(const Instance& instance);
  bool operator==(const Preferences&) const = default;

  void mutate(kernels::Random& random);
  /// The defaults, with only this choice of cargo: what else helps one greedy run is mostly luck.
  [[nodiscard]] Preferences plain(const Instance& instance) const;

  /// What each kind is worth for the room and the payload that it takes.
  [[nodiscard]] std::vector<double> yields(const Instance& instance) const;
  /// The pieces that are worth most, up to a full hold.
  struct Choice {
    /// A factor for each kind: 1 for the chosen pieces, and less for the others.
    std::vector<double> urgency;
    double volume = 0;
    double mass = 0;
    bool is_over_payload = false;  ///< The payload ran out before the room.
  };
  /// Makes that choice among so many pieces of each kind.
  [[nodiscard]] Choice choose(const Instance& instance, const std::vector<int>& counts) const;
  /// Returns the priority of each kind, if there are so many pieces of each.
  [[nodiscard]] std::vector<double> priorities(const Instance& instance,
                                               const std::vector<int>& counts) const;
};

/// Returns the numbers of the kinds, with the highest yield first.
std::vector<int> best_first(const std::vector<double>& yields);

/// A value times a random factor of up to 2 either way, within limits.
double rescaled(double value, double low, double high, kernels::Random& random);

}  // namespace trimpack::blocks
