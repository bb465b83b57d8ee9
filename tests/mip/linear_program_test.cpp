#include "mip/linear_program.hpp"

#include "model/defaults.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/random_flight.hpp"

namespace trimpack::test {
namespace {

/// Covers a demand with whole units of one column.
mip::LinearProgram::Solution cover(double cost, double factor, double demand) {
  mip::LinearProgram program(std::array{Interval{.low = demand}});
  program.add({.cost = cost, .is_whole = true, .terms = {{0, factor}}});
  return program.solve(infinity, 100, Stop());
}

TEST_CASE("A program with a number that Clp might abort on has no solution", "[mip]") {
  CHECK(cover(2, 3, 7).values == std::vector{3.0});
  const double wild = GENERATE(1e26, -1e200, std::nan(""));
  for (const auto& solution : {cover(std::nan(""), 3, 7), cover(2, wild, 7), cover(2, 3, wild)}) {
    CHECK(solution.values.empty());
    CHECK(solution.bound == -infinity);
  }
}

TEST_CASE("Huge costs are scaled, and so still give a solution and a bound", "[mip]") {
  const double cost = GENERATE(1e13, 1e15, 1e26);
  const mip::LinearProgram::Solution solution = cover(cost, 3, 7);
  CHECK(solution.values == std::vector{3.0});
  CHECK(solution.bound / cost == Approx(3));
}

TEST_CASE("Costs and masses of any accepted size give a valid flight", "[mip]") {
  const std::uint64_t seed = GENERATE(range(1, 41));
  kernels::Random random(seed, 9);
  const auto at_random = [&](double usual) {
    return random.chance(0.5) ? usual : std::pow(10, random.uniform(-15, 15));
  };
  Problem problem = random_shipment(seed);
  if (seed % 2 == 0) problem = as_random_flight(problem, 5, seed);
  for (HoldType& type : problem.holds) type.cost = at_random(type.cost);
  for (Item& item : problem.items) {
    if (random.chance(0.5)) item.penalty = at_random(1);
    if (random.chance(0.2)) item.mass = at_random(1);
  }
  if (is_flight(problem)) {
    problem.aircraft->move_cost = at_random(1);
    for (Leg& leg : problem.aircraft->legs) leg.trim_cost = at_random(1);
  }
  CAPTURE(seed);
  CHECK(faults_of(problem, solve(problem, counted(8)).plan).empty());
}

}  // namespace
}  // namespace trimpack::test
