#include "run/self_test.hpp"

#include <fmt/format.h>

#include <numeric>

#include "backend/cpu.hpp"
#include "hold/blocks/block_index.hpp"
#include "hold/blocks/realize.hpp"
#include "hold/jostle/job.hpp"
#include "hold/stages/stages.hpp"
#include "paper/formulate.hpp"
#include "paper/uniform.hpp"
#include "search/linearization.hpp"

namespace trimpack {

Problem sample_problem(int boxes, std::uint64_t seed) {
  kernels::Random random(seed, 0);
  Problem problem;
  problem.model = Model::asymmetric;
  problem.hold.min = {-3, -3, -3};
  problem.hold.max = {3, 3, 3};
  for (int i = 0; i < boxes; ++i) {
    const Vector size{random.uniform(0.3, 1.2), random.uniform(0.3, 1.0), random.uniform(0.2, 0.8)};
    problem.items.push_back(
        {std::to_string(i + 1), size, size[0] * size[1] * size[2] * random.uniform(80, 400)});
  }
  return problem;
}

std::vector<Descent> sample_descents(const Problem& problem, int count, bool one_step) {
  const Instance instance(problem);
  const Formulation formulation(instance, one_step ? Strategy::given : Strategy::multistart);
  std::vector<Descent> descents;
  descents.reserve(count);
  for (int n = 0; n < count; ++n)
    descents.push_back(formulation.descent_from(stages::uniform_layout(instance, kernels::Random(0, n))));
  if (!one_step) return descents;
  const auto program = std::make_shared<OwnedProgram>(*descents.front().program);
  program->shape.schedule.max_steps = 1;
  for (Descent& descent : descents) descent.program = program;
  return descents;
}

double step_error(Backend& backend, int boxes, int count) {
  std::vector<Descent> tested = sample_descents(sample_problem(boxes, 1), count, true);
  std::vector<Descent> reference = tested;
  const Stop never;
  run_batch(backend, tested, never);
  run_batch(*make_cpu_dense_backend(1), reference, never);
  double error = 0;
  for (int job = 0; job < count; ++job) {
    for (std::size_t n = 0; n < tested[job].z.size(); ++n) {
      const double difference = std::abs(tested[job].z[n] - reference[job].z[n]);
      error = std::isnan(difference) ? infinity : std::max(error, difference);
    }
  }
  return error;
}

std::vector<Construction> sample_constructions(const Problem& problem, int count) {
  const Instance instance(problem);
  const blocks::Catalog catalog(instance);
  const auto selection = std::make_shared<stages::Selection>(catalog, blocks::Preferences(instance),
                                                             blocks::all_pieces(instance));
  const stages::Goal goal(catalog, selection, instance.room, {});
  kernels::Random random(1, 0);
  std::vector<Construction> jobs;
  kernels::Weights weights;
  for (int n = 0; n < count; ++n) {
    kernels::BuildTask& task = jobs.emplace_back(goal.job(weights, random)).task;
    task.branches = 1 + n % 3;
    // Every other one goes on to rebuild its load a few times.
    task.budget = n % 2 * 5'000 * task.branches * std::min(instance.pieces, 100);
    task.ruin_size = 4;
    task.temperature = 0.01F;
    stages::mutate(weights, random);
    weights.noise = static_cast<float>(random.uniform());
  }
  return jobs;
}

Problem sample_load(int boxes, std::uint64_t seed) {
  Problem problem;
  problem.hold.max = {0.8 + 0.1 * boxes, 1.8, 1.6};
  problem.items = sample_problem(boxes, seed).items;
  for (Item& item : problem.items) item.max_top_load = 2 * item.mass.value_or(0);
  return problem;
}

bool have_same_results(const std::vector<Construction>& some, const std::vector<Construction>& others) {
  return std::ranges::equal(some, others, [](const Construction& a, const Construction& b) {
    return a.result == b.result && a.best == b.best && a.branches == b.branches;
  });
}

bool builds_like_the_cpu(Backend& backend, const Problem& problem, int count) {
  std::vector<Construction> tested = sample_constructions(problem, count);
  std::vector<Construction> reference = tested;
  const Stop never;
  run_batch(backend, tested, never);
  run_batch(*make_cpu_backend(1, kernels::Simd::baseline), reference, never);
  return have_same_results(tested, reference);
}

std::vector<Jostle> sample_jostles(const Problem& problem, int count, int moves) {
  const Instance instance(problem);
  const blocks::Catalog catalog(instance);
  std::vector<Construction> built = sample_constructions(problem, 1);
  run_batch(*make_cpu_backend(1), built, Stop());
  const Tally tally = blocks::tally_of(catalog, built[0].best);
  if (built[0].best.empty()) return {};
  std::vector<Jostle> jobs(
      count, stages::jostle_job(catalog, built[0].best, {}, {{}, catalog.tables->scalars.room}));
  for (std::uint32_t seed = 0; Jostle & job : jobs) {
    stages::aim_to_shrink(catalog, tally, job);
    stages::keep_balance(catalog, tally, false, job);
    job.state.random = kernels::Random32(++seed);
    job.state.most_moves = moves;
  }
  return jobs;
}

bool jostles_like_the_cpu(Backend& backend, std::vector<Jostle> jobs) {
  std::vector<Jostle> reference = jobs;
  run_batch(backend, jobs, Stop());
  run_batch(*make_cpu_backend(1, kernels::Simd::baseline), reference, Stop());
  return std::ranges::equal(jobs, reference, [](const Jostle& a, const Jostle& b) {
    return a.berths == b.berths && a.best == b.best && a.state.moves_made == b.state.moves_made;
  });
}

bool searches_like_the_cpu(Backend& backend, const Problem& problem, int count) {
  const Instance instance(problem);
  const blocks::Catalog catalog(instance);
  const auto claim = [](int wanted) {
    std::vector<std::int64_t> indices(wanted);
    std::iota(indices.begin(), indices.end(), 0);
    return indices;
  };
  const auto arrivals_on = [&](Backend& used) {
    const Stop never;
    Round round{.backend = used, .stop = never, .claim = claim, .random = {1, 0}, .batch = count};
    std::vector<Layout> layouts;
    for (Start& start : stages::make_restart(catalog)->propose({}, round))
      layouts.push_back(std::move(start.layout));
    return make_slides(instance, {})->run(std::move(layouts), round, never);
  };
  return std::ranges::equal(arrivals_on(backend), arrivals_on(*make_cpu_backend(1)), {}, &Arrival::layout,
                            &Arrival::layout);
}

void examine(Backend& backend) {
  const double error = step_error(backend, 6, 2);
  if (error > step_error_limit)
    throw DeviceError(fmt::format("its steps differ from the reference by {:.2g}", error));
  if (!builds_like_the_cpu(backend, sample_load(12, 1), 2))
    throw DeviceError("its loads differ from the reference");
  if (!jostles_like_the_cpu(backend, sample_jostles(sample_load(6, 1), 1, 150)))
    throw DeviceError("its jostled loads differ from the reference");
  // A window makes even so small a load slide.
  Problem windowed = sample_load(4, 1);
  windowed.balance.tolerance = {0.01, 0.01, std::nullopt};
  if (!searches_like_the_cpu(backend, windowed, 2))
    throw DeviceError("its trajectories differ from the reference");
}

}  // namespace trimpack
