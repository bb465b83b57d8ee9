#include "hold/blocks/realize.hpp"
#include "search/planning.hpp"
#include "tests/support/built_loads.hpp"
#include "tests/support/fixtures.hpp"
#include "verify/verify.hpp"

namespace trimpack::test {
namespace {

std::vector<std::string> faults_as_built(const Problem& problem, const Layout& layout) {
  return Verifier(problem).check(to_plan(Instance(problem), layout), Standard::loadable).faults;
}

/// The layout of each sample job.
std::vector<Layout> built_layouts(const Problem& problem, int count) {
  const Instance instance(problem);
  const blocks::Catalog catalog(instance);
  std::vector<Layout> layouts;
  for (const Construction& job : run_on_cpu(sample_constructions(problem, count))) {
    REQUIRE(job.finished());
    layouts.push_back(blocks::to_layout(catalog, job.best));
    CHECK(std::ssize(layouts.back()) == blocks::tally_of(catalog, job.best).pieces);
  }
  return layouts;
}

TEST_CASE("The kernel keeps every rule itself, before any verifier", "[blocks]") {
  const int seed = GENERATE(range(1, 301));
  CAPTURE(seed);
  Problem problem = random_construction_problem(seed);
  // Every third hold is overfull.
  for (Item& item : problem.items) item.count *= seed % 3 == 0 && item.fixed.empty() ? 6 : 1;
  for (const Layout& layout : built_layouts(problem, 4)) CHECK(faults_as_built(problem, layout).empty());
}

TEST_CASE("Loads stand at every step, with little support and densities far apart", "[blocks]") {
  const int seed = GENERATE(range(1, 41));
  CAPTURE(seed);
  kernels::Random random(seed, 6);
  Problem problem;
  problem.hold.max = {400, 240, 260};
  problem.support = random.uniform(0.05, 1);
  if (seed % 4 == 0) problem.hold.door = Door{.at_min_x = true};
  for (int n = 0; n < 60; ++n) {
    const Vector size{10.0 * (3 + random.below(12)), 10.0 * (3 + random.below(8)),
                      20.0 * (1 + random.below(3))};
    problem.items.push_back(
        {.id = std::to_string(n),
         .size = size,
         .mass = 1e-4 * size[0] * size[1] * size[2] * std::pow(30, random.uniform()),
         .count = 1 + random.below(3),
         .cg_offset = {size[0] * random.uniform(-0.4, 0.4), size[1] * random.uniform(-0.4, 0.4), 0}});
  }
  for (const Layout& layout : built_layouts(problem, 2)) {
    CHECK(layout.size() > 30);
    CHECK(faults_as_built(problem, layout).empty());
  }
}

TEST_CASE("Every width of lanes builds the same loads, bit for bit", "[blocks]") {
  const int seed = GENERATE(range(1, 61));
  CAPTURE(seed);
  const Problem problem = seed % 10 == 0 ? sample_load(90, seed) : random_problem(seed);
  for (const kernels::Simd simd : {kernels::Simd::avx2, kernels::Simd::avx512})
    CHECK(builds_like_the_cpu(*make_cpu_backend(2, std::min(simd, kernels::best_simd())), problem, 6));
}

TEST_CASE("A job that outgrows its tables gets larger ones, and the same load", "[blocks]") {
  const std::vector<Construction> jobs = sample_constructions(sample_load(150, GENERATE(1, 2)), 4);
  const std::vector<Construction> roomy = run_on_cpu(jobs);
  CHECK(roomy[0].best.size() > 64);
  CHECK(have_same_results(run_on_cpu(with_least_capacity(jobs)), roomy));
}

TEST_CASE("A job that is stopped says so, and its load keeps the rules", "[blocks]") {
  const Problem problem = sample_load(400, 1);
  std::vector<Construction> jobs = sample_constructions(problem, 1);
  Stop stop;
  stop.request();
  run_batch(*make_cpu_backend(1), jobs, stop);
  CHECK(jobs[0].result.status == kernels::Build::stopped);
  CHECK_FALSE(jobs[0].best.empty());
  const Instance instance(problem);
  CHECK(faults_as_built(problem, blocks::to_layout(blocks::Catalog(instance), jobs[0].best)).empty());
}

TEST_CASE("The catalog has pinwheels", "[blocks]") {
  const Problem problem = load("tests/cases/field/pinwheel.json");
  const Instance instance(problem);
  const blocks::Catalog catalog(instance);
  const kernels::Int3 size{catalog.grid.cells(200), catalog.grid.cells(200), catalog.grid.cells(140)};
  CHECK(std::ranges::any_of(catalog.tables->blocks, [&](const kernels::Block& block) {
    return block.pieces == 4 && block.size == size;
  }));
}

TEST_CASE("Irrational sizes fill a hold exactly, also beside fixed cargo and a keep-out volume", "[blocks]") {
  const int seed = GENERATE(range(1, 21));
  CAPTURE(seed);
  kernels::Random random(seed, 7);
  const Vector size{random.uniform(0.5, 1), random.uniform(0.5, 1), random.uniform(0.5, 1)};
  const double wall = random.uniform(0.1, 1);
  const double long_one = random.uniform(1.1, 1.4);
  Problem problem;
  problem.support = seed % 2;
  problem.hold.max = {wall + 3 * size[0] + long_one, 2 * size[1], 3 * size[2]};
  problem.hold.keep_out = {{{0, 0, 0}, {wall, problem.hold.max[1], problem.hold.max[2]}}};
  problem.items = {
      {.id = "aboard", .size = size, .fixed = {wall + size[0] / 2, size[1] / 2, size[2] / 2}},
      {.id = "short", .size = size, .count = 17, .rotation = Rotation::none()},
      {.id = "long", .size = {long_one, size[1], size[2]}, .count = 6, .rotation = Rotation::none()}};
  CHECK(solve(problem, counted(6)).plan.complete());
}

TEST_CASE("Sizes that are a hair too large do not fit by rounding", "[blocks]") {
  Problem problem;
  problem.hold.max = {1, 1, 1};
  problem.items = {{.id = "sixth", .size = {0.166666667, 1, 1}, .count = 6, .rotation = Rotation::none()}};
  CHECK(solve(problem, counted(3)).plan.placements.size() == 5);
  problem.items[0].count = 3;
  problem.items.push_back({.id = "half", .size = {0.5000000004, 1, 1}, .rotation = Rotation::none()});
  const Plan plan = solve(problem, counted(3)).plan;
  CHECK(plan.placements.size() == 3);
  CHECK(plan.search.failed == 0);
}

TEST_CASE("Shares of a top load do not round in its favour, however coarse the unit of mass", "[blocks]") {
  // The ballast makes that unit 0.01 kg, and each beam puts 0.335 kg on each post.
  const Problem problem = from_json(R"({"hold": {"size": [3, 1, 9]}, "items": [
      {"id": "ballast", "size": [1, 1, 9], "mass": 1e6, "floor_only": true},
      {"id": "post", "size": [1, 1, 1], "mass": 1, "count": 2, "max_top_load": 1.99, "floor_only": true},
      {"id": "beam", "size": [2, 1, 0.1], "mass": 0.67, "count": 6}]})");
  for (const Layout& layout : built_layouts(problem, 8)) CHECK(faults_as_built(problem, layout).empty());
}

