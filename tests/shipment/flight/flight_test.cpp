#include <fmt/format.h>

#include <set>

#include "io/files.hpp"
#include "io/plan_io.hpp"
#include "tests/support/manifests.hpp"
#include "tests/support/random_flight.hpp"

namespace trimpack::test {
namespace {

// A ULD takes two cubes. The trim is perfect with the heavy ones on B and the light ones on D, and then with
// the light ones alone, it is best on B.
constexpr const char* two_legs = R"({
    "holds": [{"id": "uld", "size": [2, 1, 1], "tare": 10, "cost": 50}],
    "aircraft": {"empty": {"mass": 1000, "arm": 10}, "best_arm": 10, "move_cost": 20,
      "envelope": [{"mass": 1000, "forward": 8, "aft": 12}, {"mass": 2000, "forward": 8, "aft": 12}],
      "legs": [{"fuel": {"mass": 500, "arm": 10}, "trim_cost": 100}, {"fuel": {"mass": 200, "arm": 10}, "trim_cost": 10}],
      "positions": [{"id": "A", "arm": 7.5, "takes": ["uld"]}, {"id": "B", "arm": 9, "takes": ["uld"]},
                    {"id": "C", "arm": 11.5, "takes": ["uld"]}, {"id": "D", "arm": 12, "takes": ["uld"]}]},
    "items": [{"id": "heavy", "size": [1, 1, 1], "mass": 95, "count": 2, "stop": 1},
              {"id": "light", "size": [1, 1, 1], "mass": 45, "count": 2}]})";

Problem flight_with(const std::string& changes) { return from_json(two_legs, changes); }
Plan flown_with(const std::string& changes) { return solve(flight_with(changes), counted(12)).plan; }

std::string routes_of(const Plan& plan) {
  std::multiset<std::string> routes;
  for (const LoadedHold& load : plan.loads)
    routes.insert(fmt::format("{} {} {}", load.placements.size(), load.placements.at(0).id,
                              fmt::join(load.positions, "")));
  return fmt::format("{}", fmt::join(routes, ", "));
}

TEST_CASE("A flight has a ULD for each stop, on the positions that trim it best", "[flight]") {
  const Plan plan = flown_with("{}");
  CHECK(routes_of(plan) == "2 heavy B, 2 light DD");
  CHECK(plan.objective == Approx(100 + 10 * 200.0 / 1300));
  CHECK(plan.search.lower_bound.value_or(0) == Approx(100));
  CHECK(!plan.search.optimal);
  CHECK(routes_of(flown_with(R"({"/holds/0/size": [4, 1, 1]})")) == "2 heavy B, 2 light DD");
}

