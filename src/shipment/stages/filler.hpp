// Has the engine build many loads side by side, each from the pieces that are offered to it.
#pragma once

#include "hold/jostle/patches.hpp"
#include "shipment/stages/load_pool.hpp"
#include "shipment/stages/single.hpp"

namespace trimpack::shipment {

struct Request {
  int type = 0;
  /// Each kind has at most one bid. Where codes are segregated, or there are too many bids, the earlier one
  /// stays.
  std::vector<Bid> bids;
  /// A load of the same type to go on from. Without one, the load is built anew.
  const PackedHold* start = nullptr;
  double payload = infinity;  ///< A limit on the load's mass, if that is less than its type's.
  /// If this is given, the load keeps to so much of the hold, from its far end, and is not balanced.
  std::optional<double> length;
};

/// The stages of one loop share a filler.
struct Filler {
  const ShipmentModel& model;
  Backends backend;               ///< The one back end of that loop.
  LoadPool* load_pool = nullptr;  ///< If there is a pool, it gets each load that is built.

  /// Returns a load for each request, which may be empty. With no work, each is one greedy construction. If
  /// there is a jostler, it has a turn at the loads once they are built. A bundle that must stay together is
  /// loaded completely or not at all, and a bid for any of its pieces stands for all of them.
  std::vector<PackedHold> fill(Round& round, std::vector<Request> requests, double work_each,
                               stages::PatchJostler* jostler = nullptr) const;
};

/// Returns the bids for loading all of some pieces.
std::vector<Bid> bids_for(const ShipmentModel& model, const Contents& contents);

/// Returns about the work that it takes to build so many pieces into a load once.
inline double work_to_build(double pieces) { return 1200 * (pieces + 1); }

}  // namespace trimpack::shipment
