// Which boxes are in each other's way along an axis.
#pragma once

#include <functional>
#include <span>

#include "model/geometry.hpp"

namespace trimpack::verifier {

/// Visits pairs (first, second) whose outlines across the axis overlap by more than `tolerance`, where the
/// first has its middle lower on that axis. Pairs that follow from a chain of others are mostly left out,
/// which keeps this near linear however long the rows are.
void for_each_in_line(std::span<const Box> boxes, int axis, double tolerance,
                      const std::function<void(int, int)>& visit);

}  // namespace trimpack::verifier
