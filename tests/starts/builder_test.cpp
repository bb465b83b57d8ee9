#include "starts/builder.hpp"
#include "rules/verify.hpp"
#include "search/planning.hpp"
#include "starts/rearrange.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/random_problem.hpp"

namespace trimpack::test {
namespace {

TEST_CASE("Construction and rearranging keep the rules themselves, before any verifier", "[starts]") {
  const int seed = GENERATE(range(1, 121));
  CAPTURE(seed);
  Problem problem = random_problem(seed);
  // Balance and the order through a door are settled later.
  problem.balance.tolerance.clear();
  problem.aircraft.reset();
  problem.hold.door.reset();
  const Instance instance(problem);
  const starts::Catalog catalog(instance);
  kernels::Random random(seed, 3);
  starts::Recipe recipe(instance);
  for (int n = 0; n < seed % 7; ++n) recipe.mutate(random);
  const starts::Builder builder(instance, catalog, recipe, starts::whole_load(instance));
  starts::Stowage load = builder.begin();
  builder.finish(load, {0.5, random.bits()}, Stop());
  Layout layout = starts::to_layout(instance, load.bricks);
  CHECK(faults_of(problem, to_plan(instance, layout)).empty());
  for (int n = 0; n < 20; ++n) starts::rearrange(instance, layout, random);
  CHECK(faults_of(problem, to_plan(instance, layout)).empty());
}

TEST_CASE("The catalog has pinwheels", "[starts]") {
  const Problem problem = load("tests/cases/field/pinwheel.json");
  const starts::Catalog catalog((Instance(problem)));
  CHECK(std::ranges::any_of(catalog.blocks, [](const starts::Block& block) {
    return block.pieces == 4 && block.size == Vec3{200, 200, 140};
  }));
}

TEST_CASE("Each generator of auto improves on greedy construction alone", "[starts]") {
  Problem problem = load("examples/crates30.json");
  problem.model = Model::load;
  problem.support = 0;
  problem.balance.weight = 0;
  const std::string kept = GENERATE("beam", "rebuild", "squeeze");
  Options options = counted(2);
  options.without = {"beam", "rebuild", "squeeze", "hop"};
  const double greedy = solve(problem, options).plan.objective;
  std::erase(options.without, kept);
  options.starts = 10;
  CHECK(solve(problem, options).plan.objective < greedy);
}

}  // namespace
}  // namespace trimpack::test
