#include "hold/blocks/realize.hpp"
#include "hold/stages/frames.hpp"
#include "hold/stages/sweep.hpp"
#include "hold/walls/draft.hpp"
#include "hold/walls/offers.hpp"
#include "hold/walls/trim.hpp"
#include "run/run.hpp"
#include "search/planning.hpp"
#include "tests/support/built_loads.hpp"
#include "tests/support/fixtures.hpp"
#include "verify/verify.hpp"

namespace trimpack::test {
namespace {

Options only_walls(std::int64_t starts) {
  Options options = counted(starts);
  options.without = {"greedy",   "beam",     "rebuild", "squeeze", "jostle",
                     "sections", "assemble", "layers",  "hop",     "slide"};
  return options;
}

Plan solve_with_work(const Problem& problem, const Options& options, std::int64_t work) {
  return run_search(problem, options, {.most_work = work}).result.plan;
}

double volume_in(const Plan& plan) {
  double volume = 0;
  for (const Placement& piece : plan.placements) volume += piece.size[0] * piece.size[1] * piece.size[2];
  return volume;
}

double compactness_of(const Plan& plan) {
  return volume_in(plan) / std::pow((plan.extent[0] + plan.extent[1] + plan.extent[2]) / 3, 3);
}

/// A problem's catalog, and its walls in the whole hold.
struct Drafted {
  explicit Drafted(Problem given)
      : problem(std::move(given)),
        instance(problem),
        catalog(instance),
        counts(blocks::all_pieces(instance)),
        frame{{}, catalog.tables->scalars.room},
        load(walls::draft(catalog, counts, {frame})) {}

  [[nodiscard]] std::vector<std::string> faults() const {
    return Verifier(problem)
        .check(to_plan(instance, blocks::to_layout(catalog, load)), Standard::loadable)
        .faults;
  }

