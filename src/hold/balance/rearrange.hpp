// Moves that shift the centre of gravity of a load and leave its outline and its supports as they are.
// They balance a full hold, where the load cannot simply be pushed along.
#pragma once

#include "hold/balance/push.hpp"
#include "kernels/random.hpp"

namespace trimpack::stages {

/// Makes one such move at random: it moves slabs so as to jolt the balance, swaps two pieces of one size, or
/// turns a piece end for end.
void rearrange(const Instance& instance, Layout& layout, kernels::Random& random);

/// Moves slabs towards the target, and then tries moves of single pieces. It keeps what improves the balance.
void retrim(const Instance& instance, Layout& layout, kernels::Random& random);

}  // namespace trimpack::stages
