#include <algorithm>
#include <set>

#include "io/files.hpp"
#include "io/text.hpp"
#include "run/self_test.hpp"
#include "tests/support/fixtures.hpp"

namespace trimpack::test {
namespace {

TEST_CASE("The field cases load their counts, also with rows and free edges reordered", "[load]") {
  const std::vector<std::string> lines =
      io::split(io::trimmed(io::read_file(repository_path("tests/cases/field/expected.csv"))), "\n");
  REQUIRE(lines.size() == 16);
  const std::vector<std::string> row = io::split(lines[GENERATE(range(1, 16))], ",");
  CAPTURE(row[0]);
  Problem problem = load("tests/cases/field/" + row[0] + ".json");
  for (int order = 0; order < 2; ++order) {
    CHECK(solve(problem, counted(row[0] == "flat-packs" ? 1 : 12)).plan.placements.size() >=
          std::stoul(row[1]));
    std::ranges::reverse(problem.items);
    for (Item& item : problem.items) {
      std::swap(item.size[0], item.size[1]);
      if (item.rotation == Rotation::any()) std::swap(item.size[1], item.size[2]);
    }
  }
}

TEST_CASE("Seven crates reach their proven optima from each of three seeds", "[load]") {
  const auto [name, optimum] = GENERATE(std::pair("1", 4.03), std::pair("2", 4.02), std::pair("3", 3.5));
  const Options options = counted(400, Strategy::automatic, GENERATE(1, 2, 3));
  const Plan plan = solve(load(std::string("tests/cases/crates7-") + name + ".json"), options).plan;
  CHECK(plan.objective == Approx(optimum).margin(1e-9));
  CHECK(plan.search.lower_bound.value_or(1e9) <= optimum + 1e-9);
}

TEST_CASE("A tight window is met with everything loaded", "[load]") {
  CHECK(solve(load(GENERATE("tests/cases/block12-1.json", "tests/cases/block30-2.json")), counted(60))
            .plan.complete());
}

TEST_CASE("A full hold is balanced by reordering", "[load]") {
  const Problem problem =
      from_json(R"({"hold": {"size": [6, 1, 1]}, "balance": {"tolerance": [0, null, null]}, "items": [
      {"id": "heavy", "size": [1, 1, 1], "mass": 90, "count": 2}, {"id": "light", "size": [1, 1, 1], "mass": 7, "count": 4}]})");
  const Plan plan = solve(problem, counted(30)).plan;
  CHECK(plan.complete());
  CHECK(plan.center_of_gravity[0] == Approx(3));
}

TEST_CASE("A seed gives the same plan at any thread count", "[load]") {
  const Problem problem =
      load(GENERATE("tests/cases/block12-1.json", "tests/cases/crates7-1.json", "examples/il76.json"));
  Options options = counted(30, GENERATE(Strategy::automatic, Strategy::multistart), 7);
  const Plan plan = solve(problem, options).plan;
  CHECK(plan.search.starts == 30);
  options.threads = 3;
  CHECK(fingerprint(solve(problem, options).plan) == fingerprint(plan));
}

TEST_CASE("The search stops at a proven optimum", "[load]") {
  const Problem problem = from_json(R"({"hold": {"size": [9, 9, 9]}, "balance": {"target": [4, 4, null]},
      "items": [{"id": "cube", "size": [1, 1, 1], "count": 8}]})");
  const Plan plan = solve(problem, {.backend = BackendKind::cpu, .time = 1e6, .threads = 1}).plan;
  CHECK(plan.search.optimal);
  CHECK(plan.objective == Approx(6));
}

TEST_CASE("The callback ends a search with the best plan so far", "[load]") {
  const Problem problem = load("tests/cases/block12-1.json");
  const Plan plan =
      solve(problem, {.backend = BackendKind::cpu,
                      .time = 1e6,
                      .on_progress = [](const Progress& progress) { return progress.placed == 0; }})
          .plan;
  CHECK_FALSE(plan.placements.empty());
}

TEST_CASE("The unit does not change the answer", "[load]") {
  const Plan metres =
      solve(
          from_json(
              R"({"hold": {"size": [3, 2, 2]}, "items": [{"id": "a", "size": [1.2, 0.8, 0.5], "mass": 5, "count": 3}]})"),
          counted(40))
          .plan;
  const Plan millimetres =
      solve(from_json(R"({"units": {"length": "mm"}, "hold": {"size": [3000, 2000, 2000]},
      "items": [{"id": "a", "size": [1200, 800, 500], "mass": 5, "count": 3}]})"),
            counted(40))
          .plan;
  CHECK(metres.objective == Approx(millimetres.objective));
}

