#include <numeric>

#include "hold/stages/squeeze_job.hpp"
#include "search/planning.hpp"
#include "tests/support/built_loads.hpp"
#include "tests/support/fixtures.hpp"

namespace trimpack::test {
namespace {

/// Every piece in a cell of its own, which is as large as the largest.
Layout in_cells(const Instance& instance) {
  const auto side = static_cast<int>(std::ceil(std::cbrt(instance.pieces)));
  Layout layout;
  for (int kind = 0; kind < std::ssize(instance.kinds); ++kind) {
    Piece& piece = layout.emplace_back(Piece{kind});
    for (int k = 0, rest = kind; k < 3; ++k, rest /= side) piece.center[k] = 0.7 + 1.3 * (rest % side);
  }
  return layout;
}

Layout squeezed(const Instance& instance, std::int64_t line_searches, kernels::Simd simd) {
  Layout layout = in_cells(instance);
  std::vector<Squeeze> jobs{stages::squeeze_job(instance, layout, 1, false, 1)};
  jobs[0].task.budget = line_searches;
  run_batch(*make_cpu_backend(1, std::min(simd, kernels::best_simd())), jobs, Stop());
  stages::read_back(instance, jobs[0], layout);
  return layout;
}

TEST_CASE("Shrink and separate gives valid layouts, and the same in every width of lanes", "[kernels]") {
  const int seed = GENERATE(range(1, 25));
  CAPTURE(seed);
  Problem problem = random_crates(2 + 3 * seed, 0, seed);
  for (Item& item : problem.items) item.rotation = seed % 2 == 0 ? Rotation::any() : Rotation::none();
  if (seed % 3 == 0) problem.clearance.pieces = 0.013;
  if (seed % 5 == 0) problem.extent_weights = {1, 0, 2};
  if (seed % 4 == 0) problem.hold.max[1] = 1.3 * std::ceil(std::cbrt(problem.items.size())) + 0.1;
  const Instance instance(problem);
  const Plan plan = to_plan(instance, squeezed(instance, 30'000, kernels::Simd::baseline));
  CHECK(faults_of(problem, plan).empty());
  CHECK(plan.extent[0] * plan.extent[2] < 0.9 * std::pow(to_plan(instance, in_cells(instance)).extent[0], 2));
  for (const kernels::Simd simd : {kernels::Simd::avx2, kernels::Simd::avx512})
    CHECK(fingerprint(to_plan(instance, squeezed(instance, 30'000, simd))) == fingerprint(plan));
}

TEST_CASE("Shrink and separate takes any number of boxes, in memory that is linear in it", "[kernels]") {
  const Problem problem = random_crates(3'000, 0);
  const Instance instance(problem);
  const Plan before = to_plan(instance, squeezed(instance, 1, kernels::Simd::avx512));
  const Plan after = to_plan(instance, squeezed(instance, 30'000, kernels::Simd::avx512));
  CHECK(faults_of(problem, after).empty());
  CHECK(std::reduce(after.extent.begin(), after.extent.end()) <
        std::reduce(before.extent.begin(), before.extent.end()));
  const kernels::SqueezeTask largest{.boxes = limits::pieces};
  CHECK(largest.floats() + largest.ints() < 50 * limits::pieces);
}

}  // namespace
}  // namespace trimpack::test
