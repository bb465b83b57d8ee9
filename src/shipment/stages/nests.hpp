// Constructions see a standing cylinder as its bounding box. This gets more of those into a hold by nesting
// them.
#pragma once

#include "shipment/stages/filler.hpp"

namespace trimpack::shipment {

/// Returns whether a load has left any disc that it was offered, or any other piece that nesting may make
/// room for.
bool may_gain_by_nesting(const ShipmentModel& model, const Request& request, const PackedHold& load);

/// Returns the request for the other pieces, in the length that the discs leave them.
Request beside_the_discs(const ShipmentModel& model, const Request& request, Random& random);

/// Returns the best of a load, that load with its discs nested, and `others` with the discs nested before it.
PackedHold best_with_nests(const ShipmentModel& model, const Request& request, PackedHold load,
                           const PackedHold& others, Random& random);

}  // namespace trimpack::shipment
