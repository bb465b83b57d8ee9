// Reports: one HTML file each, which works offline. The page's own code is in page/.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <span>

#include "stats/store.hpp"
#include "trimpack/plan.hpp"

namespace trimpack::report {

/// Returns a plan as its file has it, with what only the problem and the verifier know. The plan may break
/// rules, but its pieces have to be those of the problem.
nlohmann::ordered_json plan_for_a_page(const Problem& problem, const Plan& plan, const Verdict& verdict);

/// Returns the scripts that can show any plan or comparison, in the order in which they have to run.
std::vector<const char*> view_scripts();

/// Fills a frame of HTML with the report's style, some data and scripts. Users' text reaches the page only as
/// JSON with no "<" in it, and the scripts only ever set it as text.
std::string assemble(const char* frame, const nlohmann::ordered_json& data,
                     const std::vector<const char*>& scripts);

/// The plans, best first, must be valid.
std::string plan_page(const std::string& title, const Problem& problem, std::span<const Plan> plans);

/// Makes the page for a store: its problem, its best plans and its statistics. `first`, if given, goes before
/// those plans.
std::string run_page(const std::string& title, const stats::Run& run, const Plan* first = nullptr);

/// Makes the page for a result of stats::compare() or stats::side_by_side().
std::string comparison_page(const nlohmann::ordered_json& comparison);

}  // namespace trimpack::report
