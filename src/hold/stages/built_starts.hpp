// Strong starts for the paper's models: the stages that build loads pack the same boxes, without gravity, and
// linearization then sets the gaps that the quasi-distance asks for.
#pragma once

#include "search/start.hpp"

namespace trimpack::stages {

/// Returns the boxes of a paper model, each a little larger, as cargo for a hold with room to spare. They
/// have to have three dimensions, cost something on each, and make a valid load.
std::optional<Problem> cargo_problem(const Instance& boxes);

/// Makes a stage that hands on the complete loads of a stage for that cargo, as starts for the boxes.
std::unique_ptr<HoldStage> make_built_starts(const Instance& boxes, const Instance& cargo,
                                             std::unique_ptr<HoldStage> builder);

}  // namespace trimpack::stages
