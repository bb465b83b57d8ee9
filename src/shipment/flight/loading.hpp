// The ULDs of a flight, their positions and the cargo that they leave, kept in step while ULDs are rebuilt.
#pragma once

#include "kernels/random.hpp"
#include "shipment/flight/stowage.hpp"
#include "shipment/model/packed_hold.hpp"

namespace trimpack::shipment {

class Loading {
 public:
  /// The loads must have their routes.
  Loading(const ShipmentModel& model, Shipment loads);

  [[nodiscard]] int size() const { return stowage_.size(); }
  /// The loads are numbered as in the stowage.
  [[nodiscard]] const Shipment& loads() const { return loads_; }
  [[nodiscard]] const Leftovers& leftovers() const { return leftovers_; }
  [[nodiscard]] const flight::Stowage& stowage() const { return stowage_; }
  /// The caller may change positions, and nothing else.
  [[nodiscard]] flight::Stowage& stowage() { return stowage_; }
  /// Returns the most cargo that the limits on masses allow in a ULD where it is.
  [[nodiscard]] double payload_of(int number) const;
  /// Returns the loads with their routes.
  [[nodiscard]] Shipment shipment() const;

  /// Gives a ULD another load of its type, and returns the one that it had. An empty ULD stays aboard.
  PackedHold exchange(int number, PackedHold load);
  /// Adds an empty ULD as the last one, on a random free position. Returns false if there is none.
  bool add(int type, int legs, kernels::Random& random);
  /// Removes a ULD with its cargo, and gives its number to the last one.
  void remove(int number);

 private:
  const ShipmentModel* model_;
  Shipment loads_;
  flight::Stowage stowage_;
  Leftovers leftovers_;
};

}  // namespace trimpack::shipment
