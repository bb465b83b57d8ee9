#include "shipment/model/shipment_model.hpp"

#include "hold/stages/build_context.hpp"
#include "model/rules.hpp"
#include "model/shipment.hpp"
#include "shipment/model/orders.hpp"

namespace trimpack::shipment {
namespace {

/// A job has only a few of the kinds, so each can have many more blocks than for a single hold.
std::size_t grids_for(const Problem& shipment) {
  return std::max<std::size_t>(20'000, 150'000 / shipment.holds.size());
}

void number_groups(ShipmentModel& model) {
  std::unordered_map<std::string_view, int> numbers;
  for (const Item& item : model.problem.items) {
    model.group_of_item.push_back(
        item.group.empty() ? -1
                           : numbers.try_emplace(item.group, static_cast<int>(numbers.size())).first->second);
    model.grouped_pieces += item.group.empty() ? 0 : item.count;
  }
  model.groups = static_cast<int>(numbers.size());
}

/// Counts the pieces that fit any type, and finds the part of a hold's cost that each takes.
void set_cost_shares(ShipmentModel& model) {
  const double dearest = std::ranges::max(model.problem.holds, {}, &HoldType::cost).cost;
  model.least_hold_cost = dearest > 0 ? 1e-3 * dearest : 1;
  const double one_hold = std::max(dearest, model.least_hold_cost);
  double cost_shares = one_hold;
  double mass = 0;
  double holds = 0;
  for (int number = 0; number < std::ssize(model.commodities); ++number) {
    const Kind& kind = model.kinds()[number];
    Commodity& commodity = model.commodities[number];
    for (int type = 0; type < std::ssize(model.types); ++type) {
      if (!model.types[type].takes(number)) continue;
      const double cost_share = model.positive_cost_of(type) * model.types[type].share_for(number);
      commodity.cost_share = commodity.count > 0 ? std::min(commodity.cost_share, cost_share) : cost_share;
      commodity.count = kind.count;
    }
    model.pieces += commodity.count;
    model.value += commodity.count * commodity.value;
    mass += commodity.count * commodity.mass;
    holds += commodity.count * commodity.cost_share / one_hold;
    // A huge penalty only says that a piece should go in, and must not blur the costs of holds.
    cost_shares += kind.count * (commodity.cost_share +
                                 std::min(commodity.penalty.value_or(0), dearest + model.least_hold_cost));
  }
  model.resolution = 1e-9 * cost_shares;
  if (mass > 0) model.usual_mass = mass / std::max(holds, 1.0);
}

/// The pieces of a bundle go or stay as one, so each is worth the same for the room that it takes.
void share_worth(const Bundle& bundle, std::vector<Commodity>& commodities) {
  double worth = 0;
  double cost_shares = 0;
  for (const auto& [kind, count] : bundle.pieces) {
    worth += count * commodities[kind].worth;
    cost_shares += count * commodities[kind].cost_share;
  }
  for (const blocks::Need& need : bundle.pieces)
    commodities[need.kind].worth = worth * commodities[need.kind].cost_share / cost_shares;
}

void set_worth(ShipmentModel& model) {
  // Larger ratios would drown the costs in rounding.
  constexpr double least_value_share = 1e-4;
  constexpr double margin = 10;
  double dearest = model.least_hold_cost;
  Interval values{infinity, 0};
  for (const TypeModel& type : model.types) dearest = std::max(dearest, type.listed.cost);
  for (const Commodity& commodity : model.commodities) {
    dearest = std::max(dearest, commodity.penalty.value_or(0));
    if (commodity.value > 0)
      values = {std::min(values.low, commodity.value), std::max(values.high, commodity.value)};
  }
  const double least_value = std::max(values.low, least_value_share * values.high);
  // What costs nothing to leave is still worth some room that is free.
  for (Commodity& commodity : model.commodities)
    commodity.worth = commodity.penalty ? std::max(*commodity.penalty, 1e-4 * commodity.cost_share)
                                        : margin * dearest * std::max(commodity.value / least_value, 1.0);
  for (const Bundle& bundle : model.bundles) {
    if (bundle.obstacle.empty()) share_worth(bundle, model.commodities);
  }
}

/// Each ULD has cargo for one stop, so its construction need not look at stops, unless pieces that name the
/// last share it with some that name none.
Instance instance_for(const Problem& shipment, const Problem& alone, const Tuning& tuning,
                      std::span<const int> labels) {
  Instance instance(alone, tuning, labels);
  const auto has_stop = [&](std::optional<int> stop) {
    return std::ranges::count(alone.items, stop, &Item::stop) > 0;
  };
  if (is_flight(shipment) && !(has_stop(std::nullopt) && has_stop(legs_flown(*shipment.aircraft, {})))) {
    instance.stops = 1;
    instance.freedoms = freedoms_of(instance);
  }
  return instance;
}

void fit_to_aircraft(ShipmentModel& model) {
  const flight::Airframe& airframe = model.airframe.emplace(model.problem);
  model.deck = airframe.with_first_masses_only();
  for (int number = 0; TypeModel & type : model.types) {
    const double payload = airframe.heaviest(number) - type.listed.tare;
    type.count =
        payload < 0 ? 0 : std::min(type.count, static_cast<int>(airframe.stations_for[number].size()));
    type.payload = std::clamp(payload, 0.0, type.payload);
    ++number;
  }
}

}  // namespace

TypeModel::TypeModel(const Problem& shipment, const HoldType& listed, const Tuning& tuning,
                     std::span<const int> labels)
    : listed(listed),
      count(std::min<int>(listed.count.value_or(INT32_MAX), limits::holds_used)),
      problem(problem_for(shipment, listed, shipment.items)),
      instance(instance_for(shipment, problem, tuning, labels)),
      catalog(instance, grids_for(shipment)),
      preferences(instance),
      payload(instance.payload),
      most(most_of_each_kind(instance, listed)),
      is_large(instance.pieces > 0 && stages::whole_share_of(instance) < 0.5) {
  for (int k = 0; k < 3; ++k) has_window = has_window || balance_window(problem, k, 1).high < infinity;
}

double TypeModel::share_for(int kind) const {
  const Kind& pieces = instance.kinds[kind];
  return std::max(pieces.volume / volume(), pieces.mass > 0 ? pieces.mass / payload : 0);
}

ShipmentModel::ShipmentModel(const Problem& problem, const Tuning& tuning)
    : problem(problem), tuning(tuning), kind_of_item(problem.items.size()) {
  number_groups(*this);
  const std::vector<int> labels = labels_for_orders(*this);
  for (const HoldType& listed : problem.holds) types.emplace_back(problem, listed, tuning, labels);
  if (is_flight(problem)) fit_to_aircraft(*this);
  for (const Kind& kind : kinds()) {
    const int number = static_cast<int>(commodities.size());
    for (const int item : kind.items) kind_of_item[item] = number;
    commodities.push_back({0, kind.volume, kind.mass, kind.penalty ? 0 : kind.value, kind.penalty});
    if (airframe) commodities.back().legs = legs_flown(*problem.aircraft, item_of(number));
  }
  make_bundles(*this);
  set_cost_shares(*this);
  set_worth(*this);
}

}  // namespace trimpack::shipment
