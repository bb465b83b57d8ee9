// How far and how often the frame of a small load leaps to another shape.
#pragma once

#include "kernels/leaps.hpp"
#include "model/instance.hpp"

namespace trimpack::stages {

/// Returns the leaps of a frame that shrinks around so many pieces.
kernels::Leaps leaps_for(const Instance& instance, int pieces);

}  // namespace trimpack::stages
