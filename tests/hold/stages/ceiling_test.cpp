#include "hold/stages/ceiling.hpp"

#include "tests/support/fixtures.hpp"
#include "tests/support/random_problem.hpp"

namespace trimpack::test {
namespace {

using Steering = stages::Advice::Verdict;

/// The advice for a pass in a cube of 3 m, against a rival of 100 pieces in a cube of 3.1 m.
stages::Advice advice_for(double shortfall, std::size_t decided) {
  const Problem problem = random_crates(100, 0.75);
  const Instance instance(problem);
  const blocks::Catalog catalog(instance);
  Tally rival;
  rival.pieces = 100;
  rival.volume = 24;
  rival.low = {};
  rival.high = {3.1, 3.1, 3.1};
  BuiltLoad best{std::make_shared<PlacedBlocks>(100), rival};
  best.tally.volume *= 1 - shortfall;
  stages::CeilingControl control;
  control.notice(best);
  return control.advise(catalog, {{}, {3, 3, 3}}, decided, rival);
}

TEST_CASE("The ceiling of a pass follows what its best load leaves over", "[stages]") {
  CHECK(advice_for(0.018, 20).verdict == Steering::go_on);
  const stages::Advice ahead = advice_for(0.003, 20);
  CHECK(ahead.verdict == Steering::move_ceiling);
  CHECK(ahead.frame.size(2) < 3);
  const stages::Advice behind = advice_for(0.05, 20);
  CHECK(behind.verdict == Steering::move_ceiling);
  CHECK(behind.frame.size(2) > 3);
  CHECK(behind.frame.size(0) == 3);
}

TEST_CASE("A ceiling stays low enough to beat the rival, and may only rise late in a pass", "[stages]") {
  CHECK(advice_for(0.1, 20).frame.size(2) == Approx(3.29));
  CHECK(advice_for(0.2, 20).verdict == Steering::too_tight);
  CHECK(advice_for(0.05, 80).frame.size(2) > 3);
  CHECK(advice_for(0.05, 90).verdict == Steering::go_on);
}

TEST_CASE("A wide search of supported crates repeats, and its plan keeps the rules", "[stages]") {
  const Problem problem = random_crates(70, 0.75, GENERATE(1, 2));
  Options options = counted(6);
  options.lanes = 128;
  options.without = {"hop"};
  const Plan plan = solve(problem, options).plan;
  CHECK(plan.complete());
  CHECK(faults_of(problem, plan).empty());
  options.threads = 1;
  CHECK(fingerprint(solve(problem, options).plan) == fingerprint(plan));
}

}  // namespace
}  // namespace trimpack::test
