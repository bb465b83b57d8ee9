#include "tests/support/fixtures.hpp"
#include "tests/support/random_problem.hpp"

namespace trimpack::test {
namespace {

Plan plan_of(const std::string& problem) { return solve(from_json(problem), counted(8)).plan; }

TEST_CASE("Cartons stand in no more layers than they may", "[blocks]") {
  const std::string problem = R"({"hold": {"size": [2.4, 1.2, 2.4]}, "items": [
      {"id": "carton", "size": [0.6, 0.4, 0.3], "count": 100, "max_layers": 4}]})";
  CHECK(plan_of(problem).placements.size() == 48);
}

TEST_CASE("The longest chain counts for the layers, whichever support it goes through", "[blocks]") {
  const Problem problem = from_json(R"({"hold": {"size": [2, 1, 3]}, "support": 1, "items": [
      {"id": "low", "size": [1, 1, 0.5], "max_layers": 2, "fixed": [0.5, 0.5, 0.25]},
      {"id": "on it", "size": [1, 1, 0.5], "fixed": [0.5, 0.5, 0.75]},
      {"id": "tall", "size": [1, 1, 1], "fixed": [1.5, 0.5, 0.5]}, {"id": "lid", "size": [2, 1, 0.1]}]})");
  CHECK(solve(problem, counted(4)).plan.unplaced.at(0).id == "lid");
}

TEST_CASE("Fragile pieces go on top however heavy they are, and on each other", "[blocks]") {
  const Plan plan = plan_of(R"({"hold": {"size": [1, 1, 1.2]}, "items": [
      {"id": "glass", "size": [1, 1, 0.3], "mass": 90, "count": 2, "fragile": true},
      {"id": "foam", "size": [1, 1, 0.3], "mass": 5, "count": 2}]})");
  REQUIRE(plan.complete());
  for (const Placement& piece : plan.placements) CHECK((piece.id == "glass") == (piece.center[2] > 0.6));
}

TEST_CASE("Pieces that differ only in their class do not share a stack", "[blocks]") {
  const Plan plan = plan_of(R"({"hold": {"size": [1, 1, 2]}, "items": [
      {"id": "rack", "size": [1, 1, 0.5], "count": 3, "stack_class": "rack"},
      {"id": "tub", "size": [1, 1, 0.5], "count": 2, "stack_class": "tub"}, {"id": "box", "size": [1, 1, 0.5]}]})");
  CHECK(plan.placements.size() == 3);
}

TEST_CASE("Crates under random stacking rules are all placed, and fill half their stretch of a truck",
          "[blocks]") {
  const int count = GENERATE(60, 1500);
  Problem problem = with_stacking_rules(random_crates(count, GENERATE(0.0, 0.75)), count);
  problem.hold.max = {0.2 * count, 2.4, 2.4};
  problem.balance = {};
  problem.extent_weights = {1, 0, 0};
  const Plan plan = solve(problem, counted(count > 100 ? 4 : 200)).plan;
  CHECK(faults_of(problem, plan).empty());
  REQUIRE(plan.complete());
  double volume = 0;
  for (const Placement& piece : plan.placements) volume += piece.size[0] * piece.size[1] * piece.size[2];
  CHECK(volume > 0.5 * plan.extent[0] * plan.extent[1] * plan.extent[2]);
}

}  // namespace
}  // namespace trimpack::test