TEST_CASE("Limits can be met exactly", "[blocks]") {
  const std::string problem = GENERATE(
      // A beam on three posts, each of which carries just a third of it.
      R"({"hold": {"size": [3, 1, 2]}, "items": [{"id": "post", "size": [1, 1, 1], "mass": 1, "count": 3, "max_top_load": 10, "floor_only": true},
          {"id": "beam", "size": [3, 1, 1], "mass": 30, "stackable": false}]})",
      R"({"hold": {"size": [3, 1, 1], "max_mass": 0.3}, "items": [{"id": "a", "size": [1, 1, 1], "mass": 0.1, "count": 3}]})",
      R"({"hold": {"size": [1, 3, 1], "max_running_load": 30}, "items": [{"id": "a", "size": [1, 1, 1], "mass": 10, "count": 3}]})",
      R"({"hold": {"size": [2, 1, 1], "zones": [{"from": 0, "to": 1, "max_mass": 7}, {"from": 1, "to": 2, "max_mass": 7}]},
          "items": [{"id": "a", "size": [1, 1, 1], "mass": 7, "count": 2}]})",
      R"({"hold": {"size": [1, 3, 2], "cuts": [{"normal": [0, 3, 7], "offset": 13}, {"normal": [0, -3, 7], "offset": 7}]},
          "items": [{"id": "a", "size": [1, 1, 1], "count": 2}]})");
  CAPTURE(problem);
  CHECK(solve(from_json(problem), counted(6)).plan.complete());
}

TEST_CASE("A pile of any heights goes back onto the grid without gaps, and inside the contour", "[blocks]") {
  const Problem problem =
      from_json(R"({"hold": {"size": [1, 2, 9], "cuts": [{"normal": [0, -1, 1], "offset": 7}]}, "support": 0,
      "items": [{"id": "slab", "size": [1, 1, 0.70710678118], "count": 11, "rotation": "none"}]})");
  const Instance instance(problem);
  const blocks::Catalog catalog(instance);
  const double height = problem.items[0].size[2];
  Layout pile;
  // The top piece just touches the contour.
  for (int n = 0; n < 11; ++n) pile.push_back({0, 0, {0.5, 11 * height - 6.5, (n + 0.5) * height}});
  const PlacedBlocks placed = blocks::to_placements(catalog, pile);
  REQUIRE(placed.size() == 10);
  for (std::size_t n = 1; n < placed.size(); ++n)
    CHECK(placed[n].low[2] == catalog.tables->view().box_of(placed[n - 1]).high[2]);
}

}  // namespace
}  // namespace trimpack::test
