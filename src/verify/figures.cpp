#include <cmath>

#include "model/names.hpp"
#include "verify/rules.hpp"

namespace trimpack::verifier {
namespace {

struct AxisFigures {
  double low = infinity;
  double high = -infinity;
  double center_of_gravity = 0;
};

AxisFigures measure_axis(const Plan& plan, const std::vector<const Item*>& items, int k) {
  const bool weightless = std::ranges::all_of(items, [](const Item* item) { return mass_of(*item) == 0; });
  AxisFigures figures;
  double total = 0;
  for (std::size_t i = 0; i < items.size(); ++i) {
    const Placement& piece = plan.placements[i];
    const double weight = weightless ? volume_of(*items[i]) : mass_of(*items[i]);
    figures.low = std::min(figures.low, piece.center[k] - piece.size[k] / 2);
    figures.high = std::max(figures.high, piece.center[k] + piece.size[k] / 2);
    figures.center_of_gravity += weight * (piece.center[k] + value_or(piece.cg_offset, k, 0));
    total += weight;
  }
  figures.center_of_gravity /= total;
  return figures;
}

double cost_of_spread(const Problem& problem, const AxisFigures& axis, int k) {
  const double below = hold_min(problem, k) - axis.low;
  const double above = axis.high - problem.hold.max[k];
  switch (problem.model) {
    case Model::symmetric: return paper_c1(problem, k) * std::max(below, above);
    case Model::asymmetric: return paper_c1(problem, k) * below + paper_c2(problem, k) * above;
    case Model::load: break;
  }
  return value_or(problem.extent_weights, k, 1) * (axis.high - axis.low) * objective_scale(problem);
}

}  // namespace

void check_stated(std::string_view figure, double stated, double actual, double scale, Verdict& verdict) {
  if (std::abs(stated - actual) <= 1e-6 * std::max(scale, std::abs(actual))) return;
  verdict.faults.push_back(fmt::format("the {} is {:.9g}, and the plan says {:.9g}", figure, actual, stated));
}

void check_counts(const Problem& problem, const std::vector<std::int64_t>& counted, Verdict& verdict) {
  for (std::size_t i = 0; i < counted.size(); ++i) {
    const Item& item = problem.items[i];
    if (counted[i] == item.count) continue;
    verdict.faults.push_back(
        fmt::format("{}: {} pieces are accounted for, and {} listed", item.id, counted[i], item.count));
  }
}

void check_figures(const Problem& problem, const Plan& plan, const std::vector<const Item*>& items,
                   Verdict& verdict) {
  double mass = 0;
  for (const Item* item : items) mass += mass_of(*item);
  double objective = 0;
  for (int k = 0; k < dimensions(problem) && !items.empty(); ++k) {
    const AxisFigures axis = measure_axis(plan, items, k);
    const double edge = longest_edge(problem);
    check_stated("extent", value_or(plan.extent, k, axis.high - axis.low), axis.high - axis.low, edge,
                 verdict);
    check_stated("centre of gravity", value_or(plan.center_of_gravity, k, axis.center_of_gravity),
                 axis.center_of_gravity, edge, verdict);
    objective += cost_of_spread(problem, axis, k);
    const auto target = balance_target(problem, k, mass);
    if (!target) continue;
    const double offset = std::abs(axis.center_of_gravity - *target);
    objective += problem.balance.weight * std::pow(offset * objective_scale(problem), 2);
    if (problem.balance.tolerance.empty()) continue;
    if (const auto tolerance = problem.balance.tolerance[k]) {
      Gauge(verdict, "centre of gravity offset", name_of(problem.units.length))
          .at_most(fmt::format("axis {}", axis_name(k)), offset, *tolerance, geometric_tolerance(problem));
    }
  }
  check_stated("objective", plan.objective, objective, 1, verdict);
}

}  // namespace trimpack::verifier