  Problem problem;
  Instance instance;
  blocks::Catalog catalog;
  std::vector<int> counts;
  kernels::Cuboid frame;
  PlacedBlocks load;
};

Problem crates_in(const Vector& hold, int count) {
  Problem problem = random_crates(count, 0.75);
  problem.hold.max = hold;
  problem.balance.target.clear();
  return problem;
}

TEST_CASE("The first walls are as low as a target on the floor asks for", "[walls]") {
  Problem problem = crates_in({90, 90, 90}, 3000);
  const Instance instance(problem);
  const Vec3 size = stages::ideal_size(instance, instance.mass, 1000, {});
  // With a square floor, the objective is 2 sqrt(1000 / h) + h + h² / 4, whose slope is then zero.
  CHECK(std::abs(1 + size[2] / 2 - std::sqrt(1000 / std::pow(size[2], 3))) < 0.02);
  CHECK(std::abs(size[0] * size[1] * size[2] - 1000) < 1e-6);

  const Plan plan = solve(problem, only_walls(1)).plan;
  CHECK(plan.complete());
  CHECK(2 * plan.extent[2] < plan.extent[1]);
}

TEST_CASE("Walls and their regions keep every rule, in a hold that is roomy or overfull", "[walls]") {
  const int seed = GENERATE(range(1, 81));
  CAPTURE(seed);
  Problem problem = random_large_problem(seed);
  problem.balance.tolerance.clear();
  problem.aircraft.reset();
  const Plan plan = solve_with_work(problem, only_walls(50), 15'000'000);
  CHECK(plan.search.starts > 0);
  CHECK(plan.search.failed == 0);
  CHECK(plan.placements.size() > 10);
}

TEST_CASE("A large load for several stops is drafted in their order", "[walls]") {
  Problem problem = random_crates(2000, 0.75);
  problem.hold = {.max = {30, 5, 4.4}, .door = Door{.at_min_x = GENERATE(false, true)}};
  problem.balance = {};
  for (int n = 0; Item & item : problem.items) item.stop = 1 + n++ % 6;
  const Plan plan = solve_with_work(problem, only_walls(4), 30'000'000);
  CHECK(plan.search.failed == 0);
  CHECK(plan.complete());
}

TEST_CASE("The first plan of a large load is complete, and better with more pieces", "[walls]") {
  const double support = GENERATE(0.0, 0.75);
  double fewer = 0.8;
  for (const int count : {2'500, 20'000}) {
    const Plan plan = solve(random_crates(count, support), counted(1)).plan;
    REQUIRE(plan.complete());
    CHECK(compactness_of(plan) > std::exchange(fewer, compactness_of(plan)));
  }
  CHECK(fewer > 0.93);
}

TEST_CASE("Towers follow a contour, and put weak pieces on strong ones", "[walls]") {
  Problem problem = crates_in({20, 6, 5}, 4'000);
  // These leave 26 of the 30 m² of the cross-section.
  problem.hold.cuts = {{{0, 1, 1}, 9}, {{0, -1, 1}, 3}};
  kernels::Random random(1, 0);
  for (Item& item : problem.items)
    item.max_top_load = item.size[0] * item.size[1] * random.uniform(100, 3000);
  const Drafted drafted(problem);
  CHECK(drafted.faults().empty());
  CHECK(blocks::tally_of(drafted.catalog, drafted.load).volume > 0.8 * 26 * 20);
}

TEST_CASE("An overfull hold gets the pieces that are worth most", "[walls]") {
  Problem problem = crates_in({12, 5, 4}, 3'000);
  for (std::size_t n = 0; n < problem.items.size(); ++n)
    problem.items[n].value = volume_of(problem.items[n]) * (n % 4 == 0 ? 10 : 1);
  const Plan plan = solve_with_work(problem, only_walls(100), 200'000'000);
  CHECK(volume_in(plan) > 0.88 * 12 * 5 * 4);
  const auto is_dear = [](const Placement& piece) { return std::stoi(piece.id) % 4 == 0; };
  CHECK(std::ranges::count_if(plan.placements, is_dear) > 700);
}

TEST_CASE("Regions fill what the walls of very different pieces leave", "[walls]") {
  Problem problem = crates_in({14, 4, 3}, 600);
  kernels::Random random(2, 0);
  for (Item& item : problem.items) {
    const double scale = std::exp(random.uniform(-1, 0.9));
    for (double& edge : item.size) edge *= scale;
  }
  Drafted drafted(problem);
  const blocks::Indexer indexer(drafted.catalog, blocks::Preferences(drafted.instance), drafted.counts);
  const auto backend = make_cpu_backend(1);
  const Stop never;
  Round round{.backend = *backend, .stop = never};
  const auto volume = [&] { return blocks::tally_of(drafted.catalog, drafted.load).volume; };
  const double as_drafted = volume();
  for (int n = 0; n < 4; ++n) {
    const double before = volume();
    drafted.load = stages::swept(drafted.catalog, drafted.load,
                                 {drafted.frame, drafted.counts, indexer, n > 0, n * 1e7}, round, random);
    CHECK(volume() > before);
  }
  CHECK(volume() > 1.05 * as_drafted);
  CHECK(drafted.faults().empty());
}

TEST_CASE("Regions part a load, and neither they nor their indices grow with it", "[walls]") {
  constexpr int most_blocks = 100;
  const int scale = GENERATE(1, 3);
  const Drafted drafted(crates_in({10.0 * scale, 5.0 * scale, 5}, 1'500 * scale * scale));
  kernels::Random random(scale, 0);
  const auto regions = walls::regions_of(drafted.catalog, drafted.load, drafted.frame, most_blocks, random);
  const blocks::Indexer indexer(drafted.catalog, blocks::Preferences(drafted.instance), drafted.counts);
  const auto offers = walls::offers_to(regions, drafted.catalog, indexer, drafted.counts, random);
  std::size_t blocks = 0;
  std::vector<int> left = drafted.counts;
  for (std::size_t n = 0; n < regions.size(); ++n) {
    const kernels::Cuboid& box = regions[n].box;
    blocks += regions[n].blocks.size();
    CHECK(regions[n].blocks.size() <= most_blocks);
    CHECK(std::ranges::all_of(regions[n].blocks, [&](const kernels::PlacedBlock& placed) {
      return box.contains(drafted.catalog.tables->view().box_of(placed));
    }));
    CHECK(std::ranges::count_if(
              regions, [&](const walls::WallRegion& other) { return blocks::meet(box, other.box); }) == 1);
    for (const auto& [kind, count] : offers[n].pieces) left[kind] -= count;
    CHECK(indexer.index_of(offers[n].pieces, box.size(), offers[n].allowance)->block.size() < 2000);
  }
  CHECK(blocks == drafted.load.size());
  CHECK(std::ranges::min(left) == 0);
}

TEST_CASE("Reordering and mirroring walls balances a full hold", "[walls]") {
  Problem problem = crates_in({20, 4, 4}, 1'500);
  // Walls are built from the deepest and widest pieces on, and so these end up in one corner.
  for (Item& item : problem.items) item.mass = *item.mass * std::pow(item.size[0] * item.size[1], 2);
  Drafted drafted(problem);
  const auto offset = [&](int axis) {
    return trim_offset(drafted.instance, blocks::tally_of(drafted.catalog, drafted.load), axis);
  };
  CHECK(std::min(offset(0), offset(1)) > 0.03);
  walls::trim(drafted.catalog, drafted.load);
  CHECK(std::max(offset(0), offset(1)) < 0.005);
  CHECK(drafted.faults().empty());
}

TEST_CASE("Large loads repeat at any thread count, and multistart gives different ones", "[walls]") {
  const Problem problem = random_crates(1'600, 0.75);
  Options options = counted(3, GENERATE(Strategy::automatic, Strategy::multistart));
  options.keep = 3;
  const auto run = [&] { return run_search(problem, options, {.most_work = 100'000'000}).result; };
  const Result result = run();
  CHECK(compactness_of(result.plan) > 0.85);
  CHECK((options.strategy == Strategy::automatic || result.runners_up.size() == 2));
  options.threads = 2;
  CHECK(fingerprint(run().plan) == fingerprint(result.plan));
}

}  // namespace
}  // namespace trimpack::test
