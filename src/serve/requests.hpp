// The requests that need no state: reading cargo, making a problem of it, and checking and exporting plans.
// docs/workbench.md describes each. None opens a file that it is told the name of.
#pragma once

#include "io/json_node.hpp"

namespace trimpack::serve {

/// Returns the valid problem under a request's key "problem".
Problem problem_in(const nlohmann::json& request);
/// Returns the plan under its key "plan", which may break any rule.
Plan plan_in(const nlohmann::json& request);
/// Returns the placements under its key "pinned", if it has any.
std::vector<Placement> pinned_in(const nlohmann::json& request);

/// Returns the presets, rules and fields that the page offers in its menus.
io::Json choices();

/// Takes the `name` of the file and `flags`, which are pairs of a name and a value.
io::Json read_cargo(std::string_view bytes, const nlohmann::json& request);
io::Json make_problem(const nlohmann::json& request);
io::Json check_plan(const nlohmann::json& request);
/// Returns the content of a file. Throws a Refusal if the plan breaks a rule.
std::string export_plan(const std::string& format, const nlohmann::json& request);
io::Json command_line(const nlohmann::json& request);

}  // namespace trimpack::serve
