// Whole searches, with every job executed as nvcc has compiled it.
#include "tests/gpu/rig.hpp"
#include "tests/gpu/stand_in/stand_in.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/random_flight.hpp"

namespace trimpack::test {
namespace {

/// Returns the plan.
Plan check_that_it_plans_as_the_cpu(const Problem& problem, Options options) {
  Plan expected = solve(problem, options).plan;
  options.backend = BackendKind::cuda;
  const Result result = run_on_rig(problem, options, fresh_rig(128)).result;
  CHECK(result.plan.search.jobs.at("cuda") > 0);
  CHECK(stand_in::violations().empty());
  expected.search.backend = result.plan.search.backend;
  CHECK(fingerprint(result.plan) == fingerprint(expected));
  return result.plan;
}

/// In the manner of class BR9 of Bischoff and Ratcliff: 40 types of carton that would just fill a container.
Problem mixed_cartons() {
  kernels::Random random(9, 0);
  Problem problem;
  problem.hold.max = {587, 233, 220};
  problem.support = 0.75;
  const auto edge = [&](int least, int most) {
    return static_cast<double>(least + random.below(most - least + 1));
  };
  for (int n = 0; n < 40; ++n) {
    Item& item = problem.items.emplace_back(
        Item{std::to_string(n), {edge(30, 120), edge(25, 100), edge(20, 80)}, 1, 1 + random.below(5)});
    item.rotation = random.chance(0.5) ? Rotation::any() : Rotation::upright();
  }
  return problem;
}

TEST_CASE("The compiled kernels plan a flight with top loads as the CPU does", "[ptx][plans]") {
  Problem problem = as_random_flight(random_shipment(2), 6, 2);
  problem.support = 0.75;
  for (Item& item : problem.items) {
    item.max_top_load = 1.5 * item.mass.value_or(0);
    item.max_top_load_by_edge = {};
  }
  CHECK(check_that_it_plans_as_the_cpu(problem, counted(2)).loads.size() > 1);
}

TEST_CASE("The compiled kernels fill a container with supported cartons as the CPU does", "[ptx][plans]") {
  CHECK(check_that_it_plans_as_the_cpu(mixed_cartons(), counted(4)).placements.size() > 60);
}

TEST_CASE("The compiled kernels plan random problems with every rule as the CPU does", "[ptx][plans]") {
  const int seed = GENERATE(range(101, 125));
  CAPTURE(seed);
  check_that_it_plans_as_the_cpu(random_problem(seed), counted(2));
}

}  // namespace
}  // namespace trimpack::test
