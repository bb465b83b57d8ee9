// Compacts and balances each load of a shipment, as that of a single hold.
#pragma once

#include "backend/dispatcher.hpp"
#include "shipment/model/packed_hold.hpp"
#include "trimpack/solve.hpp"

namespace trimpack::shipment {

/// Returns the seconds of one core after which so many loads count as settled.
inline double seconds_to_finish(int pieces, std::size_t loads) {
  return 0.02 * static_cast<double>(loads) + 0.01 * pieces;
}

/// Gives the loads better plans, and those with the same contents the same. Returns what was done on other
/// back ends than those given.
Usage finish_loads(const ShipmentModel& model, std::span<Shipment> shipments, const Options& options,
                   Backends backends, const Stop& stop);

}  // namespace trimpack::shipment
