// Reports in plain text.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "model/shipment.hpp"

namespace trimpack::report {

/// A summary has at most so many lines on axles. The report has them all.
inline constexpr std::size_t most_weighings = 30;

/// Pieces, mass, units and hold, as they were read.
/// `columns` says how a manifest was read, if it was one.
std::string describe_problem(const Problem& problem, const std::string& columns);
std::string describe_plan(const Problem& problem, const Plan& plan);
/// The lines that only a shipment has.
std::string describe_types(const Problem& problem);
std::string describe_loads(const Problem& problem, const Plan& plan);
/// Returns the lines of a summary that only a flight has.
std::string describe_aircraft(const Problem& problem);
std::string describe_legs(const Problem& problem, const Plan& plan);
/// Returns a line for the start and for each later leg of a vehicle, with each axle's load and margin.
std::vector<std::string> describe_axles(const Problem& problem, const Hold& hold,
                                        const std::vector<Placement>& placements, const Directory& directory);
std::string describe_gaps(const Problem& problem, const Plan& plan);
std::string describe_margins(const Verdict& verdict);
std::string describe_statistics(const nlohmann::ordered_json& summary, std::size_t most_families);
std::string describe_comparison(const nlohmann::ordered_json& comparison);

/// Returns one line of a summary.
std::string labelled(std::string_view label, const std::string& text);
/// Returns the first lines of a list, under one label.
std::string listed(std::string_view label, const std::vector<std::string>& lines,
                   std::size_t most_lines = 12);
/// Returns "1 piece" or "2 pieces".
std::string counted(std::int64_t count, std::string_view noun);
std::string describe_hold(const Hold& hold, const Units& units);
/// Describes the objective with its lower bound, and the gap to that bound.
std::string describe_objective(const Plan& plan);
/// Users' text, without the control characters that a terminal would obey.
std::string printable(std::string text);

}  // namespace trimpack::report
