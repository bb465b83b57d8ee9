#include "hold/patterns/layer.hpp"
#include "run/run.hpp"
#include "tests/support/cut_block.hpp"
#include "tests/support/fixtures.hpp"

namespace trimpack::test {
namespace {

void check_layer(const std::vector<kernels::Rect>& layer, const kernels::Int2& floor,
                 const kernels::Int2& carton) {
  int faults = 0;
  for (const kernels::Rect& one : layer) {
    const bool is_a_carton = std::ranges::is_permutation(std::array{one.size(0), one.size(1)}, carton);
    const auto met =
        std::ranges::count_if(layer, [&](const kernels::Rect& other) { return !one.meet(other).empty(); });
    faults += is_a_carton && met == 1 && one.meet({{}, floor}) == one ? 0 : 1;
  }
  CHECK(faults == 0);
}

TEST_CASE("A layer that needs cuts into L shapes is found, also in many short calls", "[patterns]") {
  const auto [floor, carton, count] = GENERATE(
      table<kernels::Int2, kernels::Int2, int>({{{43, 26}, {7, 3}, 53}, {{4200, 3900}, {900, 400}, 45}}));
  patterns::LayerSearch search(floor, carton);
  std::optional<std::vector<kernels::Rect>> layer;
  while (!layer && search.upper_bound() >= count) {
    std::int64_t budget = 100'000;
    layer = search.find(count, budget);
  }
  REQUIRE(layer);
  CHECK(std::ssize(*layer) == count);
  check_layer(*layer, floor, carton);
}

TEST_CASE("Layers of random cartons are valid, and their search ends at its bound", "[patterns]") {
  const int seed = GENERATE(range(1, 41));
  kernels::Random random(seed, 0);
  const kernels::Int2 carton{6 + random.below(6), 3 + random.below(3)};
  const kernels::Int2 floor{12 + random.below(16), 12 + random.below(10)};
  CAPTURE(floor, carton);
  patterns::LayerSearch search(floor, carton);
  std::int64_t budget = INT64_MAX;
  int count = 0;
  while (const auto layer = search.find(count + 1, budget)) {
    check_layer(*layer, floor, carton);
    count = static_cast<int>(layer->size());
  }
  CHECK(count == search.upper_bound());
  CHECK(count >= floor[0] / carton[0] * (floor[1] / carton[1]));
}

TEST_CASE("A floor of very many cartons gets no search for layers", "[patterns]") {
  CHECK(patterns::LayerSearch({1'000'000, 900'000}, {7, 3}).upper_bound() == 0);
}

TEST_CASE("A pallet takes the best layer in each tier", "[patterns]") {
  const Problem problem = from_json(R"({"units": {"length": "cm"}, "hold": {"size": [42, 39, 20]},
      "items": [{"id": "carton", "size": [9, 4, 10], "count": 90}]})");
  Options options = counted(1000);
  options.without = {"beam", "rebuild", "jostle", "hop", "assemble"};
  CHECK(run_search(problem, options, {.most_work = 150'000'000}).result.plan.complete());
}

TEST_CASE("Cargo that was cut from a cube is put together again", "[patterns]") {
  const int seed = GENERATE(range(1, 13));
  CAPTURE(seed);
  kernels::Random random(seed, 0);
  Problem problem = from_json(R"({"units": {"length": "mm"}, "hold": {"size": [9000, 9000, 9000]},
      "balance": {"weight": 0}, "items": [{"id": "none", "size": [1, 1, 1]}]})");
  problem.items.clear();
  problem.support = seed % 2 == 0 ? 0.75 : 0;
  for (Vector& size : cut_block({1600, 1600, 1600}, 25, random)) {
    for (int k = 0; k < (seed % 2 == 0 ? 2 : 3); ++k)
      size[k] -= std::floor(0.02 * size[k] * random.uniform());
    if (seed % 3 == 0 && random.chance(0.5)) std::swap(size[0], size[1]);
    problem.items.emplace_back(Item{std::to_string(problem.items.size()), size}).rotation =
        seed % 3 == 0 ? Rotation::upright() : Rotation::none();
  }
  Options options = counted(1000);
  options.without = {"beam", "rebuild", "squeeze", "jostle", "hop"};
  const Plan plan = run_search(problem, options, {.most_work = 100'000'000}).result.plan;
  REQUIRE(plan.complete());
  CHECK(plan.extent[0] + plan.extent[1] + plan.extent[2] <= 3 * 1600);
}

}  // namespace
}  // namespace trimpack::test