TEST_CASE("Sizes off any decimal grid still fill the hold exactly", "[load]") {
  Problem problem;
  problem.hold.max = {1, 1, 1};
  problem.items = {{"third", {1.0 / 3, 1.0 / 3, 1.0 / 7}, 1, 63}};
  CHECK(solve(problem, counted(2)).plan.complete());
}

TEST_CASE("Cargo left behind has its own reason", "[load]") {
  const Plan plan =
      solve(
          from_json(
              R"({"hold": {"size": [4, 2, 2], "max_mass": 100, "door": {"width": 2, "height": 1.5}}, "items": [
      {"id": "long", "size": [5, 1, 1], "mass": 1}, {"id": "tall", "size": [1, 1, 1.8], "mass": 1},
      {"id": "lead", "size": [1, 1, 1], "mass": 101}, {"id": "slab", "size": [4, 2, 1.2], "mass": 1, "count": 2}]})"),
          counted(4))
          .plan;
  std::vector<std::string> reasons;
  reasons.reserve(plan.unplaced.size());
  for (const Unplaced& left : plan.unplaced) reasons.push_back(left.reason);
  CHECK(reasons == std::vector<std::string>{"too large for the hold",
                                            "too large for the door, which is 2 m wide and 1.5 m high",
                                            "over the payload", "no room found"});
}

TEST_CASE("A hold that takes nothing gives an empty plan", "[load]") {
  const Plan plan =
      solve(from_json(R"({"hold": {"size": [1, 1, 1]}, "items": [{"id": "a", "size": [2, 2, 2]}]})"),
            counted(3, GENERATE(Strategy::automatic, Strategy::multistart)))
          .plan;
  CHECK(plan.placements.empty());
  CHECK(plan.unplaced.size() == 1);
}

TEST_CASE("The plans that are kept are distinct and in order", "[load]") {
  Options options = counted(60, Strategy::multistart);
  options.keep = 4;
  const Result result = solve(load("tests/cases/crates7-1.json"), options);
  REQUIRE(result.runners_up.size() == 3);
  std::set<std::string> distinct{fingerprint(result.plan)};
  double previous = result.plan.objective;
  for (const Plan& plan : result.runners_up) {
    CHECK(plan.objective >= previous - 1e-9);
    previous = plan.objective;
    CHECK(distinct.insert(fingerprint(plan)).second);
  }
}

TEST_CASE("Pieces with a clearance keep the running load where their sizes are on no grid", "[load]") {
  const Problem problem = from_json(R"({"hold": {"size": [484, 241, 249], "max_running_load": 360},
      "units": {"length": "cm"}, "support": 0, "clearance": {"pieces": 3.3}, "items": [
      {"id": "a", "size": [47.4964929, 47.4964929, 91.7], "count": 9, "mass": 25.27},
      {"id": "b", "size": [39.1699075, 39.1699075, 47.5552918], "count": 9, "mass": 138.34},
      {"id": "c", "size": [28, 28, 91], "count": 3, "mass": 89.69}]})");
  // Squeezing does not see the running load, so its layouts may fail.
  Options options = counted(20);
  options.without = {"squeeze"};
  CHECK(solve(problem, options).plan.search.failed == 0);
}

TEST_CASE("Bad options are refused by name", "[load]") {
  const Problem problem =
      from_json(R"({"hold": {"size": [9, 9, 9]}, "items": [{"id": "a", "size": [1, 1, 1], "count": 101}]})");
  CHECK_THROWS_WITH(solve(sample_problem(101, 1), {.backend = BackendKind::cpu_dense}),
                    mentions("at most 100 boxes"));
  CHECK_THROWS_WITH(solve(problem, {.strategy = Strategy::given}), mentions("\"start\""));
  CHECK_THROWS_WITH(solve(problem, {.time = -1}), mentions("time"));
  CHECK_THROWS_WITH(solve(problem, {.resume = true}), mentions("needs a store"));
  CHECK_THROWS_WITH(solve(problem, {.without = {"magic"}}), mentions("magic"));
}

}  // namespace
}  // namespace trimpack::test
