// Reports: one HTML file each, which works offline. The page's own code is in page/.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <span>

#include "stats/store.hpp"
#include "trimpack/plan.hpp"

namespace trimpack::report {

/// The plans, best first, must be valid.
std::string plan_page(const std::string& title, const Problem& problem, std::span<const Plan> plans);

/// Makes the page for a store: its problem, its best plans and its statistics. `first`, if given, goes before
/// those plans.
std::string run_page(const std::string& title, const stats::Run& run, const Plan* first = nullptr);

/// Makes the page for a result of stats::compare() or stats::side_by_side().
std::string comparison_page(const nlohmann::ordered_json& comparison);

}  // namespace trimpack::report
