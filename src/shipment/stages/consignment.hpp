// A shipment that bundles are put into and taken out of, each over as many loads as it takes.
#pragma once

#include "shipment/flight/deck.hpp"
#include "shipment/stages/filler.hpp"

namespace trimpack::shipment {

class Consignment {
 public:
  Consignment(const Filler& filler, Shipment loads, Random& random);

  [[nodiscard]] const Leftovers& leftovers() const { return leftovers_; }
  /// Returns the loads, each with its position if they fly.
  [[nodiscard]] Shipment shipment() const;
  /// Returns the share of a bundle that is loaded, by the room that its pieces take.
  [[nodiscard]] double loaded_share(int bundle) const;

  /// Builds the loads again without these bundles, which are sorted. That may cost them other pieces too.
  void take_out(std::span<const int> bundles, Round& round);
  /// Offers what is left of some kinds to the emptiest loads, and then to new holds.
  void pour(std::span<const int> kinds, Round& round);
  /// Offers the pieces that are in no bundle.
  void pour_loose_pieces(Round& round);
  /// Takes out bundles that are loaded in part, until there is none. If it may complete them, it first offers
  /// the room of the least complete to the others.
  void mend(bool may_complete, Round& round);

 private:
  /// Returns the bundles that are loaded in part, the least complete first.
  [[nodiscard]] std::vector<int> broken_bundles() const;
  [[nodiscard]] std::vector<Bid> bids_for_leftovers(std::span<const int> kinds) const;
  [[nodiscard]] double work_for(const Request& request) const;
  void top_up(PackedHold& load, std::span<const int> kinds, Round& round);
  bool add_hold(std::span<const int> kinds, Round& round);

  const Filler* filler_;
  const ShipmentModel* model_;
  Shipment loads_;
  Leftovers leftovers_;
  Deck deck_;
};

/// Chooses a little more cargo than a shipment has, in whole bundles, and mostly that which is worth most for
/// its room. Returns the other kinds.
std::vector<int> kinds_to_leave(const ShipmentModel& model, const Shipment& shipment, Random& random);

/// Returns whether a shipment has some pieces of a bundle and leaves others.
bool has_broken_bundles(const ShipmentModel& model, const Shipment& shipment);

}  // namespace trimpack::shipment
