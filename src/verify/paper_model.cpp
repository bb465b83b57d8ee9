#include <cmath>

#include "model/names.hpp"
#include "verify/rules.hpp"

namespace trimpack::verifier {
namespace {

double gap_between(const Placement& a, const Placement& b, std::size_t k) {
  return std::abs(a.center[k] - b.center[k]) - (a.size[k] + b.size[k]) / 2;
}

double quasi_distance(const Placement& a, const Placement& b, double epsilon) {
  double sum = 0;
  for (std::size_t k = 0; k < a.center.size(); ++k) {
    const double gap = gap_between(a, b, k);
    sum += std::max(gap, epsilon * gap);
  }
  return sum;
}

/// `radii` is the sum of the radii of those among the two that are balls.
double euclidean_distance(const Placement& a, const Placement& b, double radii) {
  double squares = 0;
  for (std::size_t k = 0; k < a.center.size(); ++k)
    squares += std::pow(std::max(gap_between(a, b, k) + radii, 0.0), 2);
  return std::sqrt(squares) - radii;
}

}  // namespace

void check_paper_model(const Problem& problem, const Plan& plan, const std::vector<const Item*>& items,
                       Verdict& verdict) {
  const double tolerance = geometric_tolerance(problem);
  const auto radius_of = [&](std::size_t i) {
    return items[i]->shape == ItemShape::ball ? items[i]->size[0] / 2 : 0;
  };
  for (std::size_t i = 0; i < items.size(); ++i) {
    const Placement& a = plan.placements[i];
    for (std::size_t j = 0; j < i; ++j) {
      const Placement& b = plan.placements[j];
      const double radii = radius_of(i) + radius_of(j);
      const double distance =
          radii > 0 ? euclidean_distance(a, b, radii) : quasi_distance(a, b, problem.paper.epsilon);
      if (distance >= -tolerance) continue;
      verdict.faults.push_back(fmt::format("{} and {}: the {} is {:g}", b.id, a.id,
                                           radii > 0 ? "distance" : "quasi-distance", distance));
    }
    for (int k = 0; k < dimensions(problem); ++k) {
      if (paper_alpha(problem, k) == 0 && a.center[k] - a.size[k] / 2 < hold_min(problem, k) - tolerance)
        verdict.faults.push_back(fmt::format("{}: passes the hard wall on axis {}", a.id, axis_name(k)));
    }
  }
}

}  // namespace trimpack::verifier
