// These bodies run on host threads, in the interpreter, and on a real device if there is one.
#include "backend/cpu.hpp"
#include "hold/slide/rows.hpp"
#include "hold/stages/squeeze_job.hpp"
#include "run/self_test.hpp"
#include "search/planning.hpp"
#include "tests/gpu/rig.hpp"
#include "tests/support/built_loads.hpp"
#include "tests/support/paper_checks.hpp"
#include "tests/support/random_truck.hpp"
#include "tests/support/round_descents.hpp"

namespace trimpack::test {
namespace {

TEST_CASE("The GPU back ends take the paper's 22 steps", "[gpu][threads]") {
  Options options = counted(1, Strategy::given);
  options.backend = GENERATE(from_range(rig_backends()));
  const int threads = GENERATE(from_range(rig_block_sizes()));
  CAPTURE(name_of(options.backend), threads);
  const Plan plan = run_on_rig(load("examples/five-boxes.json"), options, fresh_rig(threads)).result.plan;
  CHECK(plan.search.backend == name_of(options.backend));
  check_table_2(plan);
}

TEST_CASE("The GPU back ends match the reference on random 30-box QPs", "[gpu]") {
  const GpuTuning tuning = fresh_rig(rig_block_sizes().front());
  CHECK(step_error(*rig_module(GENERATE(from_range(rig_backends()))).make_backend(0, tuning), 30, 3) < 1e-6);
}

TEST_CASE("The GPU back ends match the reference with blocks wider than their work", "[gpu][threads]") {
  const GpuTuning tuning = fresh_rig(32);
  CHECK(step_error(*rig_module(GENERATE(from_range(rig_backends()))).make_backend(0, tuning), 2, 1) < 1e-6);
}

TEST_CASE("The GPU back ends take no step whose QP is not solved", "[gpu]") {
  const Hardware hardware({.backend = GENERATE(from_range(rig_backends())), .threads = 1},
                          {rig_module, fresh_rig(rig_block_sizes().front())});
  check_that_it_gives_up(*hardware.backends().front());
}

TEST_CASE("With exact QPs, the fused kernel's trajectories are the CPU's", "[gpu]") {
  const int seed = GENERATE(range(1, 25));
  CAPTURE(seed);
  Problem problem = sample_problem(seed == 1 ? 50 : seed, seed);
  problem.model = seed % 2 == 0 ? Model::symmetric : Model::asymmetric;
  problem.balance.weight = std::array{1.0, 50.0, 0.0}[seed % 3];
  if (seed % 4 == 1) problem.paper.alpha = {1, 1, 0};
  std::vector<Descent> jobs = sample_descents(problem, 1, false);
  const auto program = std::make_shared<OwnedProgram>(*jobs[0].program);
  program->shape.schedule.qp_slack = 0;
  program->shape.schedule.max_steps = 12;
  jobs[0].program = program;
  std::vector<Descent> on_cpu = jobs;
  run_batch(*make_cpu_backend(1), on_cpu, Stop());
  run_batch(*rig_module(BackendKind::cuda).make_backend(0, fresh_rig(rig_block_sizes().front())), jobs,
            Stop());
  CHECK(jobs[0].course.steps == on_cpu[0].course.steps);
  CHECK_THAT(jobs[0].z, Catch::Matchers::Approx(on_cpu[0].z).margin(1e-4));
}

TEST_CASE("The GPU back ends match the reference on balls, and on discs beside pinned bodies", "[gpu]") {
  const auto backend =
      rig_module(GENERATE(from_range(rig_backends()))).make_backend(0, fresh_rig(rig_block_sizes().front()));
  const int seed = GENERATE(range(1, 7));
  CAPTURE(backend->name(), seed);
  CHECK(error_with_round_bodies(*backend, *make_cpu_dense_backend(1), seed) < 1e-4);
}

TEST_CASE("The GPU back ends build the CPU's loads of cylinders", "[gpu]") {
  const int seed = GENERATE(range(1, 13));
  CAPTURE(seed);
  const auto backend = rig_module(BackendKind::cuda).make_backend(0, fresh_rig(rig_block_sizes().front()));
  CHECK(builds_like_the_cpu(*backend, with_cylinders(random_problem(seed), 0.5, seed), 4));
}

TEST_CASE("The fused kernel finds the ten discs in a square that no rows hold", "[gpu]") {
  const Problem problem = from_json(R"({"hold": {"size": [1, 1, 0.1]}, "items": [
      {"id": "tin", "shape": "cylinder", "size": [0.296, 0.296, 0.1], "count": 10}]})");
  Options options = counted(12, Strategy::multistart);
  options.backend = BackendKind::cuda;
  const Plan plan = run_on_rig(problem, options, fresh_rig(rig_block_sizes().front())).result.plan;
  CHECK(plan.search.backend == "cuda");
  CHECK(plan.complete());
}

