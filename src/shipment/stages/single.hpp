// One load of a shipment in the hands of the search for a single hold.
#pragma once

#include "backend/dispatcher.hpp"
#include "shipment/model/packed_hold.hpp"
#include "trimpack/solve.hpp"

namespace trimpack::shipment {

/// Pieces that a load may take, and what each is worth to it.
struct Bid {
  int kind = 0;
  int count = 0;
  double price = 0;
};

/// Gives a built load its verified plan. It loses the pieces that keep it from its balance window, or that
/// fitted only by rounding, and all of them if the verifier has any other objection.
PackedHold verified(const ShipmentModel& model, PackedHold load);
/// Does the same for a layout of some pieces in a type of hold.
PackedHold verified(const ShipmentModel& model, int type, Layout layout);

/// Rearranges a verified load for its balance, and slides it to a local optimum. It keeps all its pieces.
PackedHold slid(const ShipmentModel& model, const PackedHold& load, Backend& backend, const Stop& stop);

/// The best plan that a whole search finds for the pieces of a verified load. Of the options, the time, the
/// starts, the seed and the threads count.
PackedHold compacted(const ShipmentModel& model, const PackedHold& load, const Options& options,
                     Backends backends, const Stop& stop);

/// Returns the best plan that a whole search finds for loading as much as possible of some pieces.
PackedHold filled_by_search(const ShipmentModel& model, int type, double payload, std::span<const Bid> bids,
                            const Options& options, Backends backends, const Stop& stop);

Layout layout_of(const ShipmentModel& model, const PackedHold& load);
/// What a job can put back of a load.
PlacedBlocks blocks_of(const ShipmentModel& model, const PackedHold& load);

/// Makes a load from a plan whose ids are the numbers of the kinds.
PackedHold load_from(int type, Plan plan);

}  // namespace trimpack::shipment
