#include <numeric>

#include "proof/balance.hpp"
#include "proof/hold_bounds.hpp"
#include "proof/reach.hpp"
#include "proof/scales.hpp"
#include "report/summary.hpp"
#include "search/planning.hpp"
#include "tests/proof/corner_search.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/random_problem.hpp"

namespace trimpack::test {
namespace {

std::vector<int> all_counts(const Instance& instance) {
  std::vector<int> counts;
  std::ranges::transform(instance.kinds, std::back_inserter(counts), &Kind::loadable);
  return counts;
}

double bound_of(const std::string& text) {
  const Problem problem = from_json(text);
  const Instance instance(problem);
  return objective_bound(instance, all_counts(instance));
}

/// A random problem with few pieces, in a hold that is often too small for them.
Problem random_few(std::uint64_t seed, int most_pieces) {
  kernels::Random random(seed, 9);
  Problem problem = random_problem(seed);
  std::erase_if(problem.items, [](const Item& item) { return !item.fixed.empty(); });
  int left = most_pieces;
  for (Item& item : problem.items) left -= item.count = std::min(1 + random.below(item.count), left);
  std::erase_if(problem.items, [](const Item& item) { return item.count == 0; });
  if (random.chance(0.5)) {
    problem.hold = {.max = {random.uniform(1.3, 2.2), random.uniform(1, 1.6), random.uniform(1, 1.6)},
                    .max_mass = problem.hold.max_mass};
    problem.aircraft.reset();
  }
  return problem;
}

Layout all_pieces(const Instance& instance) {
  Layout pieces;
  for (int kind = 0; kind < std::ssize(instance.kinds); ++kind)
    pieces.insert(pieces.end(), instance.kinds[kind].loadable(), {kind});
  return pieces;
}

TEST_CASE("Rows reach only sums of edges", "[proof]") {
  const Problem problem = from_json(R"({"hold": {"size": [10, 5, 5]}, "items": [
      {"id": "a", "size": [4, 2, 2], "count": 3, "rotation": "none"}, {"id": "b", "size": [3, 2, 2], "rotation": "none"}]})");
  const Instance instance(problem);
  const proof::Reach reach(instance, all_counts(instance), 0);
  CHECK(reach.longest() == 8);
  CHECK(reach.at_most(6.9) == 4);
  CHECK(reach.above(4) == 7);
  CHECK(reach.above(8) == infinity);
}

TEST_CASE("No scale makes a row that fits too long", "[proof]") {
  kernels::Random random(1, 0);
  for (int trial = 0; trial < 2000; ++trial) {
    std::vector<double> row(1 + random.below(8));
    for (double& edge : row) edge = trial % 2 == 0 ? 1 + random.below(4) : random.uniform();
    const double length = std::accumulate(row.begin(), row.end(), 0.0);
    double longest = 0;
    for (int scale = 0; scale < proof::scales; ++scale) {
      double sum = 0;
      for (const double edge : row) sum += proof::scaled_share(scale, edge / length);
      longest = std::max(longest, sum);
    }
    REQUIRE(longest <= 1 + 1e-9);
  }
}

TEST_CASE("The bound of a large load knows sums of edges, wide pieces and the height of a narrow load",
          "[proof]") {
  // 28 cubes need 2 × 4 × 4 or 3 × 3 × 4 places, where their volume asks for 9.11.
  CHECK(bound_of(R"({"hold": {"size": [9, 9, 9]}, "balance": {"weight": 0},
                     "items": [{"id": "a", "size": [1, 1, 1], "count": 28}]})") == Approx(10));
  // No two of these go side by side or on each other.
  CHECK(
      bound_of(
          R"({"hold": {"size": [40, 2, 2]}, "balance": {"weight": 0}, "extent_weights": [1, 0, 0], "items": [
                     {"id": "a", "size": [1, 1.1, 1.2], "count": 10, "rotation": "none"},
                     {"id": "b", "size": [1, 1.3, 1.1], "count": 10, "rotation": "none"},
                     {"id": "c", "size": [1, 0.1, 0.1], "count": 9, "rotation": "none"}]})") == Approx(20));
  // A tower has its centre of gravity at (3 × 10 × 5 + 10 × 15) / 40.
  CHECK(bound_of(R"({"hold": {"size": [1, 1, 30]}, "items": [
                     {"id": "heavy", "size": [1, 1, 1], "mass": 3, "count": 10},
                     {"id": "light", "size": [1, 1, 1], "mass": 1, "count": 10}]})") ==
        Approx(22 + 7.5 * 7.5));
}

TEST_CASE("Seven crates are proven optimal", "[proof]") {
  const auto [file, optimum] = GENERATE(table<const char*, double>({{"tests/cases/crates7-1.json", 4.03},
                                                                    {"tests/cases/crates7-2.json", 4.02},
                                                                    {"tests/cases/crates7-3.json", 3.5}}));
  const Plan plan = solve(load(file), counted(100)).plan;
  CHECK(plan.search.optimal);
  CHECK(plan.objective == Approx(optimum));
  CHECK(plan.search.lower_bound <= plan.objective);
  Options options = counted(100);
  options.without = {"prove"};
  CHECK(!solve(load(file), options).plan.search.optimal);
}

TEST_CASE("A proof ends a run that has a clock", "[proof]") {
  // A run that failed to end would outlast the tests' own limit.
  const Plan plan = solve(random_crates(7, 0), {.backend = BackendKind::cpu, .time = 1e5}).plan;
  CHECK(plan.search.optimal);
}