TEST_CASE("Equal boxes, whose rows depend on each other, converge in the fused kernel", "[gpu]") {
  Problem problem = sample_problem(1, 1);
  problem.items = {{"cube", {1, 1, 1}, 1, 27}};
  problem.paper.epsilon = GENERATE(0.01, 1e-4, 0.5);
  std::vector<Descent> jobs = sample_descents(problem, 4, false);
  const Hardware hardware({.backend = BackendKind::cuda, .threads = 1},
                          {rig_module, fresh_rig(rig_block_sizes().front())});
  Dispatcher& dispatcher = *hardware.backends().front();
  run_batch(dispatcher, jobs, Stop());
  for (const Descent& job : jobs) CHECK(job.course.status == kernels::Status::converged);
  CHECK(dispatcher.usage().jobs.at("cuda") == 4);
}

TEST_CASE("The GPU back ends return verified multi-start plans, as good as the CPU's", "[gpu]") {
  const Problem problem = load(GENERATE("examples/five-boxes.json", "tests/cases/crates7-1.json",
                                        "tests/cases/field/no-floating.json"));
  Options options = counted(problem.model == Model::load ? 3 : 12, Strategy::multistart);
  const Plan on_cpu = solve(problem, options).plan;
  options.backend = GENERATE(from_range(rig_backends()));
  const Plan plan = run_on_rig(problem, options, fresh_rig(rig_block_sizes().front())).result.plan;
  CHECK(faults_of(problem, plan).empty());
  CHECK(plan.search.failed == 0);
  CHECK(plan.search.starts == on_cpu.search.starts);
  CHECK(plan.objective == Approx(on_cpu.objective).margin(0.02));
}

TEST_CASE("The GPU back ends build the CPU's loads, bit for bit, under every rule", "[gpu]") {
  const int seed = GENERATE(range(1, 101));
  CAPTURE(seed);
  const GpuTuning tuning = fresh_rig(rig_block_sizes().front());
  const auto backend = rig_module(rig_backends()[seed % rig_backends().size()]).make_backend(0, tuning);
  CHECK(builds_like_the_cpu(*backend, seed % 20 == 0 ? sample_load(70, seed) : random_problem(seed), 6));
}

TEST_CASE("So does a warp of several threads", "[gpu][threads]") {
  const int seed = GENERATE(range(1, 25));
  CAPTURE(seed);
  const GpuTuning tuning = fresh_rig(seed == 1 ? 32 : 2 + seed % 2);
  const Problem problem = seed == 1 ? sample_load(5, seed) : random_problem(seed);
  CHECK(builds_like_the_cpu(*rig_module(BackendKind::cuda).make_backend(0, tuning), problem,
                            seed == 1 ? 1 : 2));
}

TEST_CASE("A job that outgrows a device's tables runs again in larger ones, or else on the cores", "[gpu]") {
  const std::vector<Construction> jobs = sample_constructions(sample_load(70, 1), 2);
  GpuTuning tuning = fresh_rig(rig_block_sizes().front());
  const bool can_grow = GENERATE(true, false);
  if (!can_grow) tuning.most_placements = 32;
  const Hardware hardware({.backend = BackendKind::cuda, .threads = 1}, {rig_module, tuning});
  Dispatcher& dispatcher = *hardware.backends().front();
  CHECK(have_same_results(run_on(dispatcher, with_least_capacity(jobs)), run_on_cpu(jobs)));
  CHECK(dispatcher.usage().jobs == std::map<std::string, std::int64_t>{{can_grow ? "cuda" : "cpu", 2}});
}

TEST_CASE("On a load, the whole search gives the CPU's plan", "[gpu]") {
  const Problem problem = random_problem(GENERATE(3, 4, 9));
  Options options = counted(4, GENERATE(Strategy::automatic, Strategy::multistart));
  Plan on_cpu = solve(problem, options).plan;
  options.backend = BackendKind::cuda;
  const Plan plan = run_on_rig(problem, options, fresh_rig(rig_block_sizes().front())).result.plan;
  on_cpu.search.backend = "cuda";
  CHECK(plan.search.jobs.at("cuda") == on_cpu.search.jobs.at("cpu"));
  CHECK(fingerprint(plan) == fingerprint(on_cpu));
}

TEST_CASE("So does that for a shipment", "[gpu]") {
  const Problem problem = random_shipment(GENERATE(2, 5));
  Options options = counted(1);
  options.without = {"finish"};
  Plan expected = solve(problem, options).plan;
  options.backend = BackendKind::cuda;
  const Plan plan = run_on_rig(problem, options, fresh_rig(1)).result.plan;
  CHECK(plan.search.backend == "cuda");
  expected.search.backend = "cuda";
  CHECK(fingerprint(plan) == fingerprint(expected));
}

