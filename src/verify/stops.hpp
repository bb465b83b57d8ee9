// Nothing for a later stop lies above a piece, or between it and the door.
#pragma once

#include <functional>
#include <span>

#include "model/geometry.hpp"
#include "trimpack/problem.hpp"

namespace trimpack::verifier {

/// Calls visit(blocked, blocker) for such pairs, and for one at least if there is any. `leaves_before` says
/// whether one piece is for an earlier stop than another.
void for_each_blocked_exit(const Problem& problem, std::span<const Box> boxes,
                           const std::function<bool(int, int)>& leaves_before,
                           const std::function<void(int, int)>& visit);

}  // namespace trimpack::verifier
