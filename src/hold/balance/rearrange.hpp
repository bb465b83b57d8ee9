// Moves that shift the centre of gravity of a load and leave its outline and its supports as they are.
// They balance a full hold, where the load cannot simply be pushed along.
#pragma once

#include "hold/balance/push.hpp"
#include "kernels/random.hpp"

namespace trimpack::stages {

/// Returns the layout with its slabs mirrored and reordered, so as to take away this offset of its centre of
/// gravity.
Layout rebalanced(const Instance& instance, const Layout& layout, const Vec3& offset);

/// Makes one such move at random: it moves slabs so as to jolt the balance, swaps two pieces of one size, or
/// turns a piece end for end.
void rearrange(const Instance& instance, Layout& layout, kernels::Random& random);

/// Moves slabs towards the target, lets piles trade places if it is still outside its window, and then tries
/// moves of single pieces. It keeps what improves the balance.
void retrim(const Instance& instance, Layout& layout, kernels::Random& random);

}  // namespace trimpack::stages
