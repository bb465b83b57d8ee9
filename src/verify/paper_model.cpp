#include <cmath>

#include "model/names.hpp"
#include "verify/rules.hpp"

namespace trimpack::verifier {

void check_paper_model(const Problem& problem, const Plan& plan, Verdict& verdict) {
  const int dims = dimensions(problem);
  const double tolerance = geometric_tolerance(problem);
  const auto& boxes = plan.placements;
  for (auto a = boxes.begin(); a != boxes.end(); ++a) {
    for (auto b = boxes.begin(); b != a; ++b) {
      double quasi_distance = 0;
      for (int k = 0; k < dims; ++k) {
        const double gap = std::abs(a->center[k] - b->center[k]) - (a->size[k] + b->size[k]) / 2;
        quasi_distance += std::max(gap, problem.paper.epsilon * gap);
      }
      if (quasi_distance < -tolerance) {
        verdict.faults.push_back(
            fmt::format("{} and {}: the quasi-distance is {:g}", b->id, a->id, quasi_distance));
      }
    }
    for (int k = 0; k < dims; ++k) {
      if (paper_alpha(problem, k) == 0 && a->center[k] - a->size[k] / 2 < hold_min(problem, k) - tolerance) {
        verdict.faults.push_back(fmt::format("{}: passes the hard wall on axis {}", a->id, axis_name(k)));
      }
    }
  }
}

}  // namespace trimpack::verifier
