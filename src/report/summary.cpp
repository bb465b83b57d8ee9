#include "report/summary.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/text.hpp"
#include "model/defaults.hpp"
#include "model/names.hpp"

namespace trimpack::report {
namespace {

std::string describe_balance(const Problem& problem, const Plan& plan, double mass) {
  // Lengths are shown to a hundred-thousandth of the hold, since what is left is rounding.
  const int decimals = std::clamp(5 - static_cast<int>(std::ceil(std::log10(longest_edge(problem)))), 0, 9);
  const auto shown = [&](double length) {
    return fmt::format("{:.{}f}", std::abs(length) < 0.5 * std::pow(10, -decimals) ? 0 : length, decimals);
  };
  std::vector<std::string> center;
  std::vector<std::string> offsets;
  for (int k = 0; k < std::ssize(plan.center_of_gravity); ++k) {
    const auto target = balance_target(problem, k, mass);
    center.push_back(shown(plan.center_of_gravity[k]));
    offsets.push_back(target ? shown(plan.center_of_gravity[k] - *target) : "free");
  }
  return fmt::format("centre of gravity at ({0}) {2}, off target by ({1}) {2}", fmt::join(center, ", "),
                     fmt::join(offsets, ", "), name_of(problem.units.length));
}

std::string describe_jobs(const SearchSummary& search) {
  if (search.jobs.empty()) return "";
  std::vector<std::string> counts;
  counts.reserve(search.jobs.size());
  for (const auto& [backend, count] : search.jobs) counts.push_back(fmt::format("{} on {}", count, backend));
  return labelled("Jobs", fmt::format("{}; {:.0f} % of the working time", fmt::join(counts, ", "),
                                      100 * search.kernel_share.value_or(0)));
}

std::string describe_left_over(const Plan& plan) {
  constexpr std::size_t most_lines = 10;
  std::string text = plan.search.cannot_all_fit ? labelled("Proven", "the cargo does not all fit") : "";
  for (std::size_t i = 0; i < std::min(plan.unplaced.size(), most_lines); ++i) {
    const Unplaced& left = plan.unplaced[i];
    text += labelled(i == 0 ? "Left over" : "",
                     printable(fmt::format("{} × {}: {}", left.count, left.id, left.reason)));
  }
  if (plan.unplaced.size() > most_lines)
    text +=
        labelled("", fmt::format("and {} more items, listed in the plan", plan.unplaced.size() - most_lines));
  return text;
}

std::string describe_load(const Problem& problem, const Plan& plan) {
  const Directory directory(problem);
  double mass = 0;
  double volume = 0;
  for (const Item* item : directory.item_of_each(plan.placements)) {
    mass += mass_of(*item);
    volume += volume_of(*item);
  }
  double hold_volume = 1;
  double mean_extent = 0;
  const int dims = dimensions(problem);
  for (int k = 0; k < dims; ++k) {
    hold_volume *= hold_size(problem, k);
    mean_extent += plan.extent[k] / dims;
  }
  const std::string length_unit = name_of(problem.units.length);
  std::string text = labelled(
      "Loaded",
      fmt::format("{} of {} pieces{}, {:.1f} % of the hold's volume", plan.placements.size(),
                  piece_count(problem),
                  has_masses(problem) ? fmt::format(", {:.10g} {}", mass, name_of(problem.units.mass)) : "",
                  100 * volume / hold_volume));
  if (!plan.placements.empty()) {
    text += labelled("Extent", fmt::format("{:g} {}, compactness {:.1f} %", fmt::join(plan.extent, " × "),
                                           length_unit, 100 * volume / std::pow(mean_extent, dims)));
    text += labelled("Balance", describe_balance(problem, plan, mass));
    text +=
        listed("Axles", describe_axles(problem, problem.hold, plan.placements, directory), most_weighings);
    text += describe_gaps(problem, plan);
  }
  if (!plan.overhang.min.empty()) {
    text += labelled("Overhang", fmt::format("({0:.4g}) {2} below, ({1:.4g}) {2} above",
                                             fmt::join(plan.overhang.min, ", "),
                                             fmt::join(plan.overhang.max, ", "), length_unit));
  }
  return text + labelled("Objective", describe_objective(plan));
}

}  // namespace

std::string labelled(std::string_view label, const std::string& text) {
  return fmt::format("{:<11}{}\n", label, text);
}

std::string listed(std::string_view label, const std::vector<std::string>& lines, std::size_t most_lines) {
  std::string text;
  for (std::size_t i = 0; i < std::min(lines.size(), most_lines); ++i)
    text += labelled(i == 0 ? label : "", printable(lines[i]));
  return text + (lines.size() > most_lines
                     ? labelled("", fmt::format("and {} more", lines.size() - most_lines))
                     : "");
}

std::string counted(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string describe_objective(const Plan& plan) {
  const int digits = plan.cost ? 9 : 6;
  std::string text = fmt::format("{:.{}g}", plan.objective, digits);
  if (plan.search.optimal) return text + ", proven optimal";
  if (const auto bound = plan.search.lower_bound) {
    const double gap = std::max(0.0, plan.objective - *bound);
    text += fmt::format(", lower bound {:.{}g}{}, gap {:.{}g}", *bound, digits,
                        plan.complete() || plan.cost ? "" : " for these pieces", gap, plan.cost ? digits : 3);
    if (*bound > 0) text += fmt::format(" ({:.1f} %)", 100 * gap / *bound);
  }
  return text;
}

std::string printable(std::string text) { return io::without_controls(std::move(text)); }

std::string describe_hold(const Hold& hold, const Units& units) {
  Vector size;
  for (int k = 0; k < std::ssize(hold.max); ++k) size.push_back(hold.max[k] - value_or(hold.min, k, 0));
  return fmt::format(
      "{:g} {}{}", fmt::join(size, " × "), name_of(units.length),
      hold.max_mass ? fmt::format(", payload {:g} {}", *hold.max_mass, name_of(units.mass)) : "");
}

std::string describe_problem(const Problem& problem, const std::string& columns) {
  const std::string length_unit = name_of(problem.units.length);
  const std::string mass_unit = name_of(problem.units.mass);
  double mass = 0;
  for (const Item& item : problem.items) mass += item.count * mass_of(item);
  return labelled("Read",
                  fmt::format("{} in {}, {}, lengths in {}", counted(piece_count(problem), "piece"),
                              counted(std::ssize(problem.items), "item"),
                              has_masses(problem) ? fmt::format("{:.10g} {}", mass, mass_unit) : "no masses",
                              length_unit)) +
         (columns.empty() ? "" : labelled("Columns", columns)) +
         (is_shipment(problem) ? describe_types(problem)
                               : labelled("Hold", describe_hold(problem.hold, problem.units)));
}

std::string describe_plan(const Problem& problem, const Plan& plan) {
  const SearchSummary& search = plan.search;
  return (plan.cost ? describe_loads(problem, plan) : describe_load(problem, plan)) +
         labelled("Search",
                  fmt::format("{}{} in {:.2f} s on {}, seed {}{}", counted(search.starts, "start"),
                              search.failed > 0 ? fmt::format(" ({} failed)", search.failed) : "",
                              search.seconds, search.backend, search.seed,
                              plan.cost ? "" : "; the best took " + counted(plan.iterations, "step"))) +
         describe_jobs(search) + describe_left_over(plan);
}

std::string describe_margins(const Verdict& verdict) {
  std::string text;
  for (const Margin& margin : verdict.margins) {
    text += "  " +
            printable(fmt::format("{}: {:.6g} {} to spare ({})", margin.rule, margin.spare, margin.unit,
                                  margin.where)) +
            "\n";
  }
  return text;
}

}  // namespace trimpack::report
