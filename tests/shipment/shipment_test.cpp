#include <nlohmann/json.hpp>

#include "io/plan_io.hpp"
#include "model/shipment.hpp"
#include "tests/support/manifests.hpp"

namespace trimpack::test {
namespace {

// Two cubes fill a small hold, and five a large one.
constexpr const char* seven_cubes = R"({"holds": [
    {"id": "small", "size": [2, 1, 1], "cost": 3}, {"id": "large", "size": [5, 1, 1], "cost": 5}], "items": [
    {"id": "a", "size": [1, 1, 1], "mass": 10, "count": 4}, {"id": "b", "size": [1, 1, 1], "mass": 20, "count": 3}]})";

Problem patched(const std::string& changes) { return from_json(seven_cubes, changes); }

std::string holds_of(const Plan& plan) {
  std::string holds;
  for (const LoadedHold& load : plan.loads)
    holds += load.hold + ":" + std::to_string(load.placements.size()) + " ";
  return holds;
}

TEST_CASE("The cheapest mix wins, and is proven", "[shipment]") {
  const Plan plan = solve(patched("{}"), counted(5)).plan;
  CHECK(holds_of(plan) == "small:2 large:5 ");
  CHECK(plan.cost == 8);
  CHECK(plan.search.lower_bound.value_or(0) == Approx(8));
  CHECK(plan.search.optimal);

  const Plan two_small = solve(load("tests/cases/shipments/two-small-beat-one-large.json"), counted(3)).plan;
  CHECK(holds_of(two_small) == "s1:1 s2:1 ");
  CHECK(two_small.cost == 10);
}

TEST_CASE("Each rule of a shipment changes the plan, and the verifier catches its breach", "[shipment]") {
  const auto [rule, fault, cost] = GENERATE(table<std::string, std::string, double>({
      {R"({"/holds/1/count": 0})", "large: number used is 1 holds, and the limit is 0", 12},
      {R"({"/holds/1/cost": 10})", "the cost is 13, and the plan says 8", 12},
      {R"({"/holds/1/max_mass": 45})", "load 2: the load: payload", 11},
      {R"({"/segregation": [["X", "Y"]], "/items/0/codes": ["X"], "/items/1/codes": ["Y"]})",
       "X and Y must not share", 10},
      {R"({"/segregation": [["X", "X"]], "/items/1/codes": ["X"]})", "X and X must not share", 11},
      {R"({"/holds/0/balance": {"target": [0.5, 0.5, 0], "tolerance": [0.1, null, null]}})",
       "load 1: axis x: centre of gravity offset", 10},
      {R"({"/holds/0/aircraft": {"empty": {"mass": 100, "arm": 1}, "envelope": [
          {"mass": 100, "forward": 0, "aft": 2}, {"mass": 115, "forward": 0, "aft": 2}]}})",
       "load 1: with fuel: gross mass", 10},
  }));
  CAPTURE(rule);
  const Problem strict = patched(rule);
  CHECK_THAT(faults_of(strict, solve(patched("{}"), counted(5)).plan), mentions(fault));
  const Plan plan = solve(strict, counted(30)).plan;
  CHECK(plan.complete());
  CHECK(plan.cost == cost);
}

TEST_CASE("A piece is left where its penalty is less than its hold would cost", "[shipment]") {
  const Problem problem = patched(R"({"/items/1/penalty": 1})");
  Plan plan = solve(problem, counted(20)).plan;
  CHECK(holds_of(plan) == "large:5 ");
  CHECK(plan.cost == 7);
  CHECK(plan.search.optimal);
  CHECK(plan.unplaced.at(0).id == "b");
  CHECK_THAT(plan.unplaced.at(0).reason, mentions("penalty"));
  plan.cost = 5;
  CHECK_THAT(faults_of(problem, plan), mentions("the cost is 7"));
  CHECK(solve(patched(R"({"/items/1/penalty": 2})"), counted(20)).plan.complete());
  CHECK(solve(patched(R"({"/items/1/penalty": 1e12})"), counted(20)).plan.cost == 8);
}

TEST_CASE("Pieces with no penalty go first, and of those the most valuable", "[shipment]") {
  const std::string one_hold = R"({"/holds/0/count": 1, "/holds/1/count": 0, )";
  const auto first_loaded = [&](const std::string& leftovers) {
    return solve(patched(one_hold + leftovers), counted(10)).plan.loads.at(0).placements.at(0).id;
  };
  CHECK(first_loaded(R"("/items/0/penalty": 1e9})") == "b");
  CHECK(first_loaded(R"("/items/0/value": 2})") == "a");
  CHECK(first_loaded(R"("/items/1/value": 2})") == "b");
}

