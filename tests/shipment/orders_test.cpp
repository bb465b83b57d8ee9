#include "model/shipment.hpp"
#include "report/summary.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/random_flight.hpp"

namespace trimpack::test {
namespace {

constexpr const char* cubes =
    R"({"holds": [{"id": "dry", "size": [3, 1, 1]}, {"id": "reefer", "size": [3, 1, 1], "cost": 3}],
    "items": [{"id": "a", "size": [1, 1, 1], "mass": 1, "count": 2, "group": "one"},
              {"id": "b", "size": [1, 1, 1], "mass": 1, "count": 2, "group": "two"},
              {"id": "c", "size": [1, 1, 1], "mass": 1, "count": 2, "group": "three"}]})";

std::string reason_for(const Plan& plan, const std::string& id) {
  const auto left = std::ranges::find(plan.unplaced, id, &Unplaced::id);
  return left == plan.unplaced.end() ? "" : left->reason;
}

std::vector<double> masses_of(const Problem& problem, const Plan& plan) {
  const Directory directory(problem);
  std::vector<double> masses;
  for (const LoadedHold& load : plan.loads) {
    masses.push_back(directory.type(load.hold)->tare);
    for (const Item* item : directory.item_of_each(load.placements)) masses.back() += item->mass.value_or(0);
  }
  return masses;
}

TEST_CASE("Each rule of orders changes the plan, and the verifier catches its breach", "[shipment]") {
  const auto [rule, fault, cost] = GENERATE(table<std::string, std::string, double>({
      {R"({"/items/0/max_per_hold": 1, "/items/1/max_per_hold": 1, "/items/2/max_per_hold": 1})",
       "pieces of an item in one hold is 2", 2},
      {R"({"/items/0/holds": ["reefer"]})", "a: may not go in dry", 4},
      {R"({"/groups": "together"})", "must stay together, and is in loads 1, 2", 3},
  }));
  CAPTURE(rule);
  const Problem strict = from_json(cubes, rule);
  CHECK_THAT(faults_of(strict, solve(from_json(cubes), counted(10)).plan), mentions(fault));
  const Plan plan = solve(strict, counted(10)).plan;
  CHECK(plan.complete());
  CHECK(plan.cost == cost);
  CHECK_THAT(to_json(strict), mentions(R"("format": 3)"));
  CHECK(to_json(from_json(to_json(strict))) == to_json(strict));
}

TEST_CASE("A group that is whole is not loaded in part", "[shipment]") {
  const std::string one_hold = R"({"/holds/0/count": 1, "/holds/1/count": 0, "/groups": )";
  const Problem whole = from_json(cubes, one_hold + R"("whole"})");
  const Plan in_part = solve(from_json(cubes, one_hold + R"("few"})"), counted(4)).plan;
  CHECK_THAT(faults_of(whole, in_part), mentions("is left, and other pieces of group"));
  const Plan plan = solve(whole, counted(4)).plan;
  CHECK(pieces_placed(plan) == 2);
  CHECK_THAT(plan.unplaced.at(0).reason,
             mentions("is loaded whole or not at all, and no room was found for all of it"));
  CHECK(solve(from_json(cubes, R"({"/groups": "whole"})"), counted(4)).plan.cost == 2);
}

TEST_CASE("The groups that go are those that are worth most together", "[shipment]") {
  // The group with the most value for its room leaves no room for any other.
  Problem problem = from_json(R"({"holds": [{"id": "h", "size": [5, 1, 1], "count": 2}], "items": [
      {"id": "a", "size": [1, 1, 1], "count": 6, "value": 11, "group": "a"},
      {"id": "b", "size": [1, 1, 1], "count": 5, "value": 10, "group": "b"},
      {"id": "c", "size": [1, 1, 1], "count": 5, "value": 10, "group": "c"}]})");
  problem.groups = Groups::whole;
  const Plan plan = solve(problem, counted(8)).plan;
  CHECK(pieces_placed(plan) == 10);
  CHECK(plan.unplaced.at(0).id == "a");
}

TEST_CASE("A whole group goes if all its penalties pay for all its holds", "[shipment]") {
  Problem problem = from_json(R"({"groups": "whole", "holds": [{"id": "h", "size": [3, 1, 1]}], "items": [
      {"id": "a", "size": [1, 1, 1], "count": 4, "penalty": 0.6, "group": "kit"}]})");
  CHECK(solve(problem, counted(6)).plan.cost == 2);
  problem.items[0].penalty = 0.4;
  CHECK(solve(problem, counted(6)).plan.cost.value_or(0) == Approx(1.6));
}

TEST_CASE("The limit for each hold is an item's own, even among like items", "[shipment]") {
  const Plan plan = solve(from_json(R"({"holds": [{"id": "h", "size": [9, 1, 1]}], "items": [
      {"id": "a", "size": [1, 1, 1], "count": 6, "max_per_hold": 2},
      {"id": "b", "size": [1, 1, 1], "count": 6, "max_per_hold": 2}, {"id": "c", "size": [1, 1, 1], "count": 15}]})"),
                          counted(6))
                        .plan;
  CHECK(plan.cost == 3);
  CHECK(plan.search.optimal);
  const Problem twins =
      from_json(R"({"groups": "together", "holds": [{"id": "h", "size": [9, 1, 1]}], "items": [
      {"id": "a", "size": [1, 1, 1], "count": 2, "max_per_hold": 2, "group": "kit"},
      {"id": "b", "size": [1, 1, 1], "count": 2, "max_per_hold": 2, "group": "kit"}]})");
  CHECK(solve(twins, counted(1)).plan.complete());
}

