// Has the engine build many loads side by side, each from the pieces that are offered to it.
#pragma once

#include "search/stage.hpp"
#include "shipment/stages/load_pool.hpp"
#include "shipment/stages/single.hpp"

namespace trimpack::shipment {

using kernels::Random;

struct Request {
  int type = 0;
  /// Each kind once. Where codes are segregated, or there are too many, the earlier bid stays.
  std::vector<Bid> bids;
  const PackedHold* start = nullptr;  ///< Of the same type. Without one, the load is built anew.
  double payload = infinity;          ///< If less than its type's.
};

/// What a stage works with in one round.
struct Turn {
  const ShipmentModel& model;
  stages::Round& round;
  Backends backend;  ///< The round's own.
  Random& random;
  LoadPool* load_pool = nullptr;  ///< Gets each load that is built, if there is one.

  /// One for each request, which may be empty. With no work, each is one greedy construction.
  std::vector<PackedHold> fill(std::vector<Request> requests, double work_each);
};

/// For loading all of some pieces.
std::vector<Bid> bids_for(const ShipmentModel& model, const Contents& contents);

/// About what building so many pieces into a load once costs.
inline double work_to_build(double pieces) { return 1200 * (pieces + 1); }

}  // namespace trimpack::shipment
