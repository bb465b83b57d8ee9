#pragma once

#include "tests/support/random_problem.hpp"

namespace trimpack::test {

/// Makes a shipment a flight of up to three legs, under limits that its cargo is likely to meet.
inline Problem as_random_flight(Problem problem, int positions, std::uint64_t seed) {
  kernels::Random random(seed, 5);
  const int legs = 1 + random.below(3);
  double cargo = 0;
  for (Item& item : problem.items) {
    item.stop = random.chance(0.2) ? std::nullopt : std::optional(1 + random.below(legs));
    cargo += item.count * item.mass.value_or(0);
  }
  const auto name = [](int position) { return "P" + std::to_string(position); };
  const double arm = positions * random.uniform(0.35, 0.6);
  const double play = random.uniform(0.05, 0.5);
  Aircraft& aircraft = problem.aircraft.emplace(
      Aircraft{.empty = {2 * cargo, arm},
               .envelope = {{2 * cargo, arm - play, arm + play}, {5 * cargo, arm - play / 2, arm + play}},
               .best_arm = arm + play * random.uniform(-1, 1),
               .move_cost = random.uniform(0, 1)});
  for (int leg = 0; leg < legs; ++leg)
    aircraft.legs.push_back(
        {{cargo * random.uniform(), arm + play * random.uniform(-0.4, 0.4)}, random.uniform(0, 9)});
  for (int n = 0; n < positions; ++n) {
    Position& position = aircraft.positions.emplace_back(Position{name(n), n + random.uniform(-0.3, 0.3)});
    for (const HoldType& type : problem.holds) {
      if (random.chance(0.8)) position.takes.push_back(type.id);
    }
    if (random.chance(0.4)) position.max_mass = cargo * random.uniform(0.2, 0.5);
    if (n > 0 && random.chance(0.7)) position.blocked_by = {name(random.below(n))};
    if (n > 0 && random.chance(0.15)) aircraft.overlaps.emplace_back(name(n - 1), name(n));
    if (n > 0 && random.chance(0.3))
      aircraft.limits.push_back({{name(n - 1), name(n)}, cargo * random.uniform(0.3, 0.7)});
  }
  for (HoldType& type : problem.holds) {
    type.tare = cargo * random.uniform(0, 0.02);
    type.aircraft.reset();
  }
  if (seed % 3 > 0) return problem;
  for (Position& position : aircraft.positions) position.side_arm = random.below(3) - 1;
  if (seed % 2 == 0) aircraft.max_side_moment = cargo * random.uniform(0.05, 0.3);
  return problem;
}

}  // namespace trimpack::test
