#include "verify/verify.hpp"

#include <cmath>

#include "model/limits.hpp"
#include "model/validate.hpp"
#include "verify/rules.hpp"
#include "verify/shipment.hpp"

namespace trimpack {
namespace {

bool is_point(const Vector& values, int dims) {
  return std::ssize(values) == dims &&
         std::ranges::all_of(values, [](double value) { return std::abs(value) <= 1e3 * limits::magnitude; });
}

bool is_point_or_absent(const Vector& values, int dims) { return values.empty() || is_point(values, dims); }

bool is_unturned(const Placement& placement, const Item& item, double tolerance) {
  return placement.cg_offset.empty() &&
         std::ranges::equal(placement.size, item.size,
                            [&](double a, double b) { return std::abs(a - b) <= tolerance; });
}

bool has_fitting_axis(const Placement& placement, const Item& item) {
  if (item.shape != ItemShape::cylinder) return !placement.axis;
  return placement.axis >= 0 && placement.axis <= 2;
}

/// The last step is the finished load.
void check_each_step(const verifier::Cargo& cargo, Verdict& verdict) {
  if (!cargo.problem.hold.door) verifier::check_for_blocked_pieces(cargo, verdict);
  if (!verdict.valid()) return;
  if (const auto step = verifier::first_step_that_tips(cargo))
    verdict.faults.push_back(cargo.pieces[*step].item->id + ": the load tips over when it goes in");
}

}  // namespace

Verifier::Verifier(const Problem& problem) : problem_(problem) {
  for (std::size_t i = 0; i < problem.items.size(); ++i) index_of_.emplace(problem.items[i].id, i);
}

std::vector<const Item*> Verifier::account_for(const Plan& plan, Verdict& verdict) const {
  const int dims = dimensions(problem_);
  const bool places_all = problem_.model != Model::load;
  const double tolerance = geometric_tolerance(problem_);
  const auto fault = [&](const std::string& id, const char* cause) {
    verdict.faults.push_back(id + ": " + cause);
  };
  std::vector<std::int64_t> counted(problem_.items.size());
  const auto count = [&](const std::string& id, int pieces) -> const Item* {
    const auto found = index_of_.find(id);
    if (found == index_of_.end()) {
      fault(id, "is not in the problem");
      return nullptr;
    }
    counted[found->second] += pieces;
    return &problem_.items[found->second];
  };

  std::vector<const Item*> items;
  for (const Placement& piece : plan.placements) {
    const Item* item = items.emplace_back(count(piece.id, 1));
    if (!is_point(piece.center, dims) || !is_point(piece.size, dims) ||
        !is_point_or_absent(piece.cg_offset, dims) || std::ranges::min(piece.size) <= 0) {
      fault(piece.id, "needs a finite centre and a positive size on every axis");
    } else if (item != nullptr && !has_fitting_axis(piece, *item)) {
      fault(piece.id, item->shape == ItemShape::cylinder ? "is a cylinder, and needs an axis of 0, 1 or 2"
                                                         : "has an axis, and is no cylinder");
    } else if (item != nullptr && places_all && !is_unturned(piece, *item, tolerance)) {
      fault(piece.id, "is in a forbidden orientation");
    }
  }
  for (const Unplaced& left : plan.unplaced) {
    const Item* item = count(left.id, left.count);
    if (left.count <= 0) fault(left.id, "the count left over must be positive");
    if (item != nullptr && (places_all || !item->fixed.empty())) fault(left.id, "may not be left out");
  }
  verifier::check_counts(problem_, counted, verdict);
  if (!is_point_or_absent(plan.extent, dims) || !is_point_or_absent(plan.center_of_gravity, dims)) {
    fault("the plan", "its extent and centre of gravity need a finite number on every axis");
  }
  return items;
}

Verdict Verifier::check(const Plan& plan, Standard standard) const {
  if (is_shipment(problem_)) return verifier::check_shipment(problem_, plan, standard);
  if (plan.cost || !plan.loads.empty())
    return {{"the plan: it is for a shipment, and the problem has one hold"}};
  Verdict verdict;
  const std::vector<const Item*> items = account_for(plan, verdict);
  if (!verdict.valid()) return verdict;
  if (problem_.model == Model::load) {
    const verifier::Cargo cargo(problem_, plan, items);
    for (const auto rule : verifier::load_rules) rule(cargo, verdict);
    if (standard == Standard::valid) {
      verifier::check_equilibrium(cargo, verdict);
    } else if (standard == Standard::loadable && support_share(problem_) > 0) {
      check_each_step(cargo, verdict);
    }
  } else {
    verifier::check_paper_model(problem_, plan, items, verdict);
  }
  verifier::check_figures(problem_, plan, items, verdict);
  return verdict;
}

Verdict verify(const Problem& problem, const Plan& plan) {
  validate(problem);
  return Verifier(problem).check(plan);
}

}  // namespace trimpack
