// The independent starts of the paper's models.
#pragma once

#include "search/stage.hpp"

namespace trimpack::stages {

/// Draws every centre uniformly from a region around the target.
Layout uniform_layout(const Instance& instance, Random random);

/// Makes the stage that proposes such layouts.
std::unique_ptr<Stage> make_uniform(const Instance& instance);

}  // namespace trimpack::stages