TEST_CASE("Each limit of a flight changes the plan, and the verifier catches its breach", "[flight]") {
  const auto [rule, fault, routes] = GENERATE(table<std::string, std::string, std::string>({
      {R"({"/aircraft/positions/3/takes": []})", "leg 1, D: does not take uld", "2 heavy B, 2 light CC"},
      {R"({"/aircraft/positions/1/max_mass": 199})",
       "leg 1, B: mass on a position is 200 kg, and the limit is 199", "2 heavy C, 2 light AA"},
      {R"({"/aircraft/positions/1/max_mass": 200, "/holds/0/tare": 11})", "mass on a position is 201",
       "2 heavy C, 2 light AA"},
      {R"({"/aircraft/overlaps": [["B", "D"]]})", "leg 1, B: overlaps D", "2 heavy B, 2 light CC"},
      {R"({"/aircraft/limits": [{"positions": ["B", "D"], "max_mass": 299}]})",
       "leg 1, B + D: mass on positions together is 300", "2 heavy B, 2 light CC"},
      {R"({"/aircraft/limits": [{"max_mass": 260}]})", "leg 1, all positions: mass of all ULDs is 300",
       "1 heavy B, 2 light CC"},
      {R"({"/aircraft/envelope/1/mass": 1760})", "leg 1, with fuel: gross mass is 1800",
       "1 heavy B, 2 light CC"},
      {R"({"/aircraft/legs/1/fuel/mass": 930})", "leg 2, with fuel: gross mass is 2030",
       "1 light DD, 2 heavy B"},
      {R"({"/aircraft/envelope/0/aft": 10.15, "/aircraft/envelope/1/aft": 10.17})",
       "leg 2, without fuel: aircraft CG against the aft limit", "2 heavy B, 2 light CC"},
      {R"({"/aircraft/envelope/1": {"mass": 2000, "forward": 10.55, "aft": 12}})",
       "leg 1, with fuel: aircraft CG against the forward limit", "2 heavy D, 2 light AA"},
      {R"({"/aircraft/mac": {"leading_edge": 9.9, "length": 2}})", "against the forward limit is 5 % MAC",
       "2 heavy D, 2 light AC"},
      {R"({"/aircraft/positions/1/blocked_by": ["A"], "/aircraft/positions/0/blocked_by": ["D"]})",
       "the cost is 121.538", "2 heavy B, 2 light CC"},
      {R"({"/aircraft/positions/3/side_arm": -2, "/aircraft/max_side_moment": 199})",
       "leg 1, to the left: side moment is 200 kg·m, and the limit is 199", "2 heavy B, 2 light CC"},
      {R"({"/aircraft/positions/1/side_arm": 1, "/aircraft/positions/3/side_arm": -2, "/aircraft/max_side_moment": 199.5})",
       "leg 2, to the left: side moment is 200", "2 heavy C, 2 light AA"},
      {R"({"/aircraft/move_cost": 0.5})", "", "2 heavy B, 2 light DB"},
      {R"({"/aircraft/best_arm": 10.2})", "the cost is", "2 heavy D, 2 light BB"},
      {R"({"/aircraft/legs/1/trim_cost": 100})", "the cost is 115.38", "2 heavy B, 2 light CC"},
      {R"({"/items/0/stop": 2, "/items/1/stop": 1})", "it is for stop 1, and has positions for 2 legs",
       "2 heavy BB, 2 light D"},
  }));
  CAPTURE(rule);
  const std::string faults = faults_of(flight_with(rule), flown_with("{}"));
  CHECK_THAT(faults, mentions(fault));
  CHECK(faults.empty() == fault.empty());
  CHECK(routes_of(flown_with(rule)) == routes);
}

TEST_CASE("Of two flights that cost the same, the more even one is chosen", "[flight]") {
  const std::string abreast = R"({"/items/0/stop": 2, "/aircraft/positions": [
      {"id": "L", "arm": 10, "side_arm": -1, "takes": ["uld"]}, {"id": "M", "arm": 10, "side_arm": -2, "takes": ["uld"]},
      {"id": "R", "arm": 10, "side_arm": 1, "takes": ["uld"]}, {"id": "S", "arm": 10, "side_arm": 3, "takes": ["uld"]}],
      "/holds/0/max_mass": 190, "/items/0/codes": ["X"], "/items/1/codes": ["Y"], "/segregation": [["X", "Y"]]})";
  CHECK(routes_of(flown_with(abreast)) == "2 heavy RR, 2 light MM");
}

TEST_CASE("An overbooked flight takes its cheap cargo where the trim wants it", "[flight]") {
  // One ULD would carry all that the aircraft may, but only ahead of its best arm.
  const Problem problem = from_json(R"({
      "holds": [{"id": "large", "size": [4, 1, 1], "cost": 10}, {"id": "small", "size": [2, 1, 1], "cost": 10}],
      "aircraft": {"empty": {"mass": 1000, "arm": 10}, "best_arm": 10, "limits": [{"max_mass": 400}],
        "envelope": [{"mass": 1000, "forward": 5, "aft": 15}, {"mass": 2000, "forward": 5, "aft": 15}],
        "legs": [{"trim_cost": 200}],
        "positions": [{"id": "fore", "arm": 7, "takes": ["large"]}, {"id": "aft", "arm": 13, "takes": ["small"]}]},
      "items": [{"id": "ballast", "size": [1, 1, 1], "mass": 100, "count": 8, "penalty": 100}]})");
  const Plan plan = solve(problem, counted(12)).plan;
  CHECK(routes_of(plan) == "2 ballast aft, 2 ballast fore");
  CHECK(plan.objective == Approx(420));
}

