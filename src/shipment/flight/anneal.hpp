// Local searches over the positions of ULDs, by swaps.
#pragma once

#include "kernels/random.hpp"
#include "search/tuning/flight.hpp"
#include "shipment/flight/stowage.hpp"
#include "util/stop.hpp"

namespace trimpack::flight {

/// Simulated annealing, which may break limits on its way. Leaves the cheapest stowage that it has seen to
/// keep them all, or else the nearest to that. Of equal costs, it prefers fewer moves and then a better trim.
void anneal(const AnnealTuning& tuning, Stowage& stowage, int steps, kernels::Random& random,
            const Stop& stop);

/// Mends breaches, and then moves ULDs until one has the headroom that is wanted, or the steps are used up.
void make_headroom(const AnnealTuning& tuning, Stowage& stowage, int number, double wanted, int steps,
                   kernels::Random& random);

}  // namespace trimpack::flight
