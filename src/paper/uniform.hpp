// The independent starts of the paper's models.
#pragma once

#include "search/start.hpp"

namespace trimpack::stages {

/// Draws every centre uniformly from a region around the target.
Layout uniform_layout(const Instance& instance, Random random);

/// Returns the share of the stages that change a few boxes at a time, or start anywhere. It falls with their
/// number.
double share_of_blind_starts(const Instance& instance);

/// Makes the stage that proposes uniform layouts.
std::unique_ptr<HoldStage> make_uniform(const Instance& instance);

}  // namespace trimpack::stages
