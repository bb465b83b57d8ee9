// Reports in plain text.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "trimpack/plan.hpp"

namespace trimpack::report {

/// Pieces, mass, units and hold, as they were read.
/// `columns` says how a manifest was read, if it was one.
std::string describe_problem(const Problem& problem, const std::string& columns);
std::string describe_plan(const Problem& problem, const Plan& plan);
std::string describe_margins(const Verdict& verdict);
std::string describe_statistics(const nlohmann::ordered_json& summary);
std::string describe_comparison(const nlohmann::ordered_json& comparison);

/// Users' text, without the control characters that a terminal would obey.
std::string printable(std::string text);

}  // namespace trimpack::report