TEST_CASE("A block of several threads slides loads to the CPU's, bit for bit", "[gpu][threads]") {
  const int seed = GENERATE(range(1, 9));
  CAPTURE(seed);
  const Problem problem = random_problem(seed);
  const Instance instance(problem);
  const Layout layout = to_layout(instance, solve(problem, unslid(seed)).plan);
  std::vector<Slide> jobs;
  for (int axis = 0; axis < 2 && !layout.empty(); ++axis)
    jobs.push_back(slide::job_with(instance, layout,
                                   slide::rows_in_line(instance, instance.boxes_of(layout), axis), axis));
  std::vector<Slide> on_cpu = jobs;
  run_batch(*make_cpu_backend(1), on_cpu, Stop());
  const GpuTuning tuning = fresh_rig(rig_block_sizes().back());
  run_batch(*rig_module(BackendKind::cuda).make_backend(0, tuning), jobs, Stop());
  for (std::size_t n = 0; n < jobs.size(); ++n)
    CHECK(std::equal(jobs[n].view().move(), jobs[n].view().move() + layout.size(), on_cpu[n].view().move()));
}

TEST_CASE("Trajectories in a tight window end where the CPU's do", "[gpu]") {
  const GpuTuning tuning = fresh_rig(rig_block_sizes().front());
  const auto backend = rig_module(GENERATE(from_range(rig_backends()))).make_backend(0, tuning);
  CHECK(searches_like_the_cpu(*backend, load("tests/cases/block30-2.json"), 1));
}

TEST_CASE("A block that is paused and takes new starts ends where one that is not does", "[gpu][threads]") {
  GpuTuning tuning = fresh_rig(rig_block_sizes().back());
  std::vector<Descent> whole = sample_descents(sample_problem(2, 1), 5, false);
  std::vector<Descent> sliced = whole;
  run_batch(*rig_module(BackendKind::cuda).make_backend(0, tuning), whole, Stop());
  tuning.rows_per_launch = 400;
  run_batch(*rig_module(BackendKind::cuda).make_backend(0, tuning), sliced, Stop());
  for (std::size_t i = 0; i < whole.size(); ++i) {
    CHECK(whole[i].course.status == kernels::Status::converged);
    CHECK(sliced[i].z == whole[i].z);
  }
}

TEST_CASE("A block jostles as a core does, whatever its size and its pauses", "[gpu][threads]") {
  GpuTuning tuning = fresh_rig(GENERATE(from_range(rig_block_sizes())));
  tuning.moves_per_launch = 40;
  CHECK(jostles_like_the_cpu(*rig_module(BackendKind::cuda).make_backend(0, tuning),
                             sample_jostles(sample_load(7, 2), 2, 150)));
}

TEST_CASE("A block jostles random loads with every rule as a core does", "[gpu]") {
  const auto backend = rig_module(BackendKind::cuda).make_backend(0, fresh_rig(rig_block_sizes().front()));
  for (int seed = 1; seed <= 24; ++seed) {
    CAPTURE(seed);
    std::vector<Jostle> jobs = sample_jostles(random_construction_problem(seed), 1, 600);
    // So short a job gives way only if it has next to no patience.
    if (seed % 2 == 0 && !jobs.empty()) jobs[0].task.leaps = {0.005F, 0.5F, 0.3F, 0.35F};
    CHECK(jostles_like_the_cpu(*backend, jobs));
  }
}

TEST_CASE("A block jostles trucks for their axles as a core does", "[gpu]") {
  const auto backend = rig_module(BackendKind::cuda).make_backend(0, fresh_rig(rig_block_sizes().front()));
  int legs = 0;
  for (int seed = 1; seed <= 8; ++seed) {
    CAPTURE(seed);
    const Problem truck = on_random_truck(random_construction_problem(seed), seed);
    const std::vector<Jostle> jobs = sample_jostles(truck, 1, 600);
    legs += jobs.empty() ? 0 : jobs[0].task.legs;
    CHECK(jostles_like_the_cpu(*backend, jobs));
  }
  CHECK(legs > 4);
}

TEST_CASE("Shrink and separate makes a valid, smaller layout in a block", "[gpu][threads]") {
  Problem problem = load("tests/cases/crates7-1.json");
  for (Item& item : problem.items) item.rotation = Rotation::any();
  const Instance instance(problem);
  Layout row;
  for (int kind = 0; kind < 7; ++kind) row.push_back({kind, 0, {0.6 + 1.2 * kind, 0.6, 0.6}});
  std::vector<Squeeze> jobs{stages::squeeze_job(instance, row, 3e-4, false, 1)};
  std::vector<Squeeze> on_cpu = jobs;
  run_batch(*make_cpu_backend(1, kernels::Simd::baseline), on_cpu, Stop());
  GpuTuning tuning = fresh_rig(GENERATE(from_range(rig_block_sizes())));
  tuning.line_searches_per_launch = 300;
  run_batch(*rig_module(BackendKind::cuda).make_backend(0, tuning), jobs, Stop());

  Layout squeezed = row;
  stages::read_back(instance, jobs[0], squeezed);
  CHECK(faults_of(problem, to_plan(instance, squeezed)).empty());
  const auto extents = [&](const Layout& layout) { return to_plan(instance, layout).extent; };
  CHECK(extents(squeezed)[0] < 0.8 * extents(row)[0]);
  // Neither the size of the team nor the pauses change a single move.
  CHECK(jobs[0].layout == on_cpu[0].layout);
}

}  // namespace
}  // namespace trimpack::test
