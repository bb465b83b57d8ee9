#include "hold/blocks/block_index.hpp"
#include "hold/blocks/realize.hpp"
#include "hold/jostle/patches.hpp"
#include "hold/stages/stages.hpp"
#include "run/run.hpp"
#include "tests/support/built_loads.hpp"
#include "tests/support/fixtures.hpp"

namespace trimpack::test {
namespace {

/// No construction loads all of this: the board has to lie on the post, and tips unless that is under its
/// middle.
constexpr auto board_on_a_post = R"({"hold": {"size": [10, 1, 3]}, "support": 0.2, "items": [
    {"id": "post", "size": [2, 1, 2], "floor_only": true}, {"id": "board", "size": [10, 1, 1]}]})";

Plan plan_with(const Problem& problem, std::vector<std::string> without, std::int64_t work, int lanes = 0) {
  Options options = counted(100'000);
  options.without = std::move(without);
  options.lanes = lanes;
  return run_search(problem, options, {.most_work = work}).result.plan;
}

TEST_CASE("Jostling loads what no construction can", "[jostle]") {
  const Problem problem = from_json(board_on_a_post);
  CHECK_FALSE(plan_with(problem, {"jostle"}, 10'000'000).complete());
  CHECK(plan_with(problem, {}, 10'000'000, GENERATE(1, 100)).complete());
}

TEST_CASE("Jostling makes supported crates more compact than the other stages do with the same work",
          "[jostle]") {
  double gain = 0;
  for (const std::uint64_t seed : {1, 2, 3}) {
    Problem problem = random_crates(20, 0.75, seed);
    // The default target is on the floor, so the height of the centre of gravity counts too.
    if (seed == 3) problem.balance.target.clear();
    gain +=
        plan_with(problem, {"jostle"}, 300'000'000).objective - plan_with(problem, {}, 300'000'000).objective;
  }
  CHECK(gain > 0);
}

TEST_CASE("A back end as wide as a GPU jostles only once the other stages have had their turn", "[jostle]") {
  constexpr int crates = 100;
  const Problem problem = random_crates(crates, 0.75, 1);
  const Instance instance(problem);
  const blocks::Catalog catalog(instance);
  stages::BuildContext context(catalog);
  const Elites elites{{.layout = std::make_shared<Layout>(crates), .rank = Rank(2, 1)}};
  const std::unique_ptr<HoldStage> stage = stages::make_jostle(context);
  CHECK(stage->prior(elites) > 0);
  context.suit_to(2048, 512);
  context.add_work(1'000'000'000);
  CHECK(stage->prior(elites) == 0);
  context.add_work(100'000'000'000);
  CHECK(stage->prior(elites) > 0);
}

TEST_CASE("Sections shorten a load for several stops, towards either door", "[jostle]") {
  Problem problem = random_crates(90, 0.75);
  problem.hold.max = {20, 2.4, 2.5};
  problem.hold.door = Door{.at_min_x = GENERATE(false, true)};
  problem.balance.weight = 0;
  problem.extent_weights = {1, 0, 0};
  for (int n = 0; Item & item : problem.items) item.stop = 1 + n++ % 3;
  const Plan plan = plan_with(problem, {"jostle", "hop"}, 600'000'000);
  REQUIRE(plan.complete());
  CHECK(plan.extent[0] < plan_with(problem, {"jostle", "hop", "sections"}, 600'000'000).extent[0]);
}

TEST_CASE("A patch is jostled to take one more piece, and not again until that is paid off", "[jostle]") {
  const Problem problem = from_json(board_on_a_post);
  const Instance instance(problem);
  const blocks::Catalog catalog(instance);
  const stages::Goal goal(
      blocks::make_index(catalog, blocks::Preferences(instance), blocks::all_pieces(instance)),
      {{}, catalog.tables->scalars.room});
  const auto backend = make_cpu_backend(1);
  const Stop never;
  Round round{.backend = *backend, .stop = never, .random = {1, 0}, .lanes = 4, .effort = 1, .speed = 1e9};
  stages::PatchJostler jostler;
  const auto is_completed_after = [&](double work) {
    std::vector<stages::Patch> patches{{goal}};
    stages::rebuild_each(patches, 1e5, round, round.random);
    REQUIRE_FALSE(patches[0].is_complete());
    jostler.run(catalog, patches, work, round, round.random);
    return patches[0].is_complete();
  };
  CHECK(is_completed_after(0));
  CHECK_FALSE(is_completed_after(1));
  CHECK(is_completed_after(1e12));
}

TEST_CASE("A shipment is jostled to empty its last hold", "[jostle]") {
  Problem problem = from_json(board_on_a_post);
  problem.holds.push_back({"van", std::exchange(problem.hold, {})});
  for (Item& item : problem.items) item.count = 2;
  CHECK(plan_with(problem, {}, 100'000'000).loads.size() == 2);
}

TEST_CASE("The paper's models gain by built starts", "[jostle]") {
  Problem problem = random_crates(150, 0);
  problem.model = GENERATE(Model::symmetric, Model::asymmetric);
  problem.support.reset();
  const double built = plan_with(problem, {"uniform", "hop", "squeeze"}, 100'000'000).objective;
  CHECK(built < solve(problem, counted(6, Strategy::multistart)).plan.objective);
}

}  // namespace
}  // namespace trimpack::test
