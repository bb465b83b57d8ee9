// Makes the approximate result of a trajectory exact.
#pragma once

#include "backend/jobs.hpp"
#include "model/objective.hpp"

namespace trimpack {

/// For `load`: pushes boxes by the last millionths until every row holds exactly and no hairline gap is left.
/// Each pair stays apart on the axis that parts it in `sides`. If that is a valid layout, this cannot fail.
void close_gaps(const kernels::Program& program, const std::vector<double>& sides, std::vector<double>& z);

/// For the paper's models: spreads the boxes just enough that no quasi-distance is negative.
void spread_out(const kernels::Program& program, std::vector<double>& z);

/// For the paper's models: lifts the layout onto its hard walls.
void clear_hard_walls(const Instance& instance, Layout& layout);

/// Moves all loose cargo as one towards the target, as far as walls and obstacles allow.
void push_to_target(const Instance& instance, Layout& layout);

}  // namespace trimpack
