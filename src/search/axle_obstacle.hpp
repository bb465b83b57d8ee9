// Says which limit of a vehicle keeps a piece out.
#pragma once

#include "model/objective.hpp"

namespace trimpack {

/// Names the axle and the stop that bind if a piece joins a load at the place that suits the axles best.
/// Returns an empty text if the axles have room for it anywhere. The piece must be loadable.
std::string axle_obstacle(const Instance& instance, const Tally& load, const Kind& kind);

}  // namespace trimpack
