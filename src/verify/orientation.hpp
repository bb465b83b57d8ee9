// How a piece is turned, and what follows from that.
#pragma once

#include "trimpack/plan.hpp"

namespace trimpack::verifier {

/// Returns the most that a piece may carry as it is turned. One with equal edges is taken to stand on the
/// strongest that it may.
double top_load_as_turned(const Problem& problem, const Item& item, const Placement& piece, double tolerance);

}  // namespace trimpack::verifier
