#include <fmt/format.h>

#include "model/defaults.hpp"
#include "model/names.hpp"
#include "model/shipment.hpp"
#include "report/summary.hpp"

namespace trimpack::report {
namespace {

struct Amounts {
  double volume = 0;
  double room = 0;
  double mass = 0;
  std::int64_t pieces = 0;

  void add(const Directory& directory, const LoadedHold& load) {
    const Hold& hold = directory.type(load.hold)->hold;
    room +=
        Box{{value_or(hold.min, 0, 0), value_or(hold.min, 1, 0), value_or(hold.min, 2, 0)}, to_vec3(hold.max)}
            .volume();
    pieces += std::ssize(load.placements);
    for (const Placement& piece : load.placements) {
      volume += volume_of(*directory.item(piece.id));
      mass += mass_of(*directory.item(piece.id));
    }
  }

  [[nodiscard]] std::string mass_and_fill(const Problem& problem) const {
    return fmt::format(
        "{}{:.1f} % full",
        has_masses(problem) ? fmt::format("{:.10g} {}, ", mass, name_of(problem.units.mass)) : "",
        room > 0 ? 100 * volume / room : 0);
  }
};

std::string describe_groups(const Problem& problem, const Directory& directory, const Plan& plan) {
  if (std::ranges::all_of(problem.items, [](const Item& item) { return item.group.empty(); })) return "";
  std::string text = fmt::format("split {} times", directory.splits_of(plan));
  if (const auto cost = plan.search.cost_together) {
    text += *cost > plan.objective
                ? fmt::format(
                      "; keeping together each that fits a hold would cost {:.10g}, which is {:.10g} more "
                      "(--groups together)",
                      *cost, *cost - plan.objective)
                : "; keeping together each that fits a hold would cost no more (--groups together)";
  }
  return labelled("Groups", text);
}

std::string describe_masses(const Problem& problem, const Interval& gross) {
  if (!problem.even_mass || !has_masses(problem) || gross.low > gross.high) return "";
  return labelled("Masses", fmt::format("from {:.10g} to {:.10g} {} for a hold, with its tare", gross.low,
                                        gross.high, name_of(problem.units.mass)));
}

}  // namespace

std::string describe_types(const Problem& problem) {
  std::vector<std::string> lines;
  lines.reserve(problem.holds.size());
  for (const HoldType& type : problem.holds) {
    lines.push_back(fmt::format("{}: {}, cost {:g}, {}", type.id, describe_hold(type.hold, problem.units),
                                type.cost, type.count ? fmt::format("up to {}", *type.count) : "any number"));
  }
  return (is_flight(problem) ? describe_aircraft(problem) : "") + listed("Types", lines);
}

std::string describe_loads(const Problem& problem, const Plan& plan) {
  const Directory directory(problem);
  Amounts all;
  std::vector<std::string> lines;
  std::vector<std::string> axles;
  Interval gross{infinity, 0};
  for (const LoadedHold& load : plan.loads) {
    const Hold& hold = directory.type(load.hold)->hold;
    for (const std::string& line : describe_axles(problem, hold, load.placements, directory))
      axles.push_back(fmt::format("{}. {}", lines.size() + 1, line));
    Amounts own;
    own.add(directory, load);
    all.add(directory, load);
    const double with_tare = own.mass + directory.type(load.hold)->tare;
    gross = {std::min(gross.low, with_tare), std::max(gross.high, with_tare)};
    lines.push_back(fmt::format("{}. {}{}{}: {}, {}", lines.size() + 1, load.hold,
                                load.positions.empty() ? "" : " on ", fmt::join(load.positions, ", "),
                                counted(own.pieces, "piece"), own.mass_and_fill(problem)));
  }
  std::vector<std::string> used;
  for (const HoldType& type : problem.holds) {
    if (const auto count = std::ranges::count(plan.loads, type.id, &LoadedHold::hold); count > 0)
      used.push_back(fmt::format("{} × {}", count, type.id));
  }
  return labelled("Loaded", fmt::format("{} of {} pieces, {}", all.pieces, piece_count(problem),
                                        all.mass_and_fill(problem))) +
         labelled("Holds", used.empty() ? "none" : printable(fmt::format("{}", fmt::join(used, ", ")))) +
         listed("Loads", lines) + listed("Axles", axles, most_weighings) +
         (is_flight(problem) ? describe_legs(problem, plan) : "") +
         labelled("Cost", describe_objective(plan)) + describe_groups(problem, directory, plan) +
         describe_masses(problem, gross);
}

}  // namespace trimpack::report
