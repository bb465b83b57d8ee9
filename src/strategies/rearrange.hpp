// Moves that shift the centre of gravity of a load and leave its outline and its supports as they are.
// They balance a full hold, where the load cannot simply be pushed along.
#pragma once

#include "kernels/random.hpp"
#include "model/objective.hpp"

namespace trimpack::strategies {

/// Whether any part of a load can be moved along this axis without meeting a rule that depends on place.
bool is_free_axis(const Instance& instance, int axis);

/// The tally once the load has been pushed towards its target, as far as the hold allows.
Tally pushed_to_target(const Instance& instance, Tally tally);

/// Whether a better balance, once it is pushed there, would make the load any better.
bool is_out_of_trim(const Instance& instance, const Tally& tally);

/// Mirrors a run of walls or stacks, which also reverses their order, or swaps two pieces of one size.
void rearrange(const Instance& instance, Layout& layout, kernels::Random& random);

/// Tries such moves, and keeps those that improve the balance.
void retrim(const Instance& instance, Layout& layout, kernels::Random& random);

}  // namespace trimpack::strategies
