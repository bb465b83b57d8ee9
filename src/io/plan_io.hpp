#pragma once

#include <string_view>

#include "trimpack/plan.hpp"

namespace trimpack::io {

/// Returns the content of a plan's file: CSV or a workbook for those extensions, and else JSON.
std::string plan_file(const std::string& extension, const Problem& problem, const Plan& plan);
/// Returns an xlsx workbook: a summary, a sheet for each hold, and what stays behind.
std::string plan_to_xlsx(const Problem& problem, const Plan& plan);

class Node;
std::vector<Placement> read_placements(const Node& list);
bool has_cylinders(const Plan& plan);

Plan plan_from_json(std::string_view text);

/// Writes one row for each piece, in loading order, and then what is left over. No cell can run as a formula.
std::string plan_to_csv(const Problem& problem, const Plan& plan);

}  // namespace trimpack::io
