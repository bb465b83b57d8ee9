#include <numeric>

#include "backend/cpu.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/round_descents.hpp"

namespace trimpack::test {
namespace {

Problem equal_balls(int count, int dims) {
  Problem problem;
  problem.model = Model::asymmetric;
  problem.hold.max.assign(dims, 5);
  problem.items = {{.id = "ball", .size = Vector(dims, 1), .count = count, .shape = ItemShape::ball}};
  return problem;
}

TEST_CASE("Two balls end side by side in any dimension", "[paper]") {
  const int dims = GENERATE(1, 2, 3, 5, 8);
  const Plan plan = solve(equal_balls(2, dims), counted(8, Strategy::multistart)).plan;
  CHECK(std::reduce(plan.extent.begin(), plan.extent.end()) == Approx(dims + 1).margin(1e-4));
}

TEST_CASE("Three discs nest into a triangle, which is smaller than any layout of squares", "[paper]") {
  const Plan plan = solve(equal_balls(3, 2), counted(20, Strategy::multistart)).plan;
  CHECK(plan.extent[0] + plan.extent[1] == Approx(3 + std::numbers::sqrt3 / 2).margin(1e-4));
}

TEST_CASE("A ball has its true volume", "[paper]") {
  const auto volume_in = [](int dims) { return volume_of(equal_balls(1, dims).items[0]); };
  CHECK(volume_in(1) == 1);
  CHECK(volume_in(2) == Approx(std::numbers::pi / 4));
  CHECK(volume_in(3) == Approx(std::numbers::pi / 6));
  CHECK(volume_in(4) == Approx(std::numbers::pi * std::numbers::pi / 32));
}

TEST_CASE("Balls among boxes give valid optima above their bound", "[paper]") {
  const int seed = GENERATE(range(1, 13));
  CAPTURE(seed);
  Problem problem = with_balls(sample_problem(3 * seed, seed));
  if (seed % 2 == 0) problem.model = Model::symmetric;
  if (seed % 4 == 1) problem.paper.alpha = {1, 1, 0};
  const Plan plan =
      solve(problem, counted(20, seed % 3 == 0 ? Strategy::automatic : Strategy::multistart)).plan;
  CHECK(faults_of(problem, plan).empty());
  CHECK(plan.search.failed == 0);
  CHECK(plan.search.lower_bound <= plan.objective);
}

TEST_CASE("Trajectories that reach one layout of balls count as one optimum", "[paper]") {
  Options options = counted(60, Strategy::multistart);
  options.keep = 10;
  const Result result = solve(equal_balls(3, 2), options);
  for (const Plan& other : result.runners_up) CHECK(other.objective > result.plan.objective + 1e-3);
}

TEST_CASE("The tuned QP matches the reference on balls, and on discs beside pinned bodies", "[paper]") {
  const int seed = GENERATE(range(1, 21));
  CAPTURE(seed);
  CHECK(error_with_round_bodies(*make_cpu_backend(1), *make_cpu_dense_backend(1), seed) < 1e-4);
}

}  // namespace
}  // namespace trimpack::test
