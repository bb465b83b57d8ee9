#include "shipment/flight/routes.hpp"

#include "shipment/flight/anneal.hpp"
#include "shipment/flight/deck.hpp"
#include "shipment/flight/exact.hpp"

namespace trimpack::shipment {

using flight::Stowage;

Stowage stowage_of(const ShipmentModel& model, const Shipment& shipment) {
  Stowage stowage(*model.airframe);
  for (const PackedHold& load : shipment) stowage.add(uld_of(model, load), load.route);
  return stowage;
}

double flight_cost(const ShipmentModel& model, const Shipment& shipment) {
  return model.airframe ? stowage_of(model, shipment).cost() : 0;
}

int usual_steps(const Stowage& stowage) {
  constexpr int sweeps = 40;
  constexpr int most_steps = 200'000;
  std::size_t swaps = 10;
  for (int number = 0; number < stowage.size(); ++number)
    swaps += stowage.airframe().stations_for[stowage.uld(number).type].size();
  return static_cast<int>(std::min<std::size_t>(sweeps * swaps, most_steps / stowage.airframe().legs()));
}

void anneal_in(Turn& turn, Stowage& stowage, int steps) {
  constexpr std::int64_t work_for_a_leg = 30;
  const Stopwatch watch;
  flight::anneal(stowage, steps, turn.random, turn.round.stop);
  turn.round.count_in(work_for_a_leg * steps * stowage.airframe().legs(), watch.seconds());
}

bool branch_in(Turn& turn, Stowage& stowage, int most_nodes) {
  constexpr std::int64_t work_for_a_node = 30'000;
  if (!flight::suits_a_program(stowage)) return false;
  const Stop stop(turn.round.timed ? std::optional(turn.round.effort) : std::nullopt, turn.round.stop);
  const bool is_proven = flight::place_exactly(stowage, most_nodes, stop);
  turn.round.count_in(work_for_a_node * most_nodes, stop.elapsed());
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
