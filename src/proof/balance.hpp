// Lower bounds on the balance term of the objective. `counts` has the pieces of each kind.
#pragma once

#include <span>

#include "model/instance.hpp"

namespace trimpack::proof {

/// The balance term that remains even if every piece lies against the hard wall nearest to the target.
double balance_bound(const Instance& instance, std::span<const int> counts, int axis);

/// The balance term of a load's height. A narrow load cannot be low: at best its pieces settle like liquids,
/// with the densest at the bottom.
class HeightCost {
 public:
  HeightCost(const Instance& instance, std::span<const int> counts);

  /// Returns the least term of a load whose masses, each times its height above the floor, add up to this.
  [[nodiscard]] double at_moment(double moment) const;
  /// Returns the least term of a load that covers no more than this area, with its clearance.
  [[nodiscard]] double on_area(double area) const;

 private:
  /// The moment is a sum over layers. A layer has all pieces of some density or more, and counts with the
  /// step from that density to the next. It is no lower than a liquid, nor than its pieces on the floor.
  struct Split {
    double area = 0;       ///< On a larger area than this, the next layer is higher as pieces.
    double as_pieces = 0;  ///< The moment of the layers before it.
    double as_liquid = 0;  ///< The moment of the others, times the area.
  };

  double least_;
  double mass_ = 0;
  double stiffness_ = 0;
  double target_ = 0;  ///< The height of the target above the floor.
  std::vector<Split> splits_;
};

}  // namespace trimpack::proof
