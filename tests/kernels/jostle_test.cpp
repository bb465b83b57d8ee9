#include "hold/blocks/realize.hpp"
#include "hold/jostle/job.hpp"
#include "search/planning.hpp"
#include "tests/support/built_loads.hpp"
#include "tests/support/fixtures.hpp"
#include "verify/verify.hpp"

namespace trimpack::test {
namespace {

/// A random problem with only the rules that jostling knows by itself.
Problem without_mass_profile(std::uint64_t seed) {
  Problem problem = random_construction_problem(seed);
  problem.hold.zones.clear();
  problem.hold.max_running_load.reset();
  return problem;
}

TEST_CASE("Jostling keeps the rules by itself, and makes loads cheaper", "[jostle]") {
  int shrunk = 0;
  constexpr int problems = 200;
  for (int seed = 1; seed <= problems; ++seed) {
    CAPTURE(seed);
    const Problem problem = without_mass_profile(seed);
    const Instance instance(problem);
    std::vector<Jostle> jobs = sample_jostles(problem, 1, 10'000);
    run_batch(*make_cpu_backend(1), jobs, Stop());
    if (jobs.empty() || !jobs[0].state.has_load()) continue;
    const Layout layout = blocks::to_layout(blocks::Catalog(instance), stages::best_load_of(jobs[0]));
    const Verdict verdict = Verifier(problem).check(to_plan(instance, layout), Standard::loadable);
    CAPTURE(verdict.faults);
    CHECK(verdict.valid());
    shrunk += jobs[0].state.loads_kept > 1 ? 1 : 0;
  }
  CHECK(shrunk > 0.85 * problems);
}

TEST_CASE("Jostling makes the same moves in every width of lanes", "[jostle]") {
  const int seed = GENERATE(range(1, 41));
  CAPTURE(seed);
  const std::vector<Jostle> jobs = sample_jostles(
      seed % 8 == 0 ? random_crates(70, 0.75, seed) : random_construction_problem(seed), 1, 5'000);
  for (const kernels::Simd simd : {kernels::Simd::avx2, kernels::Simd::avx512})
    CHECK(jostles_like_the_cpu(*make_cpu_backend(1, std::min(simd, kernels::best_simd())), jobs));
}

TEST_CASE("Jostling finds a load in which a piece stands clear of every corner", "[jostle]") {
  // The board is as long as the hold, and tips unless the post is under its middle.
  const Problem problem = from_json(R"({"hold": {"size": [10, 1, 3]}, "support": 0.2, "items": [
      {"id": "post", "size": [2, 1, 2], "floor_only": true}, {"id": "board", "size": [10, 1, 1]}]})");
  const Instance instance(problem);
  const blocks::Catalog catalog(instance);
  std::vector<Jostle> jobs{
      stages::jostle_job(catalog, {}, std::array{0, 1}, {{}, catalog.tables->scalars.room})};
  jobs[0].state.most_moves = 100'000;
  run_batch(*make_cpu_backend(1), jobs, Stop());
  REQUIRE(jobs[0].state.has_load());
  const Plan plan = to_plan(instance, blocks::to_layout(catalog, stages::best_load_of(jobs[0])));
  CHECK(plan.complete());
  CHECK(faults_of(problem, plan).empty());
}

}  // namespace
}  // namespace trimpack::test
