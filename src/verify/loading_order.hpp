// Orders in which no piece goes under, or behind, one that is already in.
#pragma once

#include <span>
#include <vector>

#include "model/geometry.hpp"
#include "trimpack/plan.hpp"

namespace trimpack::verifier {

/// Sorts the placements so that none has to go under, or behind, one that is already in. `items` has the
/// item of each placement. Where no such order exists, a warning in the plan says so.
void put_in_loading_order(const Problem& problem, const std::vector<const Item*>& items, Plan& plan);

/// Whether loose pieces in these places have such an order.
bool has_loading_order(const Problem& problem, std::span<const Box> boxes);

}  // namespace trimpack::verifier