TEST_CASE("A rule that the exact search leaves out keeps the plan from being called optimal", "[proof]") {
  Problem problem = from_json(R"({"hold": {"size": [9, 9, 9]}, "balance": {"weight": 0},
      "items": [{"id": "board", "size": [2, 2, 0.1], "count": 3, "stackable": false}]})");
  const Plan flat = solve(problem, counted(30)).plan;
  CHECK(flat.objective == Approx(8.1));
  CHECK(flat.search.lower_bound.value_or(0) == Approx(4.3));
  CHECK(!flat.search.optimal);
  problem.items[0].stackable = true;
  CHECK(solve(problem, counted(30)).plan.search.optimal);
}

TEST_CASE("Cargo that has room by its volume is proven not to fit, and its best part to be optimal",
          "[proof]") {
  // The two long pieces would have to cross.
  const Problem problem = from_json(R"({"hold": {"size": [3, 3, 1]}, "balance": {"weight": 0}, "items": [
      {"id": "along", "size": [3, 1, 1], "rotation": "none", "value": 2},
      {"id": "across", "size": [1, 2.5, 1], "rotation": "none", "value": 1},
      {"id": "small", "size": [1, 1, 1], "value": 1}]})");
  const Plan plan = solve(problem, counted(30)).plan;
  CHECK(plan.search.cannot_all_fit);
  CHECK(plan.search.optimal);
  CHECK(plan.objective == Approx(6));
  CHECK_THAT(report::describe_plan(problem, plan), Catch::Contains("the cargo does not all fit"));
}

TEST_CASE("A large load is proven not to fit by its scales", "[proof]") {
  Problem problem = from_json(R"({"hold": {"size": [10, 2, 2]}, "items": [
      {"id": "wide", "size": [1, 1.1, 1.1], "count": 11, "rotation": "none"},
      {"id": "small", "size": [0.1, 0.1, 0.1], "count": 30}]})");
  CHECK(solve(problem, counted(5)).plan.search.cannot_all_fit);
  problem.items[0].count = 10;
  CHECK(!solve(problem, counted(5)).plan.search.cannot_all_fit);
}

TEST_CASE("The holds of a shipment count only as far as rows of its pieces reach", "[proof]") {
  // Seven cubes go in a row, which no scale sees.
  const Plan plan = solve(from_json(R"({"holds": [{"id": "box", "size": [7.9, 1, 1]}],
      "items": [{"id": "cube", "size": [1, 1, 1], "count": 71}]})"),
                          counted(5))
                        .plan;
  CHECK(plan.search.lower_bound == 11);
  CHECK(plan.search.optimal);
}

TEST_CASE("The bound and the plan do not depend on the threads", "[proof]") {
  const Problem problem = random_crates(12, 0);
  Options options = counted(40);
  options.threads = 1;
  const Plan alone = solve(problem, options).plan;
  options.threads = 3;
  CHECK(fingerprint(solve(problem, options).plan) == fingerprint(alone));
}

TEST_CASE("On random problems, every bound and proof agrees with an independent method", "[proof]") {
  int proven = 0;
  int overfull = 0;
  for (std::uint64_t seed = 1; seed <= 150; ++seed) {
    CAPTURE(seed);
    const Problem problem = random_few(seed, 4);
    const Instance instance(problem);
    const Plan plan = solve(problem, counted(20, Strategy::automatic, seed)).plan;
    const double bound = plan.search.lower_bound.value_or(infinity);
    CHECK(bound <= plan.objective);
    if (plan.placements.empty()) continue;
    const Layout pieces = to_layout(instance, plan);
    const std::vector<int> counts = instance.counts_in(pieces);
    const double optimum = CornerSearch(instance, pieces).optimum();
    // The independent method lacks the balance along and across, which a tight hold can add to the bound.
    const double off_target =
        proof::balance_bound(instance, counts, 0) + proof::balance_bound(instance, counts, 1);
    CHECK(bound <= optimum + off_target + 1e-7);
    if (plan.complete()) CHECK(bound == Approx(optimum + off_target));
    if (plan.search.optimal) CHECK(plan.objective == Approx(optimum + off_target));
    proven += plan.search.optimal ? 1 : 0;
    if (instance.pieces < piece_count(problem) || instance.is_over_payload()) continue;
    const bool fits = plan.complete() || CornerSearch(instance, all_pieces(instance)).optimum() < infinity;
    CHECK(plan.search.cannot_all_fit == !fits);
    overfull += plan.search.cannot_all_fit ? 1 : 0;
  }
  CHECK(proven > 40);
  CHECK(overfull > 5);
}

TEST_CASE("On larger random problems, no plan of another search beats a bound", "[proof]") {
  for (std::uint64_t seed = 1; seed <= 60; ++seed) {
    CAPTURE(seed);
    const Problem problem = random_problem(seed);
    const Instance instance(problem);
    const Plan plan = solve(problem, counted(3, Strategy::multistart)).plan;
    const Layout pieces = to_layout(instance, plan);
    CHECK(objective_bound(instance, instance.counts_in(pieces)) <= plan.objective + 1e-9);
    CHECK(value_bound(instance) >= Tally(instance, pieces).value * (1 - 1e-12));
  }
}

}  // namespace
}  // namespace trimpack::test
