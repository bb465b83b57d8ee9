#include "shipment/model/plans.hpp"

#include <fmt/format.h>

#include <map>

#include "model/shipment.hpp"
#include "model/units.hpp"
#include "search/axle_obstacle.hpp"
#include "shipment/flight/routes.hpp"
#include "shipment/model/orders.hpp"
#include "shipment/stages/single.hpp"
#include "verify/cargo.hpp"
#include "verify/loading_order.hpp"

namespace trimpack::shipment {
namespace {

LoadedHold with_ids(const ShipmentModel& model, const PackedHold& load) {
  const Plan& plan = *load.plan;
  LoadedHold named{model.types[load.type].listed.id, plan.placements, plan.objective, plan.center_of_gravity,
                   plan.extent};
  for (const int position : load.route)
    named.positions.push_back(model.airframe->aircraft->positions[position].id);
  std::multimap<int, Need> items;
  for (const Need& item : load.items) items.emplace(model.kind_of_item[item.kind], item);
  for (Placement& piece : named.placements) {
    const auto next = items.lower_bound(std::stoi(piece.id));
    piece.id = model.problem.items[next->second.kind].id;
    if (--next->second.count == 0) items.erase(next);
  }
  return named;
}

std::string reason_left(const ShipmentModel& model, const Leftovers& leftovers, int kind,
                        bool ran_out_of_time) {
  if (model.commodities[kind].count == 0) return why_it_fits_no_type(model, kind);
  bool has_hold = false;
  bool is_used_up = false;
  for (int type = 0; type < std::ssize(model.types); ++type) {
    const TypeModel& own = model.types[type];
    has_hold = has_hold || (own.takes(kind) && leftovers.has_hold(type));
    is_used_up =
        is_used_up || (own.takes(kind) && leftovers.holds(type) == 0 && own.listed.count == own.count);
  }
  if (!has_hold)
    return is_used_up ? "no room found in the holds that there are"
                      : fmt::format("over the limit of {} holds", limits::holds_used);
  if (ran_out_of_time) return "the time ran out";
  if (model.commodities[kind].penalty) return "no room found for less than its penalty";
  return is_used_up ? "no room found in the holds that there are"
                    : "fits no type of hold within its contour and limits";
}

/// Returns, for each type of vehicle, the tally of its lightest load. That is empty if one is still unused.
std::vector<Tally> lightest_loads(const ShipmentModel& model, const Shipment& shipment,
                                  const Leftovers& leftovers) {
  std::vector<Tally> lightest(model.types.size());
  for (const PackedHold& load : shipment) {
    const Instance& instance = model.types[load.type].instance;
    Tally& tally = lightest[load.type];
    if (instance.problem.hold.axles.empty() || leftovers.has_hold(load.type) ||
        (tally.pieces > 0 && tally.mass <= mass_of(model, load)))
      continue;
    tally = {};
    for (const Placement& piece : load.plan->placements) {
      const Box box = verifier::box_of(piece);
      const Pose pose{.cg_offset = {value_or(piece.cg_offset, 0, 0)}};
      tally.add(instance, instance.kinds[std::stoi(piece.id)], pose, 1, box.low.data(), box.high.data());
    }
  }
  return lightest;
}

/// Names the axle that keeps a kind out of the first vehicle that could take it, if any does.
std::string axles_against(const ShipmentModel& model, const std::vector<Tally>& lightest, int kind) {
  for (int number = 0; const TypeModel& type : model.types) {
    const Tally& load = lightest[number++];
    const Kind& pieces = type.instance.kinds[kind];
    if (!type.takes(kind) || load.mass + pieces.mass > type.instance.stated_payload) continue;
    if (const std::string obstacle = axle_obstacle(type.instance, load, pieces); !obstacle.empty())
      return fmt::format("; in {}, {}", type.listed.id, obstacle);
  }
  return "";
}

std::vector<Unplaced> left_by(const ShipmentModel& model, const Shipment& shipment,
                              const Leftovers& leftovers, bool ran_out_of_time) {
  std::vector<int> placed(model.problem.items.size());
  for (const PackedHold& load : shipment) {
    for (const auto& [item, count] : load.items) placed[item] += count;
  }
  auto stowage = model.airframe ? std::optional(stowage_of(model, shipment)) : std::nullopt;
  const std::vector<Tally> lightest = lightest_loads(model, shipment, leftovers);
  std::vector<std::string> reasons(model.commodities.size());
  for (const Bundle& bundle : model.bundles) {
    if (placed[model.kinds()[bundle.pieces.front().kind].items.front()] > 0) continue;
    const std::string reason = reason_left(model, bundle, ran_out_of_time);
    for (const Need& need : bundle.pieces) reasons[need.kind] = reason;
  }
  std::vector<Unplaced> left;
  for (std::size_t i = 0; i < placed.size(); ++i) {
    const Item& item = model.problem.items[i];
    if (placed[i] == item.count) continue;
    const int kind = model.kind_of_item[i];
    std::string& reason = reasons[kind];
    if (reason.empty() && stowage && (item.holds.empty() || model.commodities[kind].count > 0))
      reason = obstacle_to(model, *stowage, kind);
    if (reason.empty())
      reason = reason_left(model, leftovers, kind, ran_out_of_time) + axles_against(model, lightest, kind);
    const bool is_limited = item.max_per_hold && placed[i] > 0;
    left.push_back(
        {item.id, item.count - placed[i],
         is_limited ? fmt::format("{}; a hold takes at most {} of it", reason, *item.max_per_hold) : reason});
  }
  return left;
}

/// Only with neither gravity nor a door may a load have no order.
void warn_of_interlocked_loads(const ShipmentModel& model, Plan& plan) {
  std::vector<int> numbers;
  for (int number = 0; const LoadedHold& load : plan.loads) {
    ++number;
    const TypeModel& type =
        *std::ranges::find(model.types, load.hold, [](const TypeModel& some) { return some.listed.id; });
    if (type.instance.needs_order()) continue;
    std::vector<Box> boxes;
    std::ranges::transform(load.placements, std::back_inserter(boxes), verifier::box_of);
    if (!verifier::has_loading_order(type.problem, boxes)) numbers.push_back(number);
  }
  if (!numbers.empty())
    plan.warnings.push_back(fmt::format("no straight loading order exists where pieces interlock: in load {}",
                                        fmt::join(numbers, ", ")));
}

}  // namespace

double certain_penalties(const ShipmentModel& model) {
  double sum = 0;
  for (std::size_t kind = 0; kind < model.commodities.size(); ++kind)
    sum += (model.kinds()[kind].count - model.commodities[kind].count) *
           model.commodities[kind].penalty.value_or(0);
  return sum;
}

Plan to_plan_of_loads(const ShipmentModel& model, const Shipment& shipment) {
  Plan plan;
  for (const PackedHold& load : shipment) plan.loads.push_back(with_ids(model, load));
  return plan;
}

Plan to_plan(const ShipmentModel& model, const Shipment& shipment, bool ran_out_of_time) {
  std::vector<std::tuple<int, double, const PackedHold*>> order;
  for (const PackedHold& load : shipment)
    order.emplace_back(load.type, -total(model, load.contents, &Commodity::volume), &load);
  std::ranges::sort(order);
  Plan plan;
  for (const auto& [type, volume, load] : order) plan.loads.push_back(with_ids(model, *load));
  const Leftovers leftovers(model, shipment);
  plan.unplaced = left_by(model, shipment, leftovers, ran_out_of_time);
  warn_of_interlocked_loads(model, plan);
  plan.cost = plan.objective =
      tidy(leftovers.cost() + certain_penalties(model) + flight_cost(model, shipment));
  return plan;
}

Shipment to_shipment(const ShipmentModel& model, const Plan& plan) {
  const Directory directory(model.problem);
  Shipment shipment;
  for (const LoadedHold& named : plan.loads) {
    Plan own = plan_for(named);
    std::vector<Need> items;
    for (Placement& piece : own.placements) {
      items.push_back({static_cast<int>(directory.item(piece.id) - model.problem.items.data()), 1});
      piece.id = std::to_string(model.kind_of_item[items.back().kind]);
    }
    shipment.push_back(
        load_from(static_cast<int>(directory.type(named.hold) - model.problem.holds.data()), std::move(own)));
    shipment.back().items = merged(std::move(items));
    for (const std::string& id : named.positions)
      shipment.back().route.push_back(model.airframe->position_named(id));
  }
  return shipment;
}

}  // namespace trimpack::shipment
