#include "model/shipment.hpp"
#include "shipment/model/groups.hpp"
#include "shipment/stages/stages.hpp"
#include "shipment/stages/twins.hpp"
#include "stats/compare.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/random_problem.hpp"

namespace trimpack::test {
namespace {

/// Rods that lie end to end in holds of length 100.
Problem rods(const std::vector<std::pair<double, int>>& lengths) {
  Problem problem{.holds = {{"h", {.max = {100, 1, 1}}}}};
  for (const auto& [length, count] : lengths)
    problem.items.push_back({std::to_string(problem.items.size()), {length, 1, 1}, {}, count});
  return problem;
}

/// Each hold is cut into three, and filling them one by one misses that.
Problem triplets(int holds, std::uint64_t seed) {
  kernels::Random random(seed, 3);
  std::vector<std::pair<double, int>> lengths;
  for (int n = 0; n < holds; ++n) {
    const int first = 380 + random.below(110);
    const int second = 250 + random.below((1000 - first) / 2 - 250);
    for (const int length : {first, second, 1000 - first - second}) lengths.emplace_back(0.1 * length, 1);
  }
  return rods(lengths);
}

Options without(std::vector<std::string> stages, std::int64_t starts) {
  Options options = counted(starts);
  options.without = std::move(stages);
  return options;
}

TEST_CASE("Random shipments keep every rule, and cost no less than their bound", "[shipment]") {
  const int seed = GENERATE(range(1, 61));
  CAPTURE(seed);
  const Problem problem = random_shipment(seed);
  const Plan plan =
      solve(problem, counted(5, seed % 6 == 0 ? Strategy::multistart : Strategy::automatic, seed)).plan;
  CHECK(faults_of(problem, plan).empty());
  CHECK(plan.search.starts == 5);
  CHECK(plan.search.lower_bound <= plan.cost);
  CHECK(!plan.loads.empty());
}

TEST_CASE("The bound is never above the holds that the pieces were cut from", "[shipment]") {
  kernels::Random random(GENERATE(range(1, 41)), 0);
  std::vector<Vector> boxes(3, {12, 12, 12});
  for (int cuts = 0; cuts < 12; ++cuts) {
    const std::size_t n = random.below(boxes.size());
    const int axis = random.below(3);
    Vector part = boxes[n];
    if (part[axis] < 2) continue;
    part[axis] = 1 + random.below(static_cast<int>(part[axis]) - 1);
    boxes[n][axis] -= part[axis];
    boxes.push_back(part);
  }
  Problem problem{.support = 0, .holds = {{"h", {.max = {12, 12, 12}}}}};
  for (const Vector& size : boxes)
    problem.items.push_back(
        {.id = std::to_string(problem.items.size()), .size = size, .rotation = Rotation::any()});
  CHECK(solve(problem, without({"finish"}, 1)).plan.search.lower_bound.value_or(0) == Approx(3));
}

TEST_CASE("The bound knows that large pieces do not go side by side", "[shipment]") {
  const Plan plan =
      solve({.items = {{"a", {6, 6, 6}, {}, 9}}, .holds = {{"h", {.max = {10, 10, 10}}}}}, counted(1)).plan;
  CHECK(plan.search.lower_bound.value_or(0) == Approx(9));
  CHECK(plan.search.optimal);
}

TEST_CASE("Columns and swaps each save holds that the first sequence wastes", "[shipment]") {
  const Problem many_alike = rods({{51, 30}, {27, 30}, {26, 30}, {23, 60}});
  CHECK(solve(many_alike, without({"swaps", "finish"}, 6)).plan.cost == 45);
  const Problem all_different = triplets(6, 1);
  CHECK(solve(all_different, without({"finish"}, 1)).plan.cost > 6);
  CHECK(solve(all_different, without({"columns", "finish"}, 30)).plan.cost == 6);
  CHECK(solve(all_different, without({"swaps", "finish"}, 30)).plan.cost == 6);
  CHECK_THROWS_WITH(solve(all_different, without({"beam"}, 1)),
                    mentions("is not one of finish, swaps, columns, regroup"));
}

TEST_CASE("Swaps ends its try where another stage leaves it no fresh start", "[shipment]") {
  const Problem problem = rods({{60, 3}});
  const shipment::ShipmentModel model(problem);
  const auto cores = one_core();
  const Stop never;
  // With no effort, a round is one step.
  Round round{.backend = *cores[0], .stop = never, .random = {1, 0}, .speed = 1};
  const shipment::Filler filler{model, cores};
  const shipment::PackedHold one = filler.fill(round, {{0, {{0, 1, 1}}}}, 0).front();
  const shipment::Incumbent best{.loads = {one, one, one}, .rank_by_cost = {2, 3}};
  shipment::Shipment fresh_start;
  const auto swaps = shipment::make_swaps(filler, fresh_start);
  // Two holds have the volume but not the room, so this try stays under way.
  REQUIRE(!swaps->propose(best, round));
  // Without its only hold, such a shipment has no load to go on with.
  fresh_start = {shipment::PackedHold{.contents = {{0, 3}}}};
  CHECK(!swaps->propose(best, round));
}

TEST_CASE("Like pieces trade places until their groups are whole", "[shipment]") {
  Problem problem = rods({{10, 10}, {10, 10}});
  problem.items[0].group = "a";
  problem.items[1].group = "b";
  const shipment::ShipmentModel model(problem);
  shipment::Shipment loads(2, {.contents = {{0, 10}}, .items = {{0, 5}, {1, 5}}});
  CHECK(shipment::splits_of(model, loads) == 2);
  kernels::Random random(1, 0);
  shipment::trade_twins(model, loads, random);
  CHECK(shipment::splits_of(model, loads) == 0);
  CHECK(shipment::pieces_in(loads[0].items) == 10);
}

TEST_CASE("Each load is compacted and balanced", "[shipment]") {
  Problem problem = random_crates(70, 0.75);
  problem.balance = {};
  problem.holds = {{"h", {.max = {4, 2.4, 2.4}, .max_mass = 2000}}};
  problem.hold = {};
  const Plan rough = solve(problem, without({"finish"}, 1)).plan;
  const Plan plan = solve(problem, counted(1)).plan;
  REQUIRE(plan.loads.size() == rough.loads.size());
  for (std::size_t n = 0; n < plan.loads.size(); ++n) {
    CHECK(plan.loads[n].objective < rough.loads[n].objective);
    CHECK(plan.loads[n].center_of_gravity[0] == Approx(2).margin(0.04));
  }
}

TEST_CASE("Holds with thousands of pieces are drafted as walls", "[shipment]") {
  Problem problem = random_crates(3000, 0.75);
  problem.balance = {};
  problem.holds = {{"h", {.max = {20, 5, 4.4}}}};
  problem.hold = {};
  const Plan plan = solve(problem, without({"finish"}, 1)).plan;
  CHECK(plan.complete());
  CHECK(plan.loads.size() == 2);
}

TEST_CASE("A seed gives the same shipment at any thread count", "[shipment]") {
  const Problem problem = GENERATE(random_shipment(3), triplets(12, 2));
  Options options = counted(6, GENERATE(Strategy::automatic, Strategy::multistart));
  options.threads = 1;
  const std::string alone = fingerprint(solve(problem, options).plan);
  options.threads = 3;
  CHECK(fingerprint(solve(problem, options).plan) == alone);
}

TEST_CASE("A shipment's store resumes, and its runs compare", "[shipment]") {
  const Scratch scratch;
  const Problem problem = triplets(8, 3);
  Options options = counted(4, Strategy::multistart);
  options.store = scratch / "halves.db";
  options.resume = true;
  static_cast<void>(solve(problem, options));
  options.starts = 8;
  const Plan resumed = solve(problem, options).plan;
  options.store = scratch / "whole.db";
  CHECK(solve(problem, options).plan.cost == resumed.cost);

  const stats::Run halves = stats::read_run(scratch / "halves.db");
  const stats::Run whole = stats::read_run(options.store);
  CHECK(std::ranges::equal(halves.records, whole.records, {}, &Record::signature, &Record::signature));
  const stats::Json summary = stats::summarize(halves, 3);
  CHECK(summary["independent"]["starts"] == 8);
  CHECK(summary["best"] == resumed.cost.value_or(0));
  CHECK(summary["lower_bound"].get<double>() == Approx(8));
  CHECK_THAT(stats::compare({halves, whole})["verdict"].get<std::string>(), mentions("no clear difference"));
}

}  // namespace
}  // namespace trimpack::test
