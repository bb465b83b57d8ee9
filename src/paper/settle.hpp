// Makes the approximate result of a paper model's trajectory exact.
#pragma once

#include "backend/jobs.hpp"
#include "model/objective.hpp"

namespace trimpack {

/// The quasi-distance keeps two boxes apart by epsilon times their overlap on the other axes. Returns the
/// size of a box with this share of the widest gaps that it could need.
Vec3 with_gaps(const Instance& instance, Vec3 size, double share);

/// Spreads the boxes just enough that no distance between two is negative.
void spread_out(const kernels::PaperProgram& program, std::vector<double>& z);

/// Lifts the layout onto its hard sides.
void clear_hard_sides(const Instance& instance, Layout& layout);

}  // namespace trimpack
