// The stages of the search for a shipment. docs/shipments.md says what each is for.
#pragma once

#include "search/stage.hpp"
#include "shipment/model/incumbent.hpp"
#include "shipment/stages/filler.hpp"

namespace trimpack::shipment {

class Findings;

using ShipmentStage = Stage<Incumbent, std::optional<Shipment>>;

/// Whether holds take so few pieces that it matters more which go together than how.
inline bool has_small_loads(const ShipmentModel& model, const Shipment& shipment) {
  return pieces_in_a_load(shipment) <= model.tuning.shipment_shares.small_load && !model.has_large_type();
}
/// Whether a linear program with a row for each kind is solved in less than a round.
inline bool has_few_kinds(const ShipmentModel& model) {
  return model.commodities.size() <= model.tuning.shipment_shares.few_kinds && !model.has_large_type();
}

std::unique_ptr<ShipmentStage> make_sequence(const Filler& filler);
std::unique_ptr<ShipmentStage> make_columns(const Filler& filler);
/// Whenever the caller puts a shipment into `fresh`, the stage takes it as a fresh start if it costs no more
/// than the best.
std::unique_ptr<ShipmentStage> make_swaps(const Filler& filler, Shipment& fresh);
std::unique_ptr<ShipmentStage> make_regroup(const Filler& filler);
std::unique_ptr<ShipmentStage> make_together(const Filler& filler, Findings& findings);
std::unique_ptr<ShipmentStage> make_consign(const Filler& filler);
std::unique_ptr<ShipmentStage> make_level(const Filler& filler);
std::unique_ptr<ShipmentStage> make_positions(const Filler& filler);
std::unique_ptr<ShipmentStage> make_ballast(const Filler& filler);
/// Makes the stage of `multistart`, each round of which is a short search from nothing.
std::unique_ptr<ShipmentStage> make_restart(const Filler& filler);

}  // namespace trimpack::shipment
