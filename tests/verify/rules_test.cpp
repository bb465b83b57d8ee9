#include <nlohmann/json.hpp>

#include "tests/support/fixtures.hpp"
#include "tests/support/random_problem.hpp"

namespace trimpack::test {
namespace {

struct RuleCase {
  const char* name;
  const char* problem;
  const char* rule;   ///< A JSON patch that adds it.
  const char* fault;  ///< What the verifier says of the plan that was made without it.
};

// Without further rules, these go side by side in the middle of the floor.
constexpr const char* two_cubes = R"({"hold": {"size": [6, 1.4, 2.5]}, "items": [
    {"id": "a", "size": [1, 1, 1], "mass": 100}, {"id": "b", "size": [1, 1, 1], "mass": 100}]})";
constexpr const char* two_stops = R"({"hold": {"size": [6, 1.4, 1.5]}, "items": [
    {"id": "a", "size": [1, 1, 1], "mass": 100, "stop": 2}, {"id": "b", "size": [1, 1, 1], "mass": 100, "stop": 1}]})";
// And these on top of each other, with the heavy one below.
constexpr const char* two_slabs = R"({"hold": {"size": [6, 2, 2]}, "items": [
    {"id": "a", "size": [2, 2, 0.5], "mass": 300}, {"id": "b", "size": [2, 2, 0.5], "mass": 100}]})";
constexpr const char* three_slabs = R"({"hold": {"size": [6, 2, 2]}, "items": [
    {"id": "a", "size": [2, 2, 0.5], "mass": 300}, {"id": "b", "size": [2, 2, 0.5], "mass": 100, "count": 2}]})";
constexpr const char* one_rod = R"({"hold": {"size": [4, 4, 4]}, "extent_weights": [0, 0, 1], "items": [
    {"id": "a", "size": [1, 1, 3], "mass": 10, "rotation": "any"}]})";
constexpr const char* wide_on_narrow = R"({"hold": {"size": [2, 2, 2]}, "support": 0.2, "items": [
    {"id": "a", "size": [1.1, 1.1, 1], "mass": 900, "floor_only": true}, {"id": "b", "size": [2, 2, 1], "mass": 1}]})";

