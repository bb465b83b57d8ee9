#include "hold/balance/shed.hpp"
#include "hold/blocks/block_index.hpp"
#include "hold/stages/goal.hpp"
#include "run/run.hpp"
#include "search/planning.hpp"
#include "tests/support/built_loads.hpp"
#include "tests/support/fixtures.hpp"

namespace trimpack::test {
namespace {

/// More than the hold takes, with densities thirty-fold apart.
Problem random_flight(std::uint64_t seed) {
  kernels::Random random(seed, 3);
  Problem problem = random_crates(60, 0.75, seed);
  problem.hold.max = {10, 2.4, 2.2};
  problem.balance.target.clear();
  for (Item& item : problem.items) {
    item.count = 1 + random.below(10);
    item.mass = 40 * volume_of(item) * std::pow(30, random.uniform());
    item.max_top_load = item.size[0] * item.size[1] * random.uniform(300, 2000);
  }
  return problem;
}

double worst_offset(const Problem& problem, const Plan& plan) {
  return std::max(std::abs(plan.center_of_gravity[0] / problem.hold.max[0] - 0.5),
                  std::abs(plan.center_of_gravity[1] / problem.hold.max[1] - 0.5));
}

TEST_CASE("Steering brings greedy loads nearer to their target", "[stages]") {
  const auto total_offset = [](float steering) {
    double sum = 0;
    for (int seed = 1; seed <= 30; ++seed) {
      const Problem problem = random_flight(seed);
      const Instance instance(problem);
      const blocks::Catalog catalog(instance);
      const auto selection = std::make_shared<stages::Selection>(catalog, blocks::Preferences(instance),
                                                                 blocks::all_pieces(instance));
      kernels::Random random(seed, 0);
      const Construction job =
          stages::Goal(catalog, selection, instance.room, {}).job({.steering = steering}, random);
      const Tally tally = stages::judge(catalog, run_on_cpu({job})[0].best).tally;
      sum += trim_offset(instance, tally, 0) + trim_offset(instance, tally, 1);
    }
    return sum;
  };
  CHECK(total_offset(kernels::Weights().steering) < 0.7 * total_offset(0));
}

TEST_CASE("An overbooked hold ends within half a per cent of its target", "[stages]") {
  const Problem problem = random_flight(GENERATE(range(1, 9)));
  const Plan plan = run_search(problem, counted(1000), {.most_work = 100'000'000}).result.plan;
  CHECK_FALSE(plan.complete());
  CHECK(worst_offset(problem, plan) < 0.005);
}

TEST_CASE("A complete load that fills the hold's width is rebuilt until it is in trim", "[stages]") {
  Problem problem = random_flight(GENERATE(range(1, 5)));
  double volume = 0;
  for (const Item& item : problem.items) volume += item.count * volume_of(item);
  problem.hold.max[0] = volume / (0.74 * 2.4 * 2.2);
  const Plan plan = run_search(problem, counted(1000), {.most_work = 150'000'000}).result.plan;
  CHECK(plan.complete());
  CHECK(worst_offset(problem, plan) < 0.005);
}

TEST_CASE("A load that is limited by payload gathers around its target", "[stages]") {
  Problem problem = random_flight(GENERATE(range(1, 7)));
  problem.hold.max[0] = 20;
  problem.hold.max_mass = 4000;
  Options options = counted(1000);
  options.without = {"slide"};
  const Plan plan = run_search(problem, options, {.most_work = 50'000'000}).result.plan;
  std::array<double, 5> volumes{};
  for (const Placement& piece : plan.placements)
    volumes.at(static_cast<std::size_t>(piece.center[0] / 4)) +=
        piece.size[0] * piece.size[1] * piece.size[2];
  CHECK(volumes[2] > 2 * std::max(volumes[0], volumes[4]));
  CHECK(volumes[1] + volumes[2] + volumes[3] > 4 * (volumes[0] + volumes[4]));
}

TEST_CASE("A partial load sheds what tips it, unless that costs more than it gains", "[stages]") {
  Problem problem;
  problem.hold.max = {20, 2, 2};
  problem.items = {{.id = "box", .size = {1, 1, 1}, .mass = 10, .count = 100},
                   {.id = "ingot", .size = {0.2, 0.2, 0.2}, .mass = 100, .value = GENERATE(0.01, 30.0)}};
  const Instance instance(problem);
  const int ingot = instance.kinds[0].count == 1 ? 0 : 1;
  Layout layout{{ingot, 0, {0.5, 0.5, 1.1}}};
  for (int n = 0; n < 20; ++n) {
    for (const double y : {0.5, 1.5}) layout.push_back({1 - ingot, 0, {0.5 + n, y, 0.5}});
  }
  layout = shed_to_trim(instance, layout).value_or(layout);
  CHECK(layout.size() == (problem.items[1].value < 1 ? 40 : 41));
  CHECK(faults_of(problem, to_plan(instance, layout)).empty());
}

}  // namespace
}  // namespace trimpack::test
