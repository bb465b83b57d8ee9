#include "model/shipment.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "model/defaults.hpp"

namespace trimpack {

Problem problem_for(const Problem& shipment, const HoldType& type, std::vector<Item> items) {
  return {.model = shipment.model,
          .units = shipment.units,
          .hold = type.hold,
          .items = std::move(items),
          .support = shipment.support,
          .balance = type.balance.value_or(shipment.balance),
          .extent_weights = shipment.extent_weights,
          .clearance = shipment.clearance,
          .aircraft = type.aircraft || is_flight(shipment) ? type.aircraft : shipment.aircraft};
}

Plan plan_for(const LoadedHold& load) {
  return {.objective = load.objective,
          .placements = load.placements,
          .center_of_gravity = load.center_of_gravity,
          .extent = load.extent};
}

std::size_t pieces_placed(const Plan& plan) {
  std::size_t pieces = plan.placements.size();
  for (const LoadedHold& load : plan.loads) pieces += load.placements.size();
  return pieces;
}

Directory::Directory(const Problem& problem) : problem_(problem) {
  for (const Item& listed : problem.items) items_.emplace(listed.id, &listed);
}

const Item* Directory::item(std::string_view id) const {
  const auto found = items_.find(id);
  return found == items_.end() ? nullptr : found->second;
}

const HoldType* Directory::type(std::string_view id) const {
  const auto found = std::ranges::find(problem_.holds, id, &HoldType::id);
  return found == problem_.holds.end() ? nullptr : &*found;
}

std::vector<const Item*> Directory::item_of_each(const std::vector<Placement>& placements) const {
  std::vector<const Item*> items;
  items.reserve(placements.size());
  for (const Placement& piece : placements) items.push_back(item(piece.id));
  return items;
}

std::vector<Item> Directory::items_in(const std::vector<Placement>& placements) const {
  std::map<const Item*, int> counts;
  for (const Placement& piece : placements) ++counts[item(piece.id)];
  std::vector<Item> items;
  for (const auto& [listed, count] : counts) items.emplace_back(*listed).count = count;
  return items;
}

Problem Directory::problem_of(const LoadedHold& load) const {
  return problem_for(problem_, *type(load.hold), items_in(load.placements));
}

double Directory::cost_of_holds(const Plan& plan) const {
  double sum = 0;
  for (const LoadedHold& load : plan.loads) sum += type(load.hold)->cost;
  return sum;
}

double Directory::penalties_of(const Plan& plan) const {
  double sum = 0;
  for (const Unplaced& left : plan.unplaced) sum += left.count * item(left.id)->penalty.value_or(0);
  return sum;
}

int Directory::splits_of(const Plan& plan) const {
  std::set<std::string_view> groups;
  std::set<std::pair<const LoadedHold*, std::string_view>> parts;
  for (const LoadedHold& load : plan.loads) {
    for (const Placement& piece : load.placements) {
      const std::string& group = item(piece.id)->group;
      if (!group.empty()) parts.emplace(&load, *groups.insert(group).first);
    }
  }
  return static_cast<int>(parts.size() - groups.size());
}

}  // namespace trimpack
