// These bodies run on the stand-in, and on a real device if there is one.
#include "backend/cpu.hpp"
#include "search/planning.hpp"
#include "search/self_test.hpp"
#include "search/squeeze_job.hpp"
#include "tests/gpu/rig.hpp"
#include "tests/support/paper_checks.hpp"

namespace trimpack::test {
namespace {

TEST_CASE("The GPU back ends take the paper's 22 steps", "[gpu][threads]") {
  Options options = counted(1, Strategy::given);
  options.backend = GENERATE(BackendKind::cuda, BackendKind::cuda_dense);
  const int threads = GENERATE(from_range(rig_block_sizes()));
  CAPTURE(name_of(options.backend), threads);
  const Plan plan = run_on_rig(load("examples/five-boxes.json"), options, fresh_rig(threads)).result.plan;
  CHECK(plan.search.backend == name_of(options.backend));
  check_table_2(plan);
}

TEST_CASE("The GPU back ends match the reference on random 30-box QPs", "[gpu]") {
  const GpuTuning tuning = fresh_rig(rig_block_sizes().front());
  CHECK(step_error(*rig_module(GENERATE(BackendKind::cuda, BackendKind::cuda_dense)).make_backend(0, tuning),
                   30, 3) < 1e-6);
}

TEST_CASE("The GPU back ends match the reference with blocks wider than their work", "[gpu][threads]") {
  const GpuTuning tuning = fresh_rig(32);
  CHECK(step_error(*rig_module(GENERATE(BackendKind::cuda, BackendKind::cuda_dense)).make_backend(0, tuning),
                   2, 1) < 1e-6);
}

TEST_CASE("The GPU back ends return verified multi-start plans, as good as the CPU's", "[gpu]") {
  const Problem problem = load(GENERATE("examples/five-boxes.json", "tests/cases/crates7-1.json",
                                        "tests/cases/field/no-floating.json"));
  Options options = counted(problem.model == Model::load ? 3 : 12, Strategy::multistart);
  const Plan on_cpu = solve(problem, options).plan;
  options.backend = GENERATE(BackendKind::cuda, BackendKind::cuda_dense);
  const Plan plan = run_on_rig(problem, options, fresh_rig(rig_block_sizes().front())).result.plan;
  CHECK(faults_of(problem, plan).empty());
  CHECK(plan.search.failed == 0);
  CHECK(plan.search.starts == on_cpu.search.starts);
  CHECK(plan.objective == Approx(on_cpu.objective).margin(0.02));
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

TEST_CASE("Shrink and separate makes a valid, smaller layout in a block", "[gpu][threads]") {
  Problem problem = load("tests/cases/crates7-1.json");
  for (Item& item : problem.items) item.rotation = Rotation::any();
  const Instance instance(problem);
  Layout row;
  for (int kind = 0; kind < 7; ++kind) row.push_back({kind, 0, {0.6 + 1.2 * kind, 0.6, 0.6}});
  std::vector<Squeeze> jobs{squeeze_job(instance, row, 3e-4, false, {1, 0})};
  std::vector<Squeeze> on_cpu = jobs;
  run_batch(*make_cpu_backend(1, kernels::Simd::baseline), on_cpu, Stop());
  GpuTuning tuning = fresh_rig(GENERATE(from_range(rig_block_sizes())));
  tuning.line_searches_per_launch = 300;
  run_batch(*rig_module(BackendKind::cuda).make_backend(0, tuning), jobs, Stop());

  Layout squeezed = row;
  read_back(instance, jobs[0], squeezed);
  CHECK(faults_of(problem, to_plan(instance, squeezed)).empty());
  const auto extents = [&](const Layout& layout) { return to_plan(instance, layout).extent; };
  CHECK(extents(squeezed)[0] < 0.8 * extents(row)[0]);
  // Neither the size of the team nor the pauses change a single move.
  CHECK(jobs[0].layout == on_cpu[0].layout);
}

}  // namespace
}  // namespace trimpack::test
