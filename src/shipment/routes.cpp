#include "shipment/routes.hpp"

#include "flight/anneal.hpp"
#include "flight/exact.hpp"
#include "shipment/deck.hpp"

namespace trimpack::shipment {

using flight::Stowage;

Stowage stowage_of(const Fleet& fleet, const Shipment& shipment) {
  Stowage stowage(*fleet.airframe);
  for (const Load& load : shipment) stowage.add(uld_of(fleet, load), load.route);
  return stowage;
}

double flight_cost(const Fleet& fleet, const Shipment& shipment) {
  return fleet.airframe ? stowage_of(fleet, shipment).cost() : 0;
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

std::string obstacle_to(const Fleet& fleet, Stowage& stowage, int kind) {
  const Lot& lot = fleet.lots[kind];
  double least = infinity;
  std::string obstacle;
  for (int type = 0; type < std::ssize(fleet.types); ++type) {
    const Type& own = fleet.types[type];
    if (own.instance.kinds[kind].loadable() == 0 || own.listed.count == 0) continue;
    if (least == infinity) obstacle = "no position is free";
    for (const int position : fleet.airframe->stations_for[type]) {
      if (!stowage.is_free(position, lot.legs)) continue;
      stowage.add({type, lot.legs, own.listed.tare + lot.mass}, flight::Route(lot.legs, position));
      if (stowage.excess() < least)
        std::tie(least, obstacle) = std::pair(stowage.excess(), stowage.binding_limit());
      stowage.remove(stowage.size() - 1);
    }
  }
  return obstacle;
}

}  // namespace trimpack::shipment
