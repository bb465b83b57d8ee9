#include "hold/balance/rearrange.hpp"
#include "hold/blocks/realize.hpp"
#include "io/plan_io.hpp"
#include "run/run.hpp"
#include "search/planning.hpp"
#include "tests/support/built_loads.hpp"
#include "tests/support/fixtures.hpp"
#include "verify/verify.hpp"

namespace trimpack::test {
namespace {

Problem thirty_crates(double support) {
  Problem problem = load("examples/crates30.json");
  problem.model = Model::load;
  problem.support = support;
  problem.balance.weight = 0;
  return problem;
}

TEST_CASE("Rearranging keeps the rules and the loading order", "[stages]") {
  const int seed = GENERATE(range(1, 121));
  CAPTURE(seed);
  const Problem problem = seed % 10 == 0 ? sample_load(60, seed) : random_construction_problem(seed);
  const Instance instance(problem);
  Layout layout =
      blocks::to_layout(blocks::Catalog(instance), run_on_cpu(sample_constructions(problem, 1))[0].best);
  kernels::Random random(seed, 3);
  for (int n = 0; n < 20; ++n) stages::rearrange(instance, layout, random);
  CHECK(Verifier(problem).check(to_plan(instance, layout), Standard::loadable).valid());
}

TEST_CASE("Each stage of auto improves on greedy construction alone", "[stages]") {
  const Problem problem = thirty_crates(0);
  const std::string kept = GENERATE("beam", "rebuild", "squeeze");
  Options options = counted(2);
  options.without = {"beam", "rebuild", "squeeze", "assemble", "hop"};
  const double greedy = solve(problem, options).plan.objective;
  std::erase(options.without, kept);
  options.starts = 10;
  CHECK(solve(problem, options).plan.objective < greedy);
}

TEST_CASE("More lanes mean more jobs and a better plan, which repeats at any thread count", "[stages]") {
  const Problem problem = thirty_crates(0.75);
  Options options = counted(10);
  options.without = {"hop"};
  double gain = 0;
  Plan wide;
  for (const std::uint64_t seed : {1, 2, 3}) {
    options.seed = seed;
    options.lanes = 2;
    const Plan narrow = solve(problem, options).plan;
    options.lanes = 512;
    wide = solve(problem, options).plan;
    gain += narrow.objective - wide.objective;
  }
  CHECK(gain > 0);
  options.threads = 2;
  CHECK(fingerprint(solve(problem, options).plan) == fingerprint(wide));
  // Later starts wait for an improvement, which takes any number of jobs.
  const auto first_jobs = [&](int lanes) {
    Options first = counted(3);
    first.lanes = lanes;
    return solve(problem, first).plan.search.jobs.at("cpu");
  };
  CHECK(first_jobs(512) > 4 * first_jobs(2));
  options.lanes = -1;
  CHECK_THROWS_WITH(solve(problem, options), mentions("lanes"));
}

TEST_CASE("Wide batches keep every rule, through strides and moving walls", "[stages]") {
  const int seed = GENERATE(range(1, 31));
  CAPTURE(seed);
  const Problem problem = random_construction_problem(seed);
  Options options = counted(4);
  options.without = {"squeeze", "hop", "slide"};
  options.lanes = 100;
  const Plan plan = run_search(problem, options, {.most_work = 20'000'000}).result.plan;
  CHECK(plan.search.starts > 0);
  CHECK(plan.search.failed == 0);
}

TEST_CASE("A trajectory of multistart is a whole search", "[stages]") {
  Problem problem = thirty_crates(0.75);
  for (Item& item : problem.items) item.rotation = Rotation::upright();
  const Plan plan = solve(problem, counted(15, Strategy::multistart)).plan;
  double volume = 0;
  for (const Item& item : problem.items) volume += volume_of(item);
  CHECK(volume / std::pow(plan.search.median_objective.value_or(1e9) / 3, 3) > 0.72);
}

TEST_CASE("The plan says what was done where, and reads back", "[stages]") {
  const Plan plan = solve(thirty_crates(0.75), counted(4)).plan;
  CHECK(plan.search.backend == "cpu");
  REQUIRE(plan.search.jobs.size() == 1);
  CHECK(plan.search.jobs.at("cpu") > 4);
  const SearchSummary read = io::plan_from_json(to_json(plan)).search;
  CHECK(read.jobs == plan.search.jobs);
  CHECK(read.kernel_share.has_value());
  CHECK(read.kernel_share == plan.search.kernel_share);
}

}  // namespace
}  // namespace trimpack::test
