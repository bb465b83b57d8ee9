// The rules of orders: limits on an item in each hold, and groups that are loaded completely or not at all.
#pragma once

#include "shipment/model/packed_hold.hpp"

namespace trimpack::shipment {

/// Returns a label for each item. Items with different labels cannot take each other's place in a shipment.
/// Of the model, only the problem and its groups have to be there.
std::vector<int> labels_for_orders(const ShipmentModel& model);

/// Returns the most pieces of each kind that the items' own limits allow in one hold of a type.
std::vector<int> most_of_each_kind(const Instance& instance, const HoldType& type);

/// Lists the model's bundles, and bars each from the types that could never load it.
void make_bundles(ShipmentModel& model);

/// Returns the bundles that have any of these pieces, in order.
std::vector<int> bundles_in(const ShipmentModel& model, const Contents& contents);

/// Returns whether some pieces include all those of a bundle.
bool has_all_of(const Bundle& bundle, const Contents& contents);

/// Returns the pieces without those of the bundles that they have only a part of.
Contents without_broken_bundles(const ShipmentModel& model, Contents contents);

/// Returns whether some pieces include only a part of a bundle.
bool has_broken_bundle(const ShipmentModel& model, const Contents& contents);

/// Returns the load, or an empty one if it has only a part of a bundle that must stay together.
PackedHold unless_broken(const ShipmentModel& model, PackedHold load);

/// Returns why no type takes a piece of this kind.
std::string why_it_fits_no_type(const ShipmentModel& model, int kind);

/// Returns why a bundle was left, and names its items.
std::string reason_left(const ShipmentModel& model, const Bundle& bundle, bool ran_out_of_time);

}  // namespace trimpack::shipment
