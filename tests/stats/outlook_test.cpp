#include "stats/compare.hpp"
#include "tests/stats/recorded.hpp"

namespace trimpack::test {
namespace {

/// Returns a run of 16 s whose trajectories end at these times with these objectives.
stats::Run run_with(const std::vector<std::pair<double, double>>& endings,
                    const std::string& strategy = "auto", std::uint64_t seed = 1) {
  stats::Run run{.name = strategy, .seconds = 16};
  run.header = {.problem = to_json(load("examples/il76.json")),
                .options = '"' + strategy + '"',
                .strategy = strategy,
                .seed = seed,
                .tolerance = 1e-3};
  for (const auto& [clock, objective] : endings) {
    run.records.push_back({.index = std::ssize(run.records),
                           .generator = strategy == "auto" ? "hop" : "uniform",
                           .ending = Ending::converged,
                           .seconds = 1,
                           .clock = clock,
                           .pieces = 1,
                           .value = 1,
                           .objective = objective,
                           .rank = {2, objective}});
  }
  return run;
}

TEST_CASE("A run of dependent starts is judged by its last doublings", "[stats]") {
  std::vector<std::pair<double, double>> endings(10, {0.9, 9});
  endings.emplace_back(1.5, 8);
  const stats::Json settled = stats::summarize(run_with(endings), 0);
  CHECK(settled["doublings"].size() == 5);
  CHECK(settled["doublings"][1] == stats::Json{{"seconds", 2}, {"quality", 8}, {"gain", 1}});
  CHECK(settled["outlook"]["longer_run_pays"] == false);
  endings.emplace_back(7, 7.5);
  const stats::Json gaining = stats::summarize(run_with(endings), 0)["outlook"];
  CHECK(gaining["gain"] == 0.5);
  CHECK_THAT(gaining["verdict"], mentions("is likely to pay"));
}

TEST_CASE("Independent starts have a forecast, unless they are too few", "[stats]") {
  const Problem problem = load("examples/crates30.json");
  const stats::Json few = stats::summarize(recorded(problem, counted(20, Strategy::multistart)), 0);
  CHECK(few["independent"]["forecast"].empty());
  CHECK_THAT(few["outlook"]["verdict"], mentions("too few starts"));

  const stats::Json summary = stats::summarize(recorded(problem, counted(200, Strategy::multistart)), 0);
  const stats::Json& rows = summary["independent"]["forecast"];
  REQUIRE(rows.size() == 3);
  CHECK(rows[2]["starts"] == 20'000);
  CHECK(rows[2]["best"] < rows[1]["best"]);
  CHECK(rows[1]["best"] < rows[0]["best"]);
  for (const stats::Json& row : rows)
    CHECK((summary["lower_bound"] <= row["low"] && row["low"] < row["best"] && row["best"] < row["high"]));
  CHECK(summary["outlook"]["longer_run_pays"] == true);
}

TEST_CASE("A store has the bound that the exact search has proven", "[stats]") {
  const stats::Json summary = stats::summarize(recorded(load("tests/cases/crates7-1.json"), counted(60)), 0);
  CHECK(summary["lower_bound"] == Approx(4.03));
  CHECK(summary["outlook"]["basis"] == "bound");
}

TEST_CASE("A comparison says how much sooner one side reaches the quality of the weaker", "[stats]") {
  // One independent start in four hits, and each takes 4 s, so half of all runs have a hit after three.
  const stats::Run slow = run_with({{4, 9}, {8, 5}, {12, 8}, {16, 7}}, "multistart");
  const stats::Json comparison = stats::compare(
      {slow, run_with({{1, 5}, {2, 4}}), run_with({{3, 4}}, "auto", 2), run_with({{2, 4.5}}, "auto", 3)});
  const stats::Json& speedup = comparison["tests"][0]["speedup"];
  CHECK(speedup["target"] == 5);
  CHECK(speedup["seconds"] == stats::Json{12, 2});
  CHECK(speedup["factor"] == 6);
  CHECK_THAT(speedup["faster"], mentions("auto"));
  CHECK(comparison["time_to_target"][0]["curve"][0] == stats::Json{4, 0.05});
  CHECK(comparison["time_to_target"][1]["curve"] == stats::Json{{1, 1.0 / 3}, {2, 2.0 / 3}, {3, 1}});
}

}  // namespace
}  // namespace trimpack::test
