// The positions of a few ULDs as a mixed integer program, for Cbc.
#pragma once

#include "shipment/flight/stowage.hpp"
#include "util/stop.hpp"

namespace trimpack::flight {

/// Past this, branching gets nowhere in the time in which annealing finds the optimum many times over.
bool suits_a_program(const Stowage& stowage);

/// Replaces it if one is found that keeps every limit and, if it does so too, costs less. Returns whether
/// none can be better.
bool place_exactly(Stowage& stowage, int most_nodes, const Stop& stop);

}  // namespace trimpack::flight
