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

/// Tries so many random swaps, and keeps those that mend a breach or cost no more.
void descend(const AnnealTuning& tuning, Stowage& stowage, int steps, kernels::Random& random);

/// Makes swaps that even out the two sides, and that cost nothing and break no limit. Of equally even
/// stowages, it prefers a better trim.
void even_out(const AnnealTuning& tuning, Stowage& stowage, kernels::Random& random);

/// Mends breaches, and then moves ULDs until one has the headroom that is wanted, or the steps are used up.
void make_headroom(const AnnealTuning& tuning, Stowage& stowage, int number, double wanted, int steps,
                   kernels::Random& random);

}  // namespace trimpack::flight
