// Moves that shift the centre of gravity of a load and leave its outline and its supports as they are.
// They balance a full hold, where the load cannot simply be pushed along.
#pragma once

#include "hold/balance/push.hpp"
#include "kernels/random.hpp"

namespace trimpack::stages {

/// Mirrors a run of walls or stacks, which also reverses their order, or swaps two pieces of one size.
void rearrange(const Instance& instance, Layout& layout, kernels::Random& random);

/// Tries such moves, and keeps those that improve the balance.
void retrim(const Instance& instance, Layout& layout, kernels::Random& random);

}  // namespace trimpack::stages
