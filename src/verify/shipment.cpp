#include "verify/shipment.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "model/shipment.hpp"
#include "verify/flight.hpp"
#include "verify/rules.hpp"

namespace trimpack::verifier {
namespace {

/// Whether all that the plan names is there, and every piece is either loaded or left.
void account_for(const Problem& problem, const Directory& directory, const Plan& plan, Verdict& verdict) {
  std::vector<std::int64_t> counted(problem.items.size());
  const auto count = [&](const std::string& id, int pieces) {
    const Item* const item = directory.item(id);
    if (item == nullptr) return verdict.faults.push_back(id + ": is not in the problem");
    if (pieces <= 0) verdict.faults.push_back(id + ": the count left over must be positive");
    counted[item - problem.items.data()] += pieces;
  };
  for (const LoadedHold& load : plan.loads) {
    if (directory.type(load.hold) == nullptr)
      verdict.faults.push_back(load.hold + ": is no type of hold in the problem");
    if (!load.positions.empty() && !is_flight(problem))
      verdict.faults.push_back(load.hold + ": has positions, and the problem is no flight");
    for (const Placement& piece : load.placements) count(piece.id, 1);
  }
  for (const Unplaced& left : plan.unplaced) count(left.id, left.count);
  check_counts(problem, counted, verdict);
}

void check_segregation(const Problem& shipment, const std::vector<Item>& loaded, Verdict& verdict) {
  std::map<std::string_view, std::vector<const Item*>> with_code;
  for (const Item& item : loaded) {
    for (const std::string& code : item.codes) with_code[code].push_back(&item);
  }
  for (const auto& [one, other] : shipment.segregation) {
    if (!with_code.contains(one) || !with_code.contains(other)) continue;
    // A single piece may have both codes.
    const Item* const first = with_code[one].front();
    const auto is_another = [&](const Item* item) { return item != first || item->count > 1; };
    if (std::ranges::any_of(with_code[one], is_another) || std::ranges::any_of(with_code[other], is_another))
      verdict.faults.push_back(fmt::format("{}: {} and {} must not share a hold", first->id, one, other));
  }
}

void check_own_limits(const std::string& type, const std::vector<Item>& loaded, Verdict& verdict) {
  Gauge pieces(verdict, "pieces of an item in one hold", "pieces");
  for (const Item& item : loaded) {
    if (item.max_per_hold) pieces.at_most(item.id, item.count, *item.max_per_hold, 0);
    if (!item.holds.empty() && std::ranges::count(item.holds, type) == 0)
      verdict.faults.push_back(fmt::format("{}: may not go in {}", item.id, type));
  }
}

void check_groups(const Problem& problem, const Directory& directory, const Plan& plan, Verdict& verdict) {
  if (problem.groups == Groups::few) return;
  std::map<std::string_view, std::set<std::size_t>> loads_of;
  for (std::size_t n = 0; n < plan.loads.size(); ++n) {
    for (const Item* item : directory.item_of_each(plan.loads[n].placements)) {
      if (!item->group.empty()) loads_of[item->group].insert(n + 1);
    }
  }
  for (const Unplaced& left : plan.unplaced) {
    if (const std::string& group = directory.item(left.id)->group; loads_of.contains(group))
      verdict.faults.push_back(
          fmt::format("{}: is left, and other pieces of group {} are loaded", left.id, group));
  }
  for (const auto& [group, loads] : loads_of) {
    if (problem.groups == Groups::together && loads.size() > 1)
      verdict.faults.push_back(
          fmt::format("group {}: must stay together, and is in loads {}", group, fmt::join(loads, ", ")));
  }
}

void add_findings(const Verdict& own, const std::string& load, Verdict& verdict) {
  for (const std::string& fault : own.faults) verdict.faults.push_back(load + ": " + fault);
  for (Margin margin : own.margins) {
    margin.where = load + ", " + margin.where;
    const auto known = std::ranges::find(verdict.margins, margin.rule, &Margin::rule);
    if (known == verdict.margins.end()) {
      verdict.margins.push_back(std::move(margin));
    } else if (margin.spare < known->spare) {
      *known = std::move(margin);
    }
  }
}

void check_holds_and_cost(const Problem& problem, const Directory& directory, const Plan& plan,
                          Verdict& verdict) {
  Gauge used(verdict, "number used", "holds");
  for (const HoldType& type : problem.holds) {
    const auto count = static_cast<double>(std::ranges::count(plan.loads, type.id, &LoadedHold::hold));
    if (type.count) used.at_most(type.id, count, *type.count, 0);
  }
  double cost = directory.cost_of_holds(plan) + directory.penalties_of(plan);
  if (is_flight(problem)) {
    const FlownFlight flight = check_flight(problem, plan, verdict);
    if (flight.legs.empty()) return;
    cost += flight.trim_cost + flight.move_cost;
  }
  check_stated("cost", plan.cost.value_or(0), cost, 1, verdict);
}

}  // namespace

Verdict check_shipment(const Problem& problem, const Plan& plan, Standard standard) {
  if (!plan.cost || !plan.placements.empty())
    return {{"the plan: it is for one hold, and the problem has a list of holds"}};
  const Directory directory(problem);
  Verdict verdict;
  account_for(problem, directory, plan, verdict);
  if (!verdict.valid()) return verdict;
  for (std::size_t n = 0; n < plan.loads.size(); ++n) {
    const Problem alone = directory.problem_of(plan.loads[n]);
    Verdict own = Verifier(alone).check(plan_for(plan.loads[n]), standard);
    check_segregation(problem, alone.items, own);
    check_own_limits(plan.loads[n].hold, alone.items, own);
    add_findings(own, fmt::format("load {}", n + 1), verdict);
  }
  check_groups(problem, directory, plan, verdict);
  check_holds_and_cost(problem, directory, plan, verdict);
  return verdict;
}

}  // namespace trimpack::verifier