TEST_CASE("The verifier refuses positions that make no sense, and gives each margin", "[flight]") {
  const Problem problem = flight_with(R"({"/aircraft/positions/1/max_mass": 230, "/aircraft/limits": [
      {"max_mass": 340}, {"positions": ["C", "D"], "max_mass": 150}]})");
  const Plan plan = solve(problem, counted(4)).plan;
  std::vector<Margin> margins = verify(problem, plan).margins;
  std::ranges::sort(margins, {}, &Margin::spare);
  for (const auto& [rule, spare] :
       std::map<std::string, double>{{"mass on a position", 30},
                                     {"mass of all ULDs", 40},
                                     {"mass on positions together", 50},
                                     {"gross mass", 200},
                                     {"aircraft CG against the aft limit", 2 - 200.0 / 1100}}) {
    const auto margin = std::ranges::find(margins, rule, &Margin::rule);
    REQUIRE(margin != margins.end());
    CHECK(margin->spare == Approx(spare));
  }
  const auto faults_with = [&](const std::vector<std::string>& one, const std::vector<std::string>& other) {
    Plan changed = plan;
    for (LoadedHold& load : changed.loads) load.positions = load.placements[0].id == "heavy" ? one : other;
    return faults_of(problem, changed);
  };
  CHECK_THAT(faults_with({"D"}, {"D", "D"}), mentions("leg 1, D: has both load"));
  CHECK_THAT(faults_with({"Z"}, {"D", "D"}), mentions("Z is no position of the aircraft"));
  CHECK_THAT(faults_with({}, {"D", "D"}), mentions("has positions for 0 legs"));
  Plan mixed = plan;
  std::swap(mixed.loads[0].placements[0].id, mixed.loads[1].placements[0].id);
  CHECK_THAT(faults_of(problem, mixed), mentions("a ULD has cargo for one stop, and this has it for 2"));
  Problem grounded = problem;
  grounded.aircraft.reset();
  CHECK_THAT(faults_of(grounded, plan), mentions("has positions, and the problem is no flight"));
}

TEST_CASE("A ULD that no position carries, or that cannot be trimmed, is built as two", "[flight]") {
  const std::string rule = GENERATE(
      R"("/aircraft/limits": [{"positions": ["A", "B"], "max_mass": 110}, {"positions": ["C", "D"], "max_mass": 110}])",
      R"("/aircraft/envelope": [{"mass": 1000, "forward": 9.9, "aft": 10.1}, {"mass": 2000, "forward": 9.9, "aft": 10.1}])");
  const Plan plan =
      flown_with(R"({"/items": [{"id": "heavy", "size": [1, 1, 1], "mass": 95, "count": 2}], )" + rule + "}");
  CHECK(plan.complete());
  CHECK(plan.loads.size() == 2);
}

TEST_CASE("An overbooked flight leaves what costs least, and names the limit", "[flight]") {
  const std::string limit =
      R"("/aircraft/limits": [{"max_mass": 260}], "/items/1/penalty": 300, "/items/0/penalty": )";
  for (const auto& [penalty, left] : {std::pair("200", "heavy"), std::pair("400", "light")}) {
    const Plan plan = flown_with("{" + limit + penalty + "}");
    REQUIRE(plan.unplaced.size() == 1);
    CHECK(plan.unplaced[0].id == left);
    CHECK(plan.unplaced[0].count == 1);
    CHECK(plan.unplaced[0].reason == "the mass limit of all ULDs binds on leg 1");
  }
  CHECK(flown_with(R"({"/items/0/count": 9, "/items/0/mass": 5})").unplaced.at(0).reason ==
        "no position is free");
  CHECK(flown_with(R"({"/items/1/penalty": 1})").unplaced.at(0).reason ==
        "no room found for less than its penalty");
}

TEST_CASE("Where no trim is possible, the limit and the leg are named", "[flight]") {
  const Plan plan = flown_with(R"({"/items/1/count": 1, "/items/1/mass": 200, "/aircraft/envelope": [
      {"mass": 1000, "forward": 9.9, "aft": 10.1}, {"mass": 2000, "forward": 9.9, "aft": 10.1}]})");
  REQUIRE(plan.unplaced.size() == 1);
  CHECK(plan.unplaced[0].id == "light");
  CHECK_THAT(plan.unplaced[0].reason, mentions("limit binds on leg"));

  // The empty aircraft is too heavy in the tail, and only cargo can mend that.
  const std::string tail_heavy = R"("/aircraft/envelope/0/aft": 9.9, "/aircraft/envelope/1/aft": 9.9)";
  CHECK(flown_with("{" + tail_heavy + "}").complete());
  CHECK_THROWS_WITH(flown_with("{" + tail_heavy + R"(, "/items/1/stop": 1})"),
                    "no trim was found: the envelope's aft limit binds on leg 2");
}

