// From the search's shipments to the user's plans, and back.
#pragma once

#include "shipment/model/packed_hold.hpp"

namespace trimpack::shipment {

/// Its loads must be verified, and its items dealt out. They are listed by type, and the fullest first.
Plan to_plan(const ShipmentModel& model, const Shipment& shipment, bool ran_out_of_time = false);

/// Returns a plan that has only the loads, in their order.
Plan to_plan_of_loads(const ShipmentModel& model, const Shipment& shipment);

/// The plan must be a valid one. Its loads stay in their order.
Shipment to_shipment(const ShipmentModel& model, const Plan& plan);

/// Returns the penalties for the pieces that fit no type.
double certain_penalties(const ShipmentModel& model);

}  // namespace trimpack::shipment
