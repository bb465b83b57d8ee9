// Pieces of one kind can trade places between loads with no load being built again.
#pragma once

#include "kernels/random.hpp"
#include "shipment/model/packed_hold.hpp"

namespace trimpack::shipment {

/// Makes one pass of such trades. They move small parts of groups to their other parts, and bring no group
/// into a load that it was not in. The items must have been dealt out.
void trade_twins(const ShipmentModel& model, Shipment& shipment, kernels::Random& random);

}  // namespace trimpack::shipment