TEST_CASE("Where trim and moves cost nothing, ULDs stay put and well inside the envelope", "[flight]") {
  const Plan plan = flown_with(R"({"/aircraft/best_arm": null, "/aircraft/move_cost": 0})");
  CHECK(routes_of(plan) == "2 heavy B, 2 light CC");
  CHECK(plan.search.optimal);
}

TEST_CASE("A bad flight is refused with its place", "[flight]") {
  const auto [change, message] = GENERATE(table<std::string, std::string>({
      {R"({"/aircraft/positions/1/takes": ["ake"]})",
       R"(aircraft.positions[1].takes[0]: "ake" is no type of hold)"},
      {R"({"/aircraft/positions/1/takes": null})", "aircraft.positions[1].takes: is missing"},
      {R"({"/aircraft/positions/1/blocked_by": ["A", "Z"]})",
       R"(positions[1].blocked_by[1]: "Z" is no position)"},
      {R"({"/aircraft/positions/1/id": "A"})", R"(aircraft.positions[1].id: "A" repeats an id)"},
      {R"({"/aircraft/overlaps": [["A", "Z"]]})", R"(aircraft.overlaps[0][1]: "Z" is no position)"},
      {R"({"/aircraft/overlaps": [["A"]]})", "aircraft.overlaps[0]: must be a pair of positions"},
      {R"({"/aircraft/limits": [{"positions": ["A", "A"], "max_mass": 1}]})",
       R"(limits[0].positions[1]: "A" is named twice)"},
      {R"({"/aircraft/legs/1/fuel/mass": 1001})", "aircraft.legs[1].fuel.mass: the envelope ends below"},
      {R"({"/aircraft/legs/0/trim_cost": -1})", "aircraft.legs[0].trim_cost: must be zero or more"},
      {R"({"/aircraft/hold_arm": 2})", "aircraft.hold_arm: is not supported on a flight"},
      {R"({"/aircraft/positions": null})", "aircraft.legs: is only for a flight"},
      {R"({"/holds": null, "/hold": {"size": [9, 9, 9]}})",
       "aircraft.positions: is only for the problem's own aircraft"},
      {R"({"/items/0/stop": 3})", "items[0].stop: 3 is past the last leg"},
      {R"({"/items/1/mass": null})", "items[1].mass: is missing, and a flight needs"},
  }));
  CHECK_THROWS_AS(flown_with(change), InputError);
  CHECK_THROWS_WITH(flown_with(change), mentions(message));
}

TEST_CASE("Random flights keep every rule, and are written and read as they are", "[flight]") {
  const int seed = GENERATE(range(1, 41));
  CAPTURE(seed);
  const Problem problem = as_random_flight(random_shipment(seed), 4 + seed % 9, seed);
  Options options = counted(4, seed % 6 == 0 ? Strategy::multistart : Strategy::automatic, seed);
  options.without = {"finish"};
  const Plan plan = solve(problem, options).plan;
  const Problem again = from_json(to_json(problem));
  CHECK(to_json(again) == to_json(problem));
  CHECK(faults_of(again, io::plan_from_json(to_json(plan))).empty());
  CHECK(plan.search.lower_bound <= plan.cost);
  CHECK(!plan.loads.empty());
  options.threads = 3;
  if (seed % 5 == 0) CHECK(fingerprint(solve(problem, options).plan) == fingerprint(plan));
}

TEST_CASE("An aircraft costs the same in any units", "[flight]") {
  const Scratch scratch;
  const auto cost_in = [&](const std::string& header, const std::string& row) {
    io::write_file(scratch / "cargo.csv", header + "\n" + row + "\n");
    return solve(read_problem(scratch / "cargo.csv", {.settings = {{"legs", "60t"}}, .aircraft = "md-11f"}),
                 counted(3))
        .plan.objective;
  };
  const double metric = cost_in("length (cm),width (cm),height (cm),mass (kg)", "254,127,127,4535.9237");
  CHECK(metric == Approx(200 + 7.5 * 172 * 4665.9237 / 185665.9237));
  CHECK(cost_in("length (in),width (in),height (in),mass (lb)", "100,50,50,10000") == Approx(metric));
}

}  // namespace
}  // namespace trimpack::test
