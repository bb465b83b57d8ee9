// What two bases share, seen from above. Each is a rectangle or a disc, and the two must overlap.
#pragma once

#include <vector>

#include "model/geometry.hpp"

namespace trimpack::verifier {

double shared_area(const Box& one, const Box& other);

/// Returns the points of the shared part at which two edges meet. With arcs, those do not span all of it.
std::vector<Vec2> shared_corners(const Box& one, const Box& other);

/// Returns the point of the shared part that lies furthest in a direction, which must not be zero.
Vec2 furthest_shared_point(const Box& one, const Box& other, const Vec2& direction);

}  // namespace trimpack::verifier
