// Lower bounds on the cost and on the splits of a shipment.
#pragma once

#include "shipment/loads.hpp"

namespace trimpack::shipment {

class Bounds {
 public:
  explicit Bounds(const Fleet& fleet);

  /// No shipment costs less that loads the same pieces among those with no penalty. Penalties for pieces that
  /// fit no type are not in it.
  [[nodiscard]] double cost(const Rest& rest) const;
  /// Of a shipment that loads everything.
  [[nodiscard]] int splits() const { return splits_; }

 private:
  const Fleet& fleet_;
  /// By kind. The pieces of a load never add up to more than its hold costs.
  std::vector<double> least_fares_;
  int splits_ = 0;
};

}  // namespace trimpack::shipment
