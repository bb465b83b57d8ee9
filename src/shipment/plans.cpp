#include "shipment/plans.hpp"

#include <fmt/format.h>

#include <map>

#include "model/shipment.hpp"
#include "model/units.hpp"
#include "rules/cargo.hpp"
#include "rules/loading_order.hpp"
#include "shipment/routes.hpp"
#include "shipment/single.hpp"

namespace trimpack::shipment {
namespace {

LoadedHold with_ids(const Fleet& fleet, const Load& load) {
  const Plan& plan = *load.plan;
  LoadedHold named{fleet.types[load.type].listed.id, plan.placements, plan.objective, plan.center_of_gravity,
                   plan.extent};
  for (const int position : load.route)
    named.positions.push_back(fleet.airframe->aircraft->positions[position].id);
  std::multimap<int, Need> items;
  for (const Need& item : load.items) items.emplace(fleet.kind_of_item[item.kind], item);
  for (Placement& piece : named.placements) {
    const auto next = items.lower_bound(std::stoi(piece.id));
    piece.id = fleet.problem.items[next->second.kind].id;
    if (--next->second.count == 0) items.erase(next);
  }
  return named;
}

std::string reason_left(const Fleet& fleet, const Rest& rest, int kind, bool ran_out_of_time) {
  bool has_hold = false;
  bool is_used_up = false;
  std::string cause = "there are none";
  for (int type = 0; type < std::ssize(fleet.types); ++type) {
    const Type& own = fleet.types[type];
    has_hold = has_hold || (own.takes(kind) && rest.has_hold(type));
    is_used_up = is_used_up || (own.takes(kind) && rest.holds(type) == 0 && own.listed.count == own.count);
    if (own.count > 0) cause = own.instance.kinds[kind].never_loads;
  }
  if (fleet.lots[kind].count == 0) return "fits no type of hold: " + cause;
  if (!has_hold)
    return is_used_up ? "no room found in the holds that there are"
                      : fmt::format("over the limit of {} holds", limits::holds_used);
  if (ran_out_of_time) return "the time ran out";
  if (fleet.lots[kind].penalty) return "no room found for less than its penalty";
  return is_used_up ? "no room found in the holds that there are"
                    : "fits no type of hold within its contour and limits";
}

std::vector<Unplaced> left_by(const Fleet& fleet, const Shipment& shipment, const Rest& rest,
                              bool ran_out_of_time) {
  std::vector<int> placed(fleet.problem.items.size());
  for (const Load& load : shipment) {
    for (const auto& [item, count] : load.items) placed[item] += count;
  }
  auto stowage = fleet.airframe ? std::optional(stowage_of(fleet, shipment)) : std::nullopt;
  std::vector<std::string> reasons(fleet.lots.size());
  std::vector<Unplaced> left;
  for (std::size_t i = 0; i < placed.size(); ++i) {
    const Item& item = fleet.problem.items[i];
    if (placed[i] == item.count) continue;
    const int kind = fleet.kind_of_item[i];
    std::string& reason = reasons[kind];
    if (reason.empty() && stowage) reason = obstacle_to(fleet, *stowage, kind);
    if (reason.empty()) reason = reason_left(fleet, rest, kind, ran_out_of_time);
    left.push_back({item.id, item.count - placed[i], reason});
  }
  return left;
}

/// Only with neither gravity nor a door may a load have no order.
void warn_of_interlocked_loads(const Fleet& fleet, Plan& plan) {
  std::vector<int> numbers;
  for (int number = 0; const LoadedHold& load : plan.loads) {
    ++number;
    const Type& type =
        *std::ranges::find(fleet.types, load.hold, [](const Type& some) { return some.listed.id; });
    if (type.instance.needs_order()) continue;
    std::vector<Box> boxes;
    std::ranges::transform(load.placements, std::back_inserter(boxes), rules::box_of);
    if (!rules::has_loading_order(type.problem, boxes)) numbers.push_back(number);
  }
  if (!numbers.empty())
    plan.warnings.push_back(fmt::format("no straight loading order exists where pieces interlock: in load {}",
                                        fmt::join(numbers, ", ")));
}

}  // namespace

double certain_penalties(const Fleet& fleet) {
  double sum = 0;
  for (std::size_t kind = 0; kind < fleet.lots.size(); ++kind)
    sum += (fleet.kinds()[kind].count - fleet.lots[kind].count) * fleet.lots[kind].penalty.value_or(0);
  return sum;
}

Plan to_plan(const Fleet& fleet, const Shipment& shipment, bool ran_out_of_time) {
  std::vector<std::tuple<int, double, const Load*>> order;
  for (const Load& load : shipment)
    order.emplace_back(load.type, -total(fleet, load.contents, &Lot::volume), &load);
  std::ranges::sort(order);
  Plan plan;
  for (const auto& [type, volume, load] : order) plan.loads.push_back(with_ids(fleet, *load));
  const Rest rest(fleet, shipment);
  plan.unplaced = left_by(fleet, shipment, rest, ran_out_of_time);
  warn_of_interlocked_loads(fleet, plan);
  plan.cost = plan.objective = tidy(rest.cost() + certain_penalties(fleet) + flight_cost(fleet, shipment));
  return plan;
}

Shipment to_shipment(const Fleet& fleet, const Plan& plan) {
  const Directory directory(fleet.problem);
  Shipment shipment;
  for (const LoadedHold& named : plan.loads) {
    Plan own = plan_for(named);
    std::vector<Need> items;
    for (Placement& piece : own.placements) {
      items.push_back({static_cast<int>(directory.item(piece.id) - fleet.problem.items.data()), 1});
      piece.id = std::to_string(fleet.kind_of_item[items.back().kind]);
    }
    shipment.push_back(
        load_from(static_cast<int>(directory.type(named.hold) - fleet.problem.holds.data()), std::move(own)));
    shipment.back().items = merged(std::move(items));
    for (const std::string& id : named.positions)
      shipment.back().route.push_back(fleet.airframe->position_named(id));
  }
  return shipment;
}

}  // namespace trimpack::shipment
