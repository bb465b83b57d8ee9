#include "backend/cpu.hpp"
#include "hold/slide/prepare.hpp"
#include "hold/slide/trajectory.hpp"
#include "search/planning.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/random_problem.hpp"
#include "verify/verify.hpp"

namespace trimpack::test {
namespace {

Plan slid_from(const std::string& json) { return solve(from_json(json), counted(1, Strategy::given)).plan; }

/// Calls look(layout) after each job.
template <class Look>
void run_to_the_end(slide::Trajectory& trajectory, const Look& look) {
  const auto backend = make_cpu_backend(1);
  while (!trajectory.is_over()) {
    std::vector<Slide> jobs{trajectory.next_job()};
    run_batch(*backend, jobs, Stop());
    trajectory.advance(jobs[0]);
    look(trajectory.layout());
  }
}

TEST_CASE("A given load is slid together, even from a start that overlaps", "[slide]") {
  Problem problem = from_json(R"({"hold": {"size": [10, 1, 1]}, "items": [
      {"id": "a", "size": [1, 1, 1], "mass": 3, "start": [0.2, 0.5, 0.5]},
      {"id": "b", "size": [1, 1, 1], "mass": 1, "start": [7, 0.5, 0.5]}]})");
  problem.items[1].start[0] = GENERATE(7.0, 0.9, 12.0);
  const Plan plan = solve(problem, counted(1, Strategy::given)).plan;
  CHECK(plan.placements[0].center[0] == Approx(4.75));
  CHECK(plan.placements[1].center[0] == Approx(5.75));
}

TEST_CASE("Against a wall, a load spreads until extent and balance cost the same", "[slide]") {
  // The objective is e + (c − 4)², where the first piece stays behind the obstacle and c = (1 + e) / 2.
  const Plan plan =
      slid_from(R"({"hold": {"size": [10, 1, 1], "keep_out": [{"min": [1.5, 0, 0], "max": [2, 1, 1]}]},
      "balance": {"target": [4, null, null]}, "items": [
      {"id": "a", "size": [1, 1, 1], "mass": 1, "start": [0.5, 0.5, 0.5]},
      {"id": "b", "size": [1, 1, 1], "mass": 1, "start": [9, 0.5, 0.5]}]})");
  CHECK(plan.extent[0] == Approx(5));
  CHECK(plan.center_of_gravity[0] == Approx(3));
}

TEST_CASE("A load that hovers is not lowered onto a floor that is too weak for it", "[slide]") {
  const Problem problem = from_json(R"({"hold": {"size": [3, 3, 3], "max_floor_load": 10}, "support": 0,
      "items": [{"id": "heavy", "size": [1, 1, 1], "mass": 50}]})");
  Layout layout{{0, 0, {0.5, 0.5, 0.6}}};
  slide::push_to_target(Instance(problem), layout);
  CHECK(layout[0].center == Point{1.5, 1.5, 0.6});
}

TEST_CASE("A piece slides only as far as it is supported", "[slide]") {
  const Plan plan =
      slid_from(R"({"hold": {"size": [10, 1, 2]}, "support": 0.75, "extent_weights": [0, 0, 0], "items": [
      {"id": "base", "size": [2, 1, 1], "mass": 50, "fixed": [1, 0.5, 0.5]},
      {"id": "top", "size": [1, 1, 1], "mass": 1, "start": [0.5, 0.5, 1.5]}]})");
  CHECK(plan.placements[1].center[0] == Approx(1.75));
}

TEST_CASE("A piece slides only as far as it stands", "[slide]") {
  const Plan plan =
      slid_from(R"({"hold": {"size": [10, 1, 2]}, "support": 0.1, "extent_weights": [0, 0, 0], "items": [
      {"id": "base", "size": [2, 1, 1], "mass": 50, "fixed": [1, 0.5, 0.5]},
      {"id": "top", "size": [1, 1, 1], "mass": 1, "start": [0.5, 0.5, 1.5]}]})");
  CHECK(plan.placements[1].center[0] <= 2);
}

TEST_CASE("Every step of a load keeps every rule, and the last is where a new trajectory stays", "[slide]") {
  const int seed = GENERATE(range(1, 161));
  CAPTURE(seed);
  const Problem problem = seed % 20 == 0 ? random_large_problem(seed + seed / 20) : random_problem(seed);
  const Instance instance(problem);
  const Verifier verifier(problem);
  const Layout start = to_layout(instance, solve(problem, unslid(seed)).plan);
  slide::Trajectory trajectory(instance, start);
  run_to_the_end(trajectory, [&](const Layout& layout) {
    Plan plan = to_plan(instance, layout);
    const Verdict verdict = verifier.check(plan, Standard::loadable);
    CAPTURE(verdict.faults);
    REQUIRE(verdict.valid());
  });
  CHECK(trajectory.has_converged());
  slide::Trajectory again(instance, trajectory.layout());
  run_to_the_end(again, [](const Layout&) {});
  CHECK(again.steps() == 0);
  // Only a load that is trimmed may pay for it with its objective.
  const Tally before(instance, start);
  if (!prefers_trim(instance, before, 0) && !prefers_trim(instance, before, 1))
    CHECK(objective(instance, Tally(instance, trajectory.layout())) <= objective(instance, before) + 1e-6);
}

TEST_CASE("Thousands of scattered pieces slide together in a few steps", "[slide]") {
  Problem problem;
  problem.hold.max = {100, 100, 1};
  kernels::Random random(1, 0);
  for (int n = 0; n < 2500; ++n) {
    const auto place = [&](int cell) { return 2 * cell + 1 + random.uniform(-0.4, 0.4); };
    problem.items.push_back({.id = std::to_string(n),
                             .size = {1, 1, 1},
                             .mass = 1,
                             .start = {place(n % 50), place(n / 50), 0.5}});
  }
  const Plan plan = solve(problem, counted(1, Strategy::given)).plan;
  CHECK(plan.extent[0] + plan.extent[1] < 130);
  CHECK(plan.center_of_gravity[0] == Approx(50));
  CHECK(plan.iterations < 50);
}

}  // namespace
}  // namespace trimpack::test
