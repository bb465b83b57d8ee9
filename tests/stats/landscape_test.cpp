#include "stats/landscape.hpp"

#include "search/planning.hpp"
#include "stats/distance.hpp"
#include "tests/stats/recorded.hpp"
#include "tests/support/random_problem.hpp"

namespace trimpack::test {
namespace {

double distance(const Instance& instance, const Layout& a, const Layout& b) {
  return stats::Silhouette(instance, a).distance_to({instance, b});
}

TEST_CASE("The distance is the share of the volume that lies elsewhere", "[stats]") {
  const Problem problem = from_json(R"({"model": "asymmetric", "hold": {"size": [20]}, "items": [
      {"id": "a", "size": [1]}, {"id": "b", "size": [2]}, {"id": "c", "size": [3]}]})");
  const Instance instance(problem);
  const Layout abc{{0, 0, {0.5}}, {1, 0, {2}}, {2, 0, {4.5}}};
  const Layout bac{{1, 0, {11}}, {0, 0, {12.5}}, {2, 0, {14.5}}};
  // All of c and half of b stay where they are.
  CHECK(distance(instance, abc, bac) == Approx(2.0 / 6));
}

TEST_CASE("Under gravity, a load that is upside down is another load", "[stats]") {
  const double support = GENERATE(0.0, 0.75);
  Problem problem = from_json(R"({"hold": {"size": [9, 9, 9]}, "items": [
      {"id": "a", "size": [1, 1, 1], "mass": 1}, {"id": "b", "size": [1, 1, 1], "mass": 2}]})");
  problem.support = support;
  const Layout up{{0, 0, {1, 1, 0.5}}, {1, 0, {1, 1, 1.5}}};
  const Layout down{{1, 0, {1, 1, 0.5}}, {0, 0, {1, 1, 1.5}}};
  CHECK(distance(Instance(problem), up, down) == (support > 0 ? 1 : 0));
}

TEST_CASE("The distance is a metric that ignores mirror images and the order of the pieces", "[stats]") {
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    CAPTURE(seed);
    const Problem problem = random_problem(seed);
    const Instance instance(problem);
    const auto layout = [&](std::uint64_t own) {
      return to_layout(instance, solve(problem, unslid(own)).plan);
    };
    const Layout a = layout(1);
    const Layout b = layout(2);
    const Layout c = layout(3);
    Layout image(a.rbegin(), a.rend());
    for (Piece& piece : image) piece.center[seed % 2] = 7 - piece.center[seed % 2];
    CHECK(distance(instance, a, image) == 0);
    CHECK(distance(instance, a, b) == Approx(distance(instance, b, image)).margin(2e-6));
    CHECK(distance(instance, a, c) <= distance(instance, a, b) + distance(instance, b, c) + 2e-6);
  }
}

TEST_CASE("The alternatives are valid, in order, and far from each other", "[stats]") {
  const Problem problem = random_crates(20, 0.75);
  const Instance instance(problem);
  const stats::Run run = recorded(problem, counted(60));
  const std::vector<Plan> plans = stats::Landscape(run).alternatives(4);
  REQUIRE(plans.size() == 4);
  CHECK(plans[0].objective == stats::summarize(run, 0)["best"]);
  CHECK(std::ranges::is_sorted(plans, {}, &Plan::objective));
  for (std::size_t a = 0; a < plans.size(); ++a) {
    CHECK(faults_of(problem, plans[a]).empty());
    for (std::size_t b = 0; b < a; ++b)
      CHECK(distance(instance, to_layout(instance, plans[a]), to_layout(instance, plans[b])) >=
            stats::family_radius);
  }
}

TEST_CASE("A resumed run keeps the specimens of an unbroken one", "[stats]") {
  const Problem problem = load("examples/crates30.json");
  const Scratch scratch;
  Options options = counted(150, Strategy::multistart);
  options.store = scratch / "run.db";
  options.resume = true;
  REQUIRE(solve(problem, options).plan.search.starts == 150);
  options.starts = 300;
  REQUIRE(solve(problem, options).plan.search.starts == 300);
  const stats::Json landscape = stats::summarize(stats::read_run(options.store), 0)["landscape"];
  const stats::Json unbroken =
      stats::summarize(recorded(problem, counted(300, Strategy::multistart)), 0)["landscape"];
  CHECK(landscape["correlation"]["layouts"] >= 99);
  CHECK(landscape == unbroken);
}

TEST_CASE("A store of the first release has a landscape of its best plans", "[stats]") {
  const stats::Run run = stats::read_run(repository_path("tests/cases/format-1/run.db"));
  const stats::Json landscape = stats::summarize(run, 0)["landscape"];
  CHECK(landscape["layouts"].size() == run.plans.size());
  CHECK(landscape["correlation"]["drawn"] == false);
}

}  // namespace
}  // namespace trimpack::test
