// What an aircraft still has room for, while its ULDs are being built. It keeps them on positions within all
// limits on mass, and moves them about to make room. Where there is no flight, it has room for anything.
#pragma once

#include "kernels/random.hpp"
#include "shipment/flight/stowage.hpp"
#include "shipment/model/packed_hold.hpp"

namespace trimpack::shipment {

/// The load as the aircraft sees it.
flight::Uld uld_of(const ShipmentModel& model, const PackedHold& load);

class Deck {
 public:
  /// The loads start where their routes say.
  Deck(const ShipmentModel& model, const Shipment& shipment, kernels::Random& random);

  /// The most cargo, or at least what is wanted, that it has found room for in one more hold of a type.
  /// Negative if it has found no position.
  double payload_for(int type, double wanted = infinity);
  /// Returns the most cargo that it has found room for in place of a load that is aboard.
  double payload_for(const PackedHold& aboard, double wanted);

  // These two return false, and keep the loads that are aboard, if they find no room.
  bool board(const PackedHold& load);
  bool replace(const PackedHold& aboard, const PackedHold& load);

  void unload(const PackedHold& aboard);
  /// Gives the loads that are aboard their positions, as a start for stowing them.
  void mark(Shipment& shipment) const;

 private:
  /// Loads of one type and mass can stand for each other. −1 if there is none from `first` on.
  [[nodiscard]] int find(const PackedHold& load, int first = 0) const;
  /// How much more it may then weigh, or −∞ if that leaves more in breach than `excess`.
  double make_room(int number, double wanted, double excess);

  const ShipmentModel* model_;
  std::optional<flight::Stowage> stowage_;
  kernels::Random random_;
};

}  // namespace trimpack::shipment
