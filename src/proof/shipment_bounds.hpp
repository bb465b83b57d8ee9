// Lower bounds on the cost and on the splits of a shipment.
#pragma once

#include <mutex>

#include "shipment/model/packed_hold.hpp"

namespace trimpack::shipment {

class Bounds {
 public:
  explicit Bounds(const ShipmentModel& model);

  /// No shipment costs less that loads the same pieces among those with no penalty. Penalties for pieces that
  /// fit no type are not in it.
  [[nodiscard]] double cost(const Leftovers& leftovers) const;
  /// Returns the fewest splits that a shipment can have which loads everything.
  [[nodiscard]] int splits() const { return splits_; }

 private:
  /// Returns the bound for the pieces that fly so many legs, or for all pieces with 0.
  [[nodiscard]] double cost_of_part(const Leftovers& leftovers, int legs) const;
  [[nodiscard]] double cost_of_parts(const Leftovers& leftovers) const;

  const ShipmentModel& model_;
  /// A cost for each kind, such that the pieces of a load never add up to more than its hold costs.
  std::vector<double> least_cost_shares_;
  int splits_ = 0;
  // Where no piece without a penalty is left, the bound is always the same.
  mutable std::once_flag is_solved_;
  mutable double usual_cost_ = 0;
};

}  // namespace trimpack::shipment
