#include "hold/discs/rows.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/random_problem.hpp"

namespace trimpack::test {
namespace {

Problem cylinders_in(const Vector& hold, double diameter, double height, int count) {
  Problem problem;
  problem.hold.max = hold;
  problem.items = {
      {.id = "drum", .size = {diameter, diameter, height}, .count = count, .shape = ItemShape::cylinder}};
  return problem;
}

std::size_t pieces_loaded(const Problem& problem, int starts) {
  return solve(problem, counted(starts)).plan.placements.size();
}

TEST_CASE("The first plan has equal cylinders in the best rows, and in tiers", "[discs]") {
  CHECK(pieces_loaded(cylinders_in({5.898, 2.352, 2.395}, 0.61, 0.88, 100), 1) == 72);
  CHECK(pieces_loaded(cylinders_in({12.032, 2.35, 2.392}, 1.25, 2.3, 30), 1) == 18);
  // Mixed rows, an exact square grid, rows across the hold, and a single file that zigzags.
  CHECK(pieces_loaded(cylinders_in({1.2, 1, 0.15}, 0.1, 0.15, 200), 1) == 128);
  CHECK(pieces_loaded(cylinders_in({0.3, 0.3, 0.1}, 0.1, 0.1, 20), 1) == 9);
  CHECK(pieces_loaded(cylinders_in({9.67, 3.5, 1}, 1, 1, 50), 1) == 33);
  CHECK(pieces_loaded(cylinders_in({9, 1.6, 1}, 1, 1, 20), 1) == 11);
}

TEST_CASE("No pattern has discs that overlap or stick out", "[discs]") {
  kernels::Random random(GENERATE(range(1, 41)), 0);
  const Vec2 span{random.uniform(0, 9), random.uniform(0, 6)};
  double nearest = infinity;
  double furthest_out = 0;
  for (const discs::Rows& pattern : discs::patterns_for(span)) {
    const std::vector<Vec2> centers = pattern.centers(span);
    for (std::size_t i = 0; i < centers.size(); ++i) {
      for (const int k : {0, 1})
        furthest_out = std::max(furthest_out, Interval{0, span[k]}.distance(centers[i][k]));
      for (std::size_t j = 0; j < i; ++j)
        nearest = std::min(nearest, std::hypot(centers[i][0] - centers[j][0], centers[i][1] - centers[j][1]));
    }
  }
  CHECK(nearest > 1 - 1e-9);
  CHECK(furthest_out < 1e-9);
}

TEST_CASE("Basin hopping finds a count that no rows reach", "[discs]") {
  const Problem problem = cylinders_in({1, 1, 0.1}, 0.2963, 0.1, 10);
  Options options = counted(3);
  CHECK(solve(problem, options).plan.complete());
  options.without = {"nest"};
  CHECK_FALSE(solve(problem, options).plan.complete());
}

TEST_CASE("Narrow cylinders stand on wide ones, as far as those bear them", "[discs]") {
  const std::string problem = R"({"hold": {"size": [1, 1, 3]}, "support": 1, "items": [
      {"id": "keg", "shape": "cylinder", "size": [0.8, 0.8, 1], "mass": 50, "count": 2},
      {"id": "vat", "shape": "cylinder", "size": [1, 1, 1], "mass": 200, "value": 9}]})";
  CHECK(pieces_loaded(from_json(problem), 2) == 3);
  CHECK(pieces_loaded(from_json(problem, R"({"/items/1/max_top_load": 60})"), 2) == 2);
  CHECK(pieces_loaded(from_json(problem, R"({"/items/1/max_layers": 2})"), 2) == 2);
  CHECK(pieces_loaded(from_json(problem, R"({"/items/1/fragile": true})"), 2) == 1);
}

TEST_CASE("Drums nest beside crates that would not fit with their bounding boxes", "[discs]") {
  Problem problem = cylinders_in({5.898, 2.352, 2.395}, 0.61, 0.88, 40);
  problem.items.push_back({.id = "crate", .size = {1.2, 1.15, 1.15}, .count = 8});
  problem.hold.door = Door{.at_min_x = GENERATE(false, true)};
  CHECK(solve(problem, counted(12)).plan.complete());
}

