// The independent starts of the paper's models.
#pragma once

#include "search/start.hpp"

namespace trimpack::stages {

/// Draws every centre uniformly from a region around the target.
Layout uniform_layout(const Instance& instance, Random random);

/// Makes the stage that proposes such layouts.
std::unique_ptr<HoldStage> make_uniform(const Instance& instance);

}  // namespace trimpack::stages