const std::vector<RuleCase> rule_cases{
    {"payload", two_cubes, R"({"/hold/max_mass": 150})", "payload"},
    {"keep-out", two_cubes, R"({"/hold/keep_out": [{"min": [2.5, 0, 0], "max": [3.5, 1.4, 0.3]}]})",
     "keep-out"},
    {"contour", two_cubes, R"({"/hold/cuts": [{"normal": [0, 1, 1], "offset": 2.1}]})", "contour"},
    {"already loaded", two_cubes, R"({"/items/0/fixed": [0.5, 0.5, 0.5]})", "fixed place"},
    {"zone", two_cubes, R"({"/hold/zones": [{"from": 2, "to": 4, "max_mass": 20}]})", "zone mass"},
    {"clearance between pieces", two_cubes, R"({"/clearance/pieces": 0.25, "/hold/size/2": 1.5})",
     "gap between pieces"},
    {"tolerance", two_cubes, R"({"/balance": {"target": [1.5, 0.7, 0], "tolerance": [0.1, null, null]}})",
     "centre of gravity offset"},
    {"own centre of gravity", two_cubes, R"({"/items/0/cg_offset": [0.4, 0, 0]})", "forbidden orientation"},
    {"envelope", two_cubes, R"({"/aircraft": {"empty": {"mass": 800, "arm": 3}, "envelope": [
        {"mass": 800, "forward": 2.9, "aft": 3.5}, {"mass": 1000, "forward": 3.2, "aft": 3.5}]}})",
     "without fuel: aircraft CG against the forward"},
    {"envelope in % MAC, with fuel", two_cubes,
     R"({"/aircraft": {"empty": {"mass": 800, "arm": 13}, "fuel": {"mass": 500, "arm": 14},
        "hold_arm": 10, "mac": {"leading_edge": 12, "length": 4}, "envelope": [
        {"mass": 800, "forward": 10, "aft": 30}, {"mass": 2000, "forward": 10, "aft": 30}]}})",
     "with fuel: aircraft CG against the aft"},
    {"gross mass", two_cubes, R"({"/aircraft": {"empty": {"mass": 800, "arm": 3}, "envelope": [
        {"mass": 800, "forward": 0, "aft": 6}, {"mass": 950, "forward": 0, "aft": 6}]}})",
     "gross mass"},
    {"axle load", two_cubes, R"({"/hold/axles": [{"id": "front", "at": 0, "empty": 50, "max_mass": 120},
        {"id": "rear", "at": 6, "empty": 50, "max_mass": 400}]})",
     "at the start: load on axle front is 150 kg"},
    {"least share of an axle", two_cubes, R"({"/hold/kingpin": 1, "/hold/axles": [
        {"id": "steer", "at": -1, "empty": 50, "max_mass": 400}, {"id": "drive", "at": 1, "empty": 50, "max_mass": 400, "min_share": 0.5},
        {"id": "trailer", "at": 5, "empty": 50, "max_mass": 400}]})",
     "share of the gross mass on axle drive"},
    {"axle load after a stop", two_stops,
     R"({"/hold/axles": [{"id": "front", "at": 0, "empty": 50, "max_mass": 62},
        {"id": "rear", "at": 3, "empty": 100, "max_mass": 400}]})",
     "after stop 1: load on axle front"},
    {"door size", two_cubes, R"({"/hold/door": {"width": 0.9}})", "room in the door"},
    {"loading order", two_cubes, R"({"/hold/door": {"at": "min_x"}})", "under or behind"},
    {"stop, by the door", two_cubes, R"({"/items/0/stop": 1, "/items/1/stop": 2, "/hold/size/2": 1.5})",
     "a: cannot come out at stop 1"},
    {"stop, from above", two_slabs, R"({"/items/0/stop": 7})", "a: cannot come out at stop 7"},
    {"clearance to walls", two_slabs, R"({"/clearance/walls": 0.1})", "distance to the walls"},
    {"not stackable", two_slabs, R"({"/items/0/stackable": false})", "not stackable"},
    {"one layer", two_slabs, R"({"/items/0/max_layers": 1})", "a: layers is 2 pieces, and the limit is 1"},
    {"two layers", three_slabs, R"({"/items/0/max_layers": 2})", "a: layers is 3 pieces, and the limit is 2"},
    {"fragile", two_slabs, R"({"/items/0/fragile": true})", "b: rests on a, which is fragile"},
    {"stacking class", two_slabs, R"({"/items/1/stack_class": "racks"})", "of another stacking class"},
    {"top load", two_slabs, R"({"/items/0/max_top_load": 50})", "top load"},
    {"floor only", two_slabs, R"({"/items/1/floor_only": true})", "floor-only"},
    {"floor load", two_slabs, R"({"/hold/max_floor_load": 80})", "floor load"},
    {"running load", two_slabs, R"({"/hold/max_running_load": 160})", "running load"},
    {"rotation", one_rod, R"({"/items/0/rotation": "upright"})", "forbidden orientation"},
    {"support", wide_on_narrow, R"({"/support": 0.75})", "supported share"},
};

TEST_CASE("Each rule changes the plan, and the verifier catches its breach", "[verify]") {
  const RuleCase rule = GENERATE(from_range(rule_cases));
  CAPTURE(rule.name);
  auto document = nlohmann::json::parse(rule.problem);
  const auto patch = nlohmann::json::parse(rule.rule);
  for (const auto& [path, value] : patch.items()) document[nlohmann::json::json_pointer(path)] = value;
  const Problem strict = from_json(document.dump());

  const Plan without = solve(from_json(rule.problem), counted(30)).plan;
  CHECK_THAT(faults_of(strict, without), mentions(rule.fault));
  const Plan with = solve(strict, counted(30)).plan;
  CHECK(faults_of(strict, with).empty());
  const std::string name = rule.name;
  const bool costs_cargo = name == "payload" || name == "support" || name == "gross mass" ||
                           name == "door size" || name == "clearance to walls";
  CHECK(with.complete() == !costs_cargo);
}

