// How far down the queue of cargo each hold may reach. A short reach keeps groups together, and a long one
// fills the holds better.
#pragma once

#include "kernels/random.hpp"
#include "shipment/model/incumbent.hpp"

namespace trimpack::shipment {

struct Reach {
  /// With so many holds of cargo, and pieces from anywhere to fill its gaps, a hold has all the choice that
  /// it needs.
  static constexpr double full = 3;

  double holds = full;   ///< How many holds of cargo are offered to each.
  double steepness = 0;  ///< The prices halve so many times from the front of the offer to its end.

  [[nodiscard]] bool keeps_groups() const { return holds < full; }
};

/// Finds the shortest reach that still gives shipments as cheap as the best, by bisection. Its steps never
/// vanish, since each shipment has its own luck.
class ReachFinder {
 public:
  explicit ReachFinder(const ShipmentModel& model) : model_(model) {}

  Reach draw(const Incumbent& best, kernels::Random& random);
  /// Learns from the shipment that the last reach has given.
  void learn(const Rank& rank);

 private:
  const ShipmentModel& model_;
  const ReachTuning& tuning_ = model_.tuning.reach;
  Rank aim_;
  double length_ = 0;  ///< It runs from 0 for the shortest reach to 1 for nearly the full one.
  double step_ = 0;
  bool is_on_trial_ = false;
};

}  // namespace trimpack::shipment
