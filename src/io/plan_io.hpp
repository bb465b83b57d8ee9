#pragma once

#include <string_view>

#include "trimpack/plan.hpp"

namespace trimpack::io {

bool has_cylinders(const Plan& plan);

Plan plan_from_json(std::string_view text);

/// Writes one row for each piece, in loading order, and then what is left over. No cell can run as a formula.
std::string plan_to_csv(const Problem& problem, const Plan& plan);

}  // namespace trimpack::io
