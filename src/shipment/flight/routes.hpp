// The positions of a flight's loads, and the searches for them as parts of a round.
#pragma once

#include "shipment/flight/stowage.hpp"
#include "shipment/stages/filler.hpp"

namespace trimpack::shipment {

/// Returns the stowage of loads that have their routes.
flight::Stowage stowage_of(const ShipmentModel& model, const Shipment& shipment);
void take_routes(const flight::Stowage& stowage, Shipment& shipment);

/// What their trim and moves cost. Nothing, if it is no flight.
double flight_cost(const ShipmentModel& model, const Shipment& shipment);

/// Returns enough steps to try each ULD on each of its positions some tens of times.
int usual_steps(const StowageTuning& tuning, const flight::Stowage& stowage);
void anneal_in(Round& round, flight::Stowage& stowage, int steps);
/// Places the ULDs by Cbc, if the flight is small enough. Returns whether the result is proven to be the
/// best.
bool branch_in(Round& round, flight::Stowage& stowage, int most_nodes);

/// The limit that keeps one more ULD, with a piece of this kind, off the flight. Empty if there is none.
std::string obstacle_to(const ShipmentModel& model, flight::Stowage& stowage, int kind);

}  // namespace trimpack::shipment