TEST_CASE("Rules that contradict each other name the items, and the rest is planned", "[shipment]") {
  const auto [change, cause] = GENERATE(table<std::string, std::string>({
      {R"("/items/0/count": 2)", "it fits no type of hold: it has 133.3 % of the volume of dry"},
      {R"("/items/0/mass": 9, "/holds/0/max_mass": 10, "/holds/1/max_mass": 10)",
       "it weighs 11 kg, and dry takes 10"},
      {R"("/items/1/max_per_hold": 1)", "a hold takes only 1 of the 2 pieces of b"},
      {R"("/items/0/holds": ["dry"], "/items/1/holds": ["reefer"])",
       "b may not go in dry; a may not go in reefer"},
      {R"("/items/0/codes": ["X"], "/items/1/codes": ["Y"], "/segregation": [["X", "Y"]])",
       "is segregated from another"},
      {R"("/items/0/size": [4, 1, 1])", "a fits no type of hold: too large for the hold"},
      {R"("/items/0/size": [1.2, 0.6, 0.6])", "no room was found for all of it"},
  }));
  CAPTURE(change);
  Problem base = from_json(cubes, R"({"/groups": "together", "/items/0/count": 1, "/items/1/group": "one"})");
  const Plan plan = solve(from_json(to_json(base), "{" + change + "}"), counted(3)).plan;
  CHECK(pieces_placed(plan) == 2);
  for (const char* id : {"a", "b"})
    CHECK_THAT(reason_for(plan, id), mentions("group one (a, b) must stay in one hold") && mentions(cause));
}

TEST_CASE("Rules of orders are refused by name where they cannot hold", "[shipment]") {
  const std::string one_hold = R"({"hold": {"size": [3, 1, 1]}, "items": [{"id": "a", "size": [1, 1, 1]}]})";
  const auto [problem, change, message] = GENERATE_COPY(table<std::string, std::string, std::string>({
      {one_hold, R"({"/items/0/max_per_hold": 1})", "items[0].max_per_hold: needs a list of holds"},
      {one_hold, R"({"/items/0/holds": ["h"]})", "items[0].holds: needs a list of holds"},
      {one_hold, R"({"/groups": "whole"})", "groups: needs a list of holds"},
      {one_hold, R"({"/even_mass": true})", "even_mass: needs a list of holds"},
      {one_hold, R"({"/items/0/max_layers": 0})", "items[0].max_layers: must be positive"},
      {one_hold, R"({"/model": "symmetric", "/items/0/fragile": true})",
       "items[0].fragile: is not supported"},
      {cubes, R"({"/items/1/holds": ["refer"]})",
       R"(items[1].holds: "refer" is no type of hold in the problem, which has dry, reefer)"},
      {cubes, R"({"/items/1/holds": []})", "items[1].holds: needs at least one type"},
      {cubes, R"({"/items/1/max_per_hold": 0})", "items[1].max_per_hold: must be positive"},
      {cubes, R"({"/groups": "some"})", "few, whole, together"},
  }));
  CHECK_THROWS_WITH(solve(from_json(problem, change), counted(1)), mentions(message));
}

TEST_CASE("Even masses make the heaviest hold lighter, at no cost", "[shipment]") {
  Problem problem = from_json(R"({"holds": [{"id": "h", "size": [4, 1, 1]}], "items": [
      {"id": "lead", "size": [1, 1, 1], "mass": 10, "count": 3}, {"id": "foam", "size": [1, 1, 1], "mass": 1, "count": 6}]})");
  CHECK(std::ranges::max(masses_of(problem, solve(problem, counted(8)).plan)) > 12);
  problem.even_mass = true;
  const Plan plan = solve(problem, counted(8)).plan;
  CHECK(masses_of(problem, plan) == std::vector<double>{12, 12, 12});
  CHECK(plan.search.optimal);
  CHECK_THAT(report::describe_loads(problem, plan), mentions("from 12 to 12 kg"));
  // Splits count for more.
  problem.items[0].group = "ingots";
  CHECK(std::ranges::max(masses_of(problem, solve(problem, counted(12)).plan)) == 30);
}

TEST_CASE("Of two types that cost the same, the smaller one that will do is taken", "[shipment]") {
  Problem problem =
      from_json(R"({"holds": [{"id": "long", "size": [4, 1, 1]}, {"id": "short", "size": [2, 1, 1]}],
      "items": [{"id": "a", "size": [1, 1, 1], "count": 6}]})");
  if (GENERATE(false, true)) std::ranges::reverse(problem.holds);
  const Plan plan = solve(problem, counted(1)).plan;
  CHECK(plan.cost == 2);
  CHECK(std::ranges::count(plan.loads, "short", &LoadedHold::hold) == 1);
}

TEST_CASE("A plan that splits groups says what keeping them together would cost", "[shipment]") {
  const Problem problem = from_json(cubes);
  const Plan plan = solve(problem, counted(12)).plan;
  CHECK(plan.cost == 2);
  CHECK(plan.search.cost_together == 3);
  CHECK_THAT(report::describe_loads(problem, plan), mentions("would cost 3, which is 1 more"));
  CHECK(!solve(from_json(cubes, R"({"/groups": "together"})"), counted(4)).plan.search.cost_together);
}

TEST_CASE("Random shipments and flights keep the rules of orders", "[shipment]") {
  const int seed = GENERATE(range(1, 73));
  CAPTURE(seed);
  Problem problem = with_order_rules(with_stacking_rules(random_shipment(seed), seed), seed);
  if (seed % 4 == 0) problem = as_random_flight(problem, 4 + seed % 7, seed);
  const Plan plan =
      solve(problem, counted(4, seed % 7 == 0 ? Strategy::multistart : Strategy::automatic, seed)).plan;
  CHECK(faults_of(problem, plan).empty());
  CHECK(plan.search.lower_bound <= plan.cost);
}

}  // namespace
}  // namespace trimpack::test
