// How far a load can be balanced by pushing it along as a whole.
#pragma once

#include "model/objective.hpp"

namespace trimpack {

/// The tally once the load has been pushed towards its target, as far as the hold allows.
Tally pushed_to_target(const Instance& instance, Tally tally);

/// How far the centre of gravity is from where it should be, once the load has been pushed there.
Vec3 offset_after_pushing(const Instance& instance, const Tally& tally);

/// Whether a better balance, once it is pushed there, would make the load any better.
bool is_out_of_trim(const Instance& instance, const Tally& tally);

}  // namespace trimpack
