#include "shipment/flight/routes.hpp"

#include "shipment/flight/anneal.hpp"
#include "shipment/flight/deck.hpp"
#include "shipment/flight/exact.hpp"

namespace trimpack::shipment {

using flight::Stowage;

namespace {

/// A stowage keeps its cost and its breaches up swap by swap. This adds them up from nothing.
void compare_with_fresh_stowage(const Stowage& stowage) {
  Stowage fresh(stowage.airframe());
  for (int number = 0; number < stowage.size(); ++number)
    fresh.add(stowage.uld(number), stowage.route(number));
  const auto is_near = [](double one, double other) {
    return std::abs(one - other) <= 1e-6 * (1 + std::abs(one));
  };
  require_agreement(is_near(fresh.cost(), stowage.cost()) && is_near(fresh.excess(), stowage.excess()),
                    "the cost of a stowage");
}

}  // namespace

Stowage stowage_of(const ShipmentModel& model, const Shipment& shipment) {
  Stowage stowage(*model.airframe);
  for (const PackedHold& load : shipment) stowage.add(uld_of(model, load), load.route);
  return stowage;
}

double flight_cost(const ShipmentModel& model, const Shipment& shipment) {
  return model.airframe ? stowage_of(model, shipment).cost() : 0;
}

int usual_steps(const StowageTuning& tuning, const Stowage& stowage) {
  std::size_t swaps = 10;
  for (int number = 0; number < stowage.size(); ++number)
    swaps += stowage.airframe().stations_for[stowage.uld(number).type].size();
  return static_cast<int>(
      std::min<std::size_t>(tuning.sweeps * swaps, tuning.most_steps / stowage.airframe().legs()));
}

void anneal_in(Round& round, Stowage& stowage, int steps) {
  flight::anneal(round.tuning.anneal, stowage, steps, round.random, round.stop);
  if (round.tuning.checks.compares_fast_paths) compare_with_fresh_stowage(stowage);
  round.work += round.tuning.host_work.annealed_leg * steps * stowage.airframe().legs();
}

bool branch_in(Round& round, Stowage& stowage, int most_nodes) {
  if (!flight::suits_a_program(stowage)) return false;
  const Stop stop(round.timed ? std::optional(round.effort) : std::nullopt, round.stop);
  const bool is_proven = flight::place_exactly(stowage, most_nodes, stop);
  round.work += round.tuning.host_work.node_of_positions * most_nodes;
  return is_proven;
}

void take_routes(const Stowage& stowage, Shipment& shipment) {
  for (int number = 0; number < stowage.size(); ++number) shipment[number].route = stowage.route(number);
}

std::string obstacle_to(const ShipmentModel& model, Stowage& stowage, int kind) {
  const Commodity& commodity = model.commodities[kind];
  double least = infinity;
  std::string obstacle;
  for (int type = 0; type < std::ssize(model.types); ++type) {
    const TypeModel& own = model.types[type];
    if (own.instance.kinds[kind].loadable() == 0 || own.listed.count == 0) continue;
    if (least == infinity) obstacle = "no position is free";
    for (const int position : model.airframe->stations_for[type]) {
      if (!stowage.is_free(position, commodity.legs)) continue;
      stowage.add({type, commodity.legs, own.listed.tare + commodity.mass},
                  flight::Route(commodity.legs, position));
      if (stowage.excess() < least)
        std::tie(least, obstacle) = std::pair(stowage.excess(), stowage.binding_limit());
      stowage.remove(stowage.size() - 1);
    }
  }
  return obstacle;
}

}  // namespace trimpack::shipment
