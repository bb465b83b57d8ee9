#pragma once

#include "tests/support/random_problem.hpp"

namespace trimpack::test {

/// Puts a problem on a rigid truck or a semi-trailer, with axle limits that its cargo is likely to meet, and
/// gives it up to nine stops.
inline Problem on_random_truck(Problem problem, std::uint64_t seed) {
  kernels::Random random(seed, 6);
  problem.aircraft.reset();
  double cargo = 0;
  const int stops = 1 + random.below(9);
  for (Item& item : problem.items) {
    cargo += item.count * item.mass.value_or(0);
    item.stop = item.fixed.empty() ? std::optional(1 + random.below(stops)) : std::nullopt;
  }
  Hold& hold = problem.hold;
  const double length = hold.max[0];
  const auto add_axle = [&](double at, double share_of_cargo) {
    const double empty = cargo * random.uniform(0.3, 0.4);
    hold.axles.push_back({"axle " + std::to_string(hold.axles.size() + 1), at * length, empty,
                          empty + cargo * share_of_cargo * random.uniform(0.8, 1.4),
                          random.uniform(0, 0.22)});
  };
  if (random.chance(0.5)) hold.kingpin = 0.12 * length;
  add_axle(-0.12, hold.kingpin ? 0.1 : 0.3);
  if (hold.kingpin) add_axle(0.16, 0.35);
  add_axle(0.7, 0.72);
  return problem;
}

}  // namespace trimpack::test
