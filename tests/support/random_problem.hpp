#pragma once

#include <array>
#include <utility>

#include "kernels/random.hpp"
#include "trimpack/problem.hpp"

namespace trimpack::test {

/// Gives some of the items limits on their layers, makes some fragile, and puts some in a stacking class.
inline Problem with_stacking_rules(Problem problem, std::uint64_t seed) {
  kernels::Random random(seed, 6);
  for (Item& item : problem.items) {
    if (random.chance(0.3)) item.max_layers = 1 + random.below(4);
    item.fragile = random.chance(0.2);
    if (random.chance(0.25)) item.stack_class = random.chance(0.5) ? "racks" : "tubs";
  }
  return problem;
}

/// Makes this share of the items cylinders. Where the sizes are on a grid, several have one diameter.
inline Problem with_cylinders(Problem problem, double share, std::uint64_t seed) {
  kernels::Random random(seed, 8);
  for (Item& item : problem.items) {
    if (!random.chance(share)) continue;
    item.shape = ItemShape::cylinder;
    item.size[0] = item.size[1] = std::min(item.size[0], item.size[1]);
    if (!item.fixed.empty()) continue;
    item.count *= 1 + random.below(3);
    if (random.chance(0.6)) item.rotation.reset();
  }
  return problem;
}

/// Gives some items of a shipment limits for each hold and types of their own, and makes its groups binding.
inline Problem with_order_rules(Problem problem, std::uint64_t seed) {
  kernels::Random random(seed, 7);
  for (Item& item : problem.items) {
    if (random.chance(0.2)) item.max_per_hold = 1 + random.below(6);
    if (random.chance(0.2)) item.holds = {problem.holds[random.below(problem.holds.size())].id};
    if (!item.group.empty()) item.count = 1 + random.below(item.count);
  }
  problem.groups = std::array{Groups::few, Groups::whole, Groups::together}[seed % 3];
  problem.even_mass = random.chance(0.4);
  return problem;
}

/// A small load with a random mix of all the rules.
inline Problem random_problem(std::uint64_t seed) {
  kernels::Random random(seed, 0);
  const auto sometimes = [&] { return random.chance(0.25); };
  const auto edge = [&] { return seed % 2 == 0 ? 0.2 * (2 + random.below(5)) : random.uniform(0.3, 1.3); };
  Problem problem;
  Hold& hold = problem.hold;
  hold.max = {random.uniform(3, 6), random.uniform(1.8, 3), random.uniform(1.5, 2.5)};
  problem.support = std::array{0.0, 0.5, 0.75, 1.0}[random.below(4)];
  for (int i = 2 + random.below(6); i > 0; --i) {
    Item& item = problem.items.emplace_back(Item{
        "item " + std::to_string(i), {edge(), edge(), edge()}, random.uniform(5, 200), 1 + random.below(5)});
    item.rotation = std::array{Rotation::none(), Rotation::upright(), Rotation::any(),
                               Rotation{true, true, false}}[random.below(4)];
    item.stackable = !random.chance(0.1);
    item.floor_only = random.chance(0.1);
    if (random.chance(0.1)) item.max_top_load = random.uniform(0, 200);
    if (!item.max_top_load && random.chance(0.1))
      item.max_top_load_by_edge = {random.uniform(0, 200), random.uniform(0, 200), random.uniform(0, 400)};
    if (sometimes()) item.value = random.uniform(0, 5);
    if (sometimes()) item.cg_offset = {0.1, -0.05, 0.1};
  }
  if (sometimes())
    problem.items.push_back({.id = "aboard", .size = {0.5, 0.5, 0.5}, .mass = 10, .fixed = {0.6, 0.6, 0.25}});
  if (sometimes()) hold.max_mass = random.uniform(200, 1500);
  if (sometimes()) hold.keep_out = {{{1.2, 0, 0}, {2, random.uniform(0.2, 1), random.uniform(0.2, 3)}}};
  if (sometimes()) hold.cuts.push_back({{0, 1, 1}, hold.max[1] + hold.max[2] - 0.8});
  if (sometimes()) hold.cuts.push_back({{0, 1, -1}, hold.max[1] - 0.4});
  if (sometimes()) hold.max_floor_load = random.uniform(200, 900);
  if (sometimes()) hold.max_running_load = random.uniform(200, 900);
  if (sometimes()) hold.zones = {{1, 2.5, random.uniform(0, 400)}};
  if (sometimes()) hold.door = Door{random.uniform(0.8, 2), random.uniform(0.8, 2), random.chance(0.5)};
  if (sometimes()) problem.clearance.walls = 0.05;
  if (sometimes()) problem.clearance.pieces = 0.04;
  if (sometimes()) problem.extent_weights = {1, 0, 0};
  if (problem.items.back().fixed.empty() && sometimes()) problem.balance.tolerance = {0.1, 0.1, std::nullopt};
  if (sometimes())
    problem.aircraft = Aircraft{{3000, 12}, {800, 12.2}, 10, {{3000, 11.8, 12.2}, {5000, 11.95, 12.2}}, {}};
  if (sometimes()) {
    for (Item& item : problem.items)
      item.stop = random.chance(0.8) ? std::optional(1 + random.below(3)) : std::nullopt;
  }
  return seed % 3 == 1 ? with_stacking_rules(problem, seed) : problem;
}

/// The same hold and rules, with some hundreds of pieces. Each item becomes many, of about a third of its
/// size.
inline Problem random_large_problem(std::uint64_t seed) {
  kernels::Random random(seed, 1);
  Problem problem = random_problem(seed);
  const std::vector<Item> models = std::exchange(problem.items, {});
  const std::size_t loose = models.size() - (models.back().fixed.empty() ? 0 : 1);
  for (int n = 300 + random.below(900); n > 0; n -= problem.items.back().count) {
    Item& item = problem.items.emplace_back(models[random.below(loose)]);
    item.id = std::to_string(n);
    item.count = seed % 3 == 0 ? 1 + random.below(30) : 1;
    for (double& edge : item.size)
      edge = seed % 2 == 0 ? 0.02 * (6 + random.below(20)) : random.uniform(0.12, 0.5);
    for (double& offset : item.cg_offset) offset /= 4;
    item.mass = *item.mass / 27;
  }
  if (!models.back().fixed.empty()) problem.items.push_back(models.back());
  return problem;
}

/// Four times that cargo, for up to three such holds with counts and costs.
inline Problem random_shipment(std::uint64_t seed) {
  kernels::Random random(seed, 4);
  Problem problem = random_problem(seed);
  std::erase_if(problem.items, [](const Item& item) { return !item.fixed.empty(); });
  for (Item& item : problem.items) {
    item.count *= 4;
    if (&item != problem.items.data() && random.chance(0.3)) item.penalty = random.uniform(0, 0.5);
    if (random.chance(0.5)) item.group = std::string(1, "abc"[random.below(3)]);
    if (random.chance(0.3)) item.codes = {std::string(1, "XYZ"[random.below(3)])};
  }
  problem.segregation = {{"X", "Y"}};
  for (int n = random.below(3); n >= 0; --n) {
    const Problem other = random_problem(seed + 1000 * n);
    problem.holds.push_back({"type " + std::to_string(n), other.hold,
                             random.chance(0.4) ? std::optional(1 + random.below(2)) : std::nullopt,
                             random.uniform(1, 3), 0, other.balance, other.aircraft});
  }
  problem.hold = {};
  problem.aircraft.reset();
  return problem;
}

/// Different crates in whole centimetres, in a hold with room to spare.
inline Problem random_crates(int count, double support, std::uint64_t seed = 1) {
  kernels::Random random(seed, 2);
  Problem problem;
  problem.hold.max = {40, 40, 40};
  problem.support = support;
  problem.balance.target = {20.0, 20.0, std::nullopt};
  for (int n = 0; n < count; ++n) {
    const Vector size{0.01 * (30 + random.below(91)), 0.01 * (25 + random.below(76)),
                      0.01 * (20 + random.below(61))};
    problem.items.push_back({std::to_string(n), size, size[0] * size[1] * size[2] * random.uniform(80, 400)});
  }
  return problem;
}

}  // namespace trimpack::test
