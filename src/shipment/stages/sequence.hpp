// Fills one hold after another.
#pragma once

#include "shipment/stages/filler.hpp"

namespace trimpack::shipment {

/// Returns, for each kind, what a piece costs to carry, with a little more for large ones, which are harder
/// to place last.
std::vector<double> usual_prices(const ShipmentModel& model);

/// Whether there are so few holds, or so little payload, that cargo will be left, and it matters which.
bool is_overbooked(const ShipmentModel& model);

/// How many holds of cargo are offered to each, where groups need not be kept together.
inline constexpr double full_reach = 3;

/// Adds loads of what a shipment has left, for as long as any pays. The dearest pieces are offered first.
void complete(Shipment& shipment, const std::vector<double>& prices, double work_each, const Filler& filler,
              Round& round, double reach = full_reach);

/// Moves loads into cheaper types that take all their pieces, and drops those that do not pay.
void cheapen(Shipment& shipment, const Filler& filler, Round& round);

}  // namespace trimpack::shipment
