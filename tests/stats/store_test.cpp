#include "io/files.hpp"
#include "stats/compare.hpp"
#include "stats/store_writer.hpp"
#include "tests/stats/recorded.hpp"

namespace trimpack::test {
namespace {

stats::Json optima_of(const std::string& problem, int starts) {
  return stats::summarize(recorded(from_json(problem), counted(starts, Strategy::multistart)), 100);
}

TEST_CASE("On a line, the optima are the orders of the boxes, up to mirroring and swaps of twins",
          "[stats]") {
  const std::string line =
      R"({"model": "asymmetric", "hold": {"size": [10]}, "items": [{"id": "a", "size": [1]}, {"id": "b", "size": [2]}, )";
  // 3! / 2
  const stats::Json three = optima_of(line + R"({"id": "c", "size": [3]}]})", 300);
  CHECK(three["distinct"] == 3);
  CHECK(three["best_hits"] == 300);
  CHECK(three["independent"]["unseen_share"] == 0);
  // aab and aba.
  CHECK(optima_of(line + R"({"id": "twin of a", "size": [1]}]})", 300)["distinct"] == 2);
}

TEST_CASE("In a plane, two boxes have one optimum for each axis, whatever the play of the smaller",
          "[stats]") {
  const stats::Json summary = optima_of(R"({"model": "asymmetric", "hold": {"size": [9, 9]},
      "items": [{"id": "large", "size": [3, 3]}, {"id": "small", "size": [1, 2]}]})",
                                        300);
  REQUIRE(summary["distinct"] == 2);
  CHECK(summary["optima"][0]["objective"] == Approx(4.02 + 3 - 18).margin(1e-4));
  CHECK(summary["optima"][1]["objective"] == Approx(3 + 5.01 - 18).margin(1e-4));
  CHECK(summary["best_hits"] == summary["optima"][0]["hits"]);
  CHECK(summary["independent"]["hit_chance"] == Approx(summary["best_hits"].get<double>() / 300));
}

TEST_CASE("Estimates use independent starts only", "[stats]") {
  const stats::Json summary = stats::summarize(recorded(load("examples/il76.json"), counted(300)), 10);
  CHECK(summary["dependent"] > 0);
  CHECK(summary["independent"]["starts"] == summary["generators"]["uniform"]["starts"]);
  CHECK(summary["generators"]["hop"]["independent"].is_null());
}

TEST_CASE("A resumed run ends as an unbroken one", "[stats]") {
  const Problem problem = load(GENERATE("examples/il76.json", "tests/cases/block12-1.json"));
  const Scratch scratch;
  Options options = counted(50, Strategy::multistart);
  const Plan unbroken = solve(problem, options).plan;
  options.store = scratch / "run.db";
  options.starts = 33;
  CHECK(solve(problem, options).plan.search.starts == 33);
  // As ranks of unequal speed leave them.
  stats::Database(options.store)
      .execute(R"(DELETE FROM drawn WHERE trajectory % 4 = 1; DELETE FROM leaders WHERE trajectory % 4 = 1;
                  DELETE FROM trajectories WHERE id % 4 = 1 AND id NOT IN (SELECT trajectory FROM plans))");
  options.starts = 50;
  options.resume = true;
  CHECK(fingerprint(solve(problem, options).plan) == fingerprint(unbroken));
  CHECK(fingerprint(solve(problem, options).plan) == fingerprint(unbroken));
  CHECK(stats::read_run(options.store).records.size() == 50);
}

TEST_CASE("A store is never overwritten, or resumed with something else", "[stats]") {
  const Scratch scratch;
  Problem problem = load("examples/five-boxes.json");
  problem.items[0].id = "'); DROP TABLE run; --";
  Options options = counted(5, Strategy::multistart);
  options.store = scratch / "run.db";
  CHECK(solve(problem, options).plan.complete());
  const std::string before = io::read_file(options.store);
  CHECK_THROWS_WITH(solve(problem, options), mentions("--resume"));
  options.resume = true;
  CHECK_THROWS_WITH(solve(load("examples/il76.json"), options), mentions("another problem"));
  {
    const stats::StoreWriter other(options.store);
    CHECK_THROWS_WITH(solve(problem, options), mentions("another run is writing"));
  }
  options.seed = 2;
  CHECK_THROWS_WITH(solve(problem, options), mentions("--seed 1"));
  CHECK(io::read_file(options.store) == before);

  stats::Database(options.store).execute("PRAGMA user_version = 99");
  CHECK_THROWS_WITH(stats::read_run(options.store), mentions("version 99"));
  io::write_file(options.store, "someone's notes, long enough to be mistaken for the header of a database");
  CHECK_THROWS_AS(solve(problem, options), InputError);
}

TEST_CASE("Two seeds of one setting are called different at about the nominal rate", "[stats]") {
  constexpr int pairs = 200;
  constexpr std::size_t size = 20;
  const stats::Run all =
      recorded(load("examples/il76.json"), counted(2 * size * pairs, Strategy::multistart));
  int different = 0;
  // A start depends only on seed and index, so stretches of one run are as independent as runs with other
  // seeds.
  auto next = all.records.begin();
  const auto part = [&] {
    return stats::Run{"part", all.header, 1, {}, {std::exchange(next, next + size), next}, {}};
  };
  for (int pair = 0; pair < pairs; ++pair)
    different += stats::compare({part(), part()})["tests"][0]["different"] == true ? 1 : 0;
  CHECK(different >= 3);
  CHECK(different <= 19);
}

TEST_CASE("Auto is called clearly better than multistart, and other problems are refused", "[stats]") {
  const Problem problem = load("examples/crates30.json");
  const stats::Run multistart = recorded(problem, counted(100, Strategy::multistart));
  const stats::Run automatic = recorded(problem, counted(160));
  CHECK_THAT(stats::compare({multistart, automatic})["verdict"],
             mentions("auto is clearly better than multistart"));
  CHECK_THAT(stats::compare({automatic, recorded(problem, counted(20, Strategy::automatic, 2))})["verdict"],
             mentions("no clear difference"));
  CHECK_THROWS_WITH(stats::compare({multistart, recorded(load("tests/cases/crates7-2.json"), counted(2))}),
                    mentions("different problems"));
}

}  // namespace
}  // namespace trimpack::test