TEST_CASE("A piece that does not pay for its hold keeps no other out", "[shipment]") {
  const Problem problem = from_json(R"({"holds": [{"id": "h", "size": [2, 1, 1], "cost": 10}], "items": [
      {"id": "large", "size": [2, 1, 1], "penalty": 9}, {"id": "needed", "size": [1, 1, 1]}]})");
  const Plan plan = solve(problem, counted(1)).plan;
  CHECK(plan.loads.at(0).placements.at(0).id == "needed");
  CHECK(plan.cost == 19);
}

TEST_CASE("Groups are split as little as their cost allows", "[shipment]") {
  const Problem problem = load("tests/cases/shipments/groups.json");
  const Plan plan = solve(problem, counted(5)).plan;
  CHECK(plan.loads.size() == 6);
  CHECK(Directory(problem).splits_of(plan) == 5);
  CHECK(plan.search.optimal);

  // Orders of two sizes, of which any two fill a hold.
  Problem orders{.holds = {{"h", {.max = {10, 1, 1}}}}};
  for (int n = 0; n < 16; ++n)
    orders.items.push_back({.id = std::to_string(n),
                            .size = {n % 2 == 0 ? 1 + 0.1 * n : 4.1 - 0.1 * n, 1, 1},
                            .group = std::to_string(n / 2)});
  const Plan sorted = solve(orders, counted(20)).plan;
  CHECK(sorted.loads.size() == 4);
  CHECK(Directory(orders).splits_of(sorted) == 0);
}

TEST_CASE("Stops are kept within each hold, and the last is innermost", "[shipment]") {
  CHECK(solve(load("tests/cases/shipments/two-stops.json"), counted(10)).plan.placements.at(0).id == "b");
  const Problem problem = patched(
      R"({"/holds/1/size/0": 7, "/items/0/stop": 2, "/items/1/stop": 1, "/holds/1/door": {"at": "min_x"}})");
  Plan plan = solve(problem, counted(5)).plan;
  std::vector<Placement>& pieces = plan.loads.at(0).placements;
  for (const Placement& piece : pieces) CHECK((piece.id == "a") == (piece.center[0] > 3));
  std::swap(pieces.front().id, pieces.back().id);
  CHECK_THAT(faults_of(problem, plan), mentions("load 1: b: cannot come out at stop 1"));
}

