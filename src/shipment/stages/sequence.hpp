// Fills one hold after another.
#pragma once

#include "shipment/stages/filler.hpp"
#include "shipment/stages/reach.hpp"

namespace trimpack::shipment {

/// Returns, for each kind, what a piece costs to carry, with a little more for large ones, which are harder
/// to place last.
std::vector<double> usual_prices(const ShipmentModel& model);

/// Whether there are so few holds, or so little payload, that cargo will be left, and it matters which.
bool is_overbooked(const ShipmentModel& model);

/// Adds loads of what a shipment has left, for as long as any pays. The dearest pieces are offered first, and
/// those without a price never. No new hold weighs more than `heaviest`, with its tare.
void complete(Shipment& shipment, const std::vector<double>& prices, double work_each, const Filler& filler,
              Round& round, const Reach& reach = {}, double heaviest = infinity);

/// Gives the loads their verified plans, and drops those of which nothing is left.
void verify_loads(const ShipmentModel& model, Shipment& shipment, Round& round);

/// Moves loads into cheaper types that take all their pieces, or into smaller ones of the same cost. Drops
/// those that do not pay.
void cheapen(Shipment& shipment, const Filler& filler, Round& round);

}  // namespace trimpack::shipment
