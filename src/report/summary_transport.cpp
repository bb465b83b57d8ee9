// The lines of a summary that say whether a load can travel: its axles, and its gaps.
#include <fmt/format.h>

#include "model/names.hpp"
#include "model/shipment.hpp"
#include "model/units.hpp"
#include "report/gaps.hpp"
#include "report/summary.hpp"
#include "verify/axles.hpp"

namespace trimpack::report {

std::vector<std::string> describe_axles(const Problem& problem, const Hold& hold,
                                        const std::vector<Placement>& placements,
                                        const Directory& directory) {
  if (hold.axles.empty()) return {};
  // Loads are shown to about a kilogram.
  const int decimals = problem.units.mass == MassUnit::t ? 3 : 0;
  std::vector<std::string> lines;
  for (const auto& [when, loads, gross] :
       verifier::weigh_axles(hold, placements, directory.item_of_each(placements))) {
    std::vector<std::string> parts;
    for (std::size_t n = 0; n < loads.size(); ++n) {
      const Axle& axle = hold.axles[n];
      const double over_least = std::max(loads[n] - axle.min_share * gross, 0.0);
      parts.push_back(fmt::format(
          "{} {:.{}f} {} ({:.{}f} to spare{})", axle.id, loads[n], decimals, name_of(problem.units.mass),
          std::max(axle.max_mass - loads[n], 0.0), decimals,
          axle.min_share > 0 ? fmt::format(", {:.{}f} over its least share", over_least, decimals) : ""));
    }
    lines.push_back(fmt::format("{}: {}", when, fmt::join(parts, ", ")));
  }
  return lines;
}

std::string describe_gaps(const Problem& problem, const Plan& plan) {
  if (problem.model != Model::load || plan.placements.empty()) return "";
  const LengthUnit unit = problem.units.length;
  const Gaps gaps = find_gaps(problem.hold, unit, plan.placements);
  const auto centimetres = [&](int axis) { return std::max(100 * gaps.sums[axis] * si_factor(unit), 0.0); };
  return labelled(
      "Gaps", fmt::format("add up to {:.0f} cm along and {:.0f} cm across{}", centimetres(0), centimetres(1),
                          std::ranges::max(gaps.sums) > gaps.limit
                              ? fmt::format("; over {:g} cm needs filling or blocking", 100 * most_gaps)
                              : ""));
}

}  // namespace trimpack::report