TEST_CASE("What cannot be loaded is left with its reason", "[shipment]") {
  const auto reason = [](const std::string& patch) {
    return solve(patched(patch), counted(3)).plan.unplaced.at(0).reason;
  };
  CHECK(reason(R"({"/items/0/size": [6, 1, 1]})") == "fits no type of hold: too large for the hold");
  CHECK(reason(R"({"/holds/0/count": 1, "/holds/1/count": 0})") ==
        "no room found in the holds that there are");
  CHECK_THAT(reason(R"({"/holds/0/max_floor_load": 15, "/holds/1/max_floor_load": 15})"),
             mentions("fits no type of hold within"));
  const Plan many =
      solve({.items = {{"a", {1, 1, 1}, {}, 10'003}}, .holds = {{"h", {.max = {1, 1, 1}}}}}, counted(1)).plan;
  CHECK(many.unplaced.at(0).count == 3);
  CHECK(many.unplaced.at(0).reason == "over the limit of 10000 holds");
}

TEST_CASE("Contradictions are refused with their place", "[shipment]") {
  const auto [patch, message] = GENERATE(table<std::string, std::string>({
      {R"({"/hold": {"size": [1, 1, 1]}})", R"(holds: give either "hold" or "holds")"},
      {R"({"/holds/1/id": "small"})", R"(holds[1].id: "small" repeats the id of holds[0])"},
      {R"({"/holds": []})", "holds: needs at least one type"},
      {R"({"/holds/1/size/2": 0})", "holds[1].size[2]: must be positive"},
      {R"({"/holds/1/count": -1})", "holds[1].count: must be zero or more"},
      {R"({"/holds/0/cost": -1})", "holds[0].cost"},
      {R"({"/holds/1/balance": {"target": [1]}})", "holds[1].balance.target: needs 3 numbers"},
      {R"({"/items/1/stop": 0})", "items[1].stop: must be positive"},
      {R"({"/items/1/penalty": -1})", "items[1].penalty"},
      {R"({"/items/0/count": 1, "/items/0/fixed": [0.5, 0.5, 0.5]})",
       "items[0].fixed: is not supported with several holds"},
      {R"({"/segregation": [["A"]]})", "segregation[0]: must be a pair"},
      {R"({"/model": "symmetric"})", "holds: is not supported by the symmetric model"},
      {R"({"/holds": null, "/hold": {"size": [1, 1, 1]}, "/items/0/penalty": 1})",
       "items[0].penalty: needs a list of holds"},
      {R"({"/holds": null, "/hold": {"size": [1, 1, 1]}, "/segregation": [["A", "B"]]})",
       "segregation: needs a list of holds"},
  }));
  CHECK_THROWS_WITH(solve(patched(patch), counted(1)), mentions(message));
}

TEST_CASE("The verifier accounts for every piece and every hold of a shipment", "[shipment]") {
  const Problem problem = patched("{}");
  const Plan plan = solve(problem, counted(2)).plan;
  const auto faults_after = [&](const auto& change) {
    Plan changed = plan;
    change(changed);
    return faults_of(problem, changed);
  };
  CHECK_THAT(faults_after([](Plan& p) { p.loads[0].hold = "huge"; }), mentions("huge: is no type"));
  CHECK_THAT(faults_after([](Plan& p) { p.loads[0].placements[0].id = "c"; }),
             mentions("c: is not in the problem"));
  CHECK_THAT(faults_after([](Plan& p) { p.loads.push_back(p.loads[0]); }),
             mentions("pieces are accounted for"));
  CHECK_THAT(faults_after([](Plan& p) { p.loads[1].hold = "small"; }), mentions("load 2: "));
  CHECK_THAT(faults_after([](Plan& p) { p.loads[1].objective += 1; }), mentions("load 2: the objective is"));
  CHECK_THAT(faults_after([](Plan& p) { p.cost.reset(); }), mentions("it is for one hold"));
}

TEST_CASE("A shipment's problem and plan go through their files unchanged", "[shipment]") {
  const Problem problem = patched(
      R"({"/segregation": [["X", "Y"]], "/items/0/codes": ["X", "Z"], "/items/0/group": "=g", "/items/1/penalty": 0.5,
      "/items/1/stop": 2, "/holds/0/tare": 7, "/holds/0/balance": {}, "/holds/1/id": "=large", "/holds/1/count": 1})");
  const std::string text = to_json(problem);
  CHECK_THAT(text, mentions(R"("format": 2)") && mentions(R"("codes":["X","Z"])") &&
                       mentions(R"("tare":7.0,"balance":{})"));
  CHECK(to_json(from_json(text)) == text);
  const Plan plan = solve(problem, counted(5)).plan;
  CHECK(to_json(io::plan_from_json(to_json(plan))) == to_json(plan));
  CHECK_THAT(io::plan_to_csv(problem, plan), mentions("load,hold,order,id,") && mentions("\n1,'=large,5,") &&
                                                 mentions("\n,,,b,,,,,,,20,2,left out"));
}

TEST_CASE("One flag names the types, and a manifest has the rest", "[shipment]") {
  const std::string list =
      "id,l m,w m,h m,kg,Stop,Order no.,Hazard class,Penalty\nA,1,1,1,5,2,PO-7,\"3, "
      "8\",12.5\nB,1,1,1,5,,,,\n";
  const auto read = [&](const std::string& holds, const std::string& setting = "door",
                        const std::string& value = "2x2") {
    io::Warnings warnings;
    return to_json(io::problem_from_bytes(list, "cargo.csv", {.settings = {{setting, value}}, .holds = holds},
                                          warnings));
  };
  CHECK_THAT(
      read("iso-20:3:1200,200x100x100cm::40"),
      mentions(R"("stop":2,"penalty":12.5,"group":"PO-7","codes":["3","8"]})") &&
          mentions(R"("at":"max_x"},"count":3,"cost":1200.0})") &&
          mentions(
              R"({"id":"200x100x100cm","size":[2.0,1.0,1.0],"door":{"width":2.0,"height":2.0,"at":"max_x"},"cost":40.0})"));
  CHECK_THAT(read("iso-40", "segregate", "3,8"), mentions("\"segregation\": [\n    [\"3\",\"8\"]"));
  CHECK_THROWS_WITH(read("iso-20:1.5"), mentions("--holds: a count must be a whole number"));
  CHECK_THROWS_WITH(read("iso-20,"), mentions("--holds: expected TYPE[:COUNT[:COST]]"));
  CHECK_THROWS_WITH(read("iso-20,iso-20"), mentions("repeats the id"));
  CHECK_THROWS_WITH(read_manifest(list, {.holds = "iso-20"}), mentions("either --hold or --holds"));
  // With one hold, only the stops matter.
  const ReadManifest alone = read_manifest(list);
  CHECK_THAT(alone.problem, mentions(R"("count":1,"stop":2})"));
  CHECK_THAT(alone.warnings, mentions(R"(not used: "Order no.", "Hazard class", "Penalty")"));
}

}  // namespace
}  // namespace trimpack::test
