#pragma once

#include <functional>
#include <span>

#include "model/geometry.hpp"

namespace trimpack::verifier {

/// Visits, once each, the pairs i < j whose gap is below `reach` on every axis. An infinite reach ignores
/// the axis, and a negative one asks for that much overlap. A uniform grid keeps this near linear.
void for_each_near_pair(std::span<const Box> boxes, const Vec3& reach,
                        const std::function<void(int, int)>& visit);

}  // namespace trimpack::verifier