TEST_CASE("The top load follows the edge that is vertical", "[verify]") {
  Problem problem = from_json(R"({"format": 2, "hold": {"size": [1.2, 1.2, 3]}, "items": [
      {"id": "carton", "size": [1.2, 1, 0.9], "mass": 5, "rotation": "any", "floor_only": true},
      {"id": "lid", "size": [1, 1, 0.2], "mass": 40}]})");
  const Plan flat = solve(problem, counted(12)).plan;
  CHECK(flat.placements.at(0).size[2] == 0.9);
  CHECK_THAT(to_json(problem), mentions(R"("format": 1)"));

  problem.items[0].max_top_load_by_edge = {0, 40, 39};
  CHECK_THAT(faults_of(problem, flat), mentions("carton: top load is 40 kg, and the limit is 39"));
  const Plan on_edge = solve(problem, counted(12)).plan;
  CHECK(on_edge.complete());
  CHECK(on_edge.placements.at(0).size[2] == 1);
  CHECK_THAT(to_json(problem), mentions(R"("format": 2)"));
  CHECK(from_json(to_json(problem)).items[0].max_top_load_by_edge == Vector{0, 40, 39});
}

TEST_CASE("Cargo for several stops fills a hold about as well from either end", "[verify]") {
  Problem problem = random_crates(20, 0.75);
  problem.hold = {.max = {5.9, 2.35, 2.4}, .door = Door{.at_min_x = GENERATE(false, true)}};
  problem.balance = {.weight = 0};
  for (int n = 0; Item & item : problem.items) std::tie(item.count, item.stop) = std::tuple(8, 1 + n++ % 3);
  double volume = 0;
  const Plan plan = solve(problem, counted(3)).plan;
  for (const Placement& piece : plan.placements) volume += piece.size[0] * piece.size[1] * piece.size[2];
  CHECK(volume > 0.78 * 5.9 * 2.35 * 2.4);
}

TEST_CASE("Value decides what is left behind", "[verify]") {
  Problem problem = from_json(
      R"({"hold": {"size": [2, 1, 1]}, "items": [{"id": "big", "size": [2, 1, 1]}, {"id": "small", "size": [1, 1, 1]}]})");
  CHECK(solve(problem, counted(8)).plan.placements.at(0).id == "big");
  problem.items[1].value = 100;
  CHECK(solve(problem, counted(8)).plan.placements.at(0).id == "small");
}

TEST_CASE("A piece's own centre of gravity is what goes on the target", "[verify]") {
  const Plan plan = solve(from_json(R"({"hold": {"size": [6, 2, 2]}, "items": [
      {"id": "a", "size": [2, 1, 1], "mass": 5, "cg_offset": [0.7, 0, 0], "rotation": "none"}]})"),
                          counted(4))
                        .plan;
  CHECK(plan.placements.at(0).center[0] == Approx(2.3));
  CHECK(plan.center_of_gravity[0] == Approx(3));
}

TEST_CASE("Nothing goes behind fixed cargo, except with neither gravity nor a door, where it is said",
          "[verify]") {
  Problem problem = from_json(R"({"hold": {"size": [2, 1, 1]}, "items": [
      {"id": "aboard", "size": [1, 1, 1], "fixed": [1.5, 0.5, 0.5]}, {"id": "new", "size": [1, 1, 1]}]})");
  CHECK_THAT(solve(problem, counted(4)).plan.unplaced.at(0).reason, mentions("door"));
  problem.support = 0;
  CHECK_THAT(solve(problem, counted(4)).plan.warnings.at(0), mentions("no straight loading order"));
  problem.hold.door = Door{};
  CHECK_THAT(solve(problem, counted(4)).plan.unplaced.at(0).reason, mentions("door"));
  problem.hold.door = Door{.at_min_x = true};
  CHECK(solve(problem, counted(4)).plan.complete());
}

TEST_CASE("Fixed cargo that breaks a rule is bad input", "[verify]") {
  const Problem problem = from_json(
      R"({"hold": {"size": [2, 2, 2]}, "items": [{"id": "a", "size": [1, 1, 1], "fixed": [1, 1, 1]}]})");
  CHECK_THROWS_AS(solve(problem, counted(1)), InputError);
}

TEST_CASE("Margins say how much is left, and where", "[verify]") {
  Problem problem = from_json(two_slabs);
  problem.items[0].max_top_load = 130;
  const Verdict verdict = verify(problem, solve(problem, counted(10)).plan);
  const auto margin = std::ranges::find(verdict.margins, "top load", &Margin::rule);
  REQUIRE(margin != verdict.margins.end());
  CHECK(margin->where == "a");
  CHECK(margin->spare == Approx(30));
}

}  // namespace
}  // namespace trimpack::test
