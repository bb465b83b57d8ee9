// Loads are built of kinds, whatever group their pieces are in. This says whose they are.
#pragma once

#include "shipment/model/packed_hold.hpp"

namespace trimpack::shipment {

/// Gives every load its items, so that groups are in few holds. Each keeps those that it has, as far as it
/// still has their pieces.
void deal_items(const ShipmentModel& model, Shipment& shipment);

/// Gives the pieces of each kind to the loads in their order, from these items in theirs.
void deal_in_order(const ShipmentModel& model, std::span<const int> items, Shipment& shipment);

/// Returns the pieces of some items, by their kinds.
Contents kinds_of(const ShipmentModel& model, Contents items);

/// Returns the groups of a load's items, in order.
std::vector<int> groups_in(const ShipmentModel& model, const Contents& items);

/// How many more holds the groups are in than one each.
int splits_of(const ShipmentModel& model, const Shipment& shipment);

}  // namespace trimpack::shipment