TEST_CASE("A nest beside the corner of a raised obstacle stays on the floor without gravity", "[discs]") {
  Problem problem = cylinders_in({3.13, 1.21, 1.4}, 0.21, 0.15, 500);
  problem.support = 0;
  problem.hold.keep_out = {{{1, 0, 0.6}, {1.7, 0.175, 2}}};
  CHECK(solve(problem, counted(2)).plan.search.failed == 0);
}

TEST_CASE("Pipes that may not stand lie, and say along which axis", "[discs]") {
  Problem problem = cylinders_in({6, 1, 1}, 0.25, 5.8, 16);
  problem.items[0].rotation = Rotation{true, true, false};
  const Plan plan = solve(problem, counted(2)).plan;
  REQUIRE(plan.complete());
  for (const Placement& pipe : plan.placements) CHECK(pipe.axis == 0);
}

TEST_CASE("Thousands of drums of several sizes pack closer than their bounding boxes could", "[discs]") {
  Problem problem;
  problem.hold.max = {60, 20, 2};
  for (int n = 0; n < 6; ++n)
    problem.items.push_back({.id = std::to_string(n),
                             .size = {0.3 + 0.05 * n, 0.3 + 0.05 * n, 1},
                             .count = 500,
                             .shape = ItemShape::cylinder});
  double boxes = 0;
  for (const Item& item : problem.items) boxes += item.count * item.size[0] * item.size[1];
  const Plan plan = solve(problem, counted(2)).plan;
  REQUIRE(plan.complete());
  CHECK(plan.extent[0] * plan.extent[1] * plan.extent[2] < boxes);
}

TEST_CASE("A shipment of drums takes as few containers as their nests need", "[discs]") {
  Problem problem = cylinders_in({}, 0.61, 0.88, 214);
  problem.holds = {{.id = "iso-20", .hold = {.max = {5.898, 2.352, 2.395}}}};
  const Plan plan = solve(problem, counted(2)).plan;
  CHECK(plan.complete());
  CHECK(plan.loads.size() == 3);
  CHECK(plan.search.lower_bound <= 3);
}

TEST_CASE("Random loads of cylinders keep every rule, and stay above their bounds", "[discs]") {
  const int seed = GENERATE(range(1, 121));
  CAPTURE(seed);
  const Problem problem = with_cylinders(random_problem(seed), seed % 4 < 2 ? 1 : 0.5, seed);
  Options options = counted(5, seed % 5 == 0 ? Strategy::multistart : Strategy::automatic, seed);
  options.stow = std::array{Stow::centre, Stow::front, Stow::spread}[seed / 4 % 3];
  const Plan plan = solve(problem, options).plan;
  CHECK(faults_of(problem, plan).empty());
  CHECK(plan.search.lower_bound <= plan.objective);
}

TEST_CASE("So do random shipments", "[discs]") {
  const int seed = GENERATE(range(1, 25));
  CAPTURE(seed);
  const Problem problem = with_cylinders(with_order_rules(random_shipment(seed), seed), 0.6, seed);
  const Plan plan = solve(problem, counted(2, Strategy::automatic, seed)).plan;
  CHECK(faults_of(problem, plan).empty());
  CHECK(plan.search.lower_bound <= plan.objective + 1e-9);
}

TEST_CASE("A count of starts gives the same nest on any number of threads", "[discs]") {
  const Problem problem = with_cylinders(random_problem(GENERATE(2, 7)), 1, 1);
  Options options = counted(4, GENERATE(Strategy::automatic, Strategy::multistart));
  options.threads = 1;
  const Plan plan = solve(problem, options).plan;
  options.threads = 3;
  CHECK(fingerprint(solve(problem, options).plan) == fingerprint(plan));
}

}  // namespace
}  // namespace trimpack::test
