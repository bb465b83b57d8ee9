#include "backend/cpu.hpp"
#include "run/self_test.hpp"
#include "tests/support/paper_checks.hpp"

namespace trimpack::test {
namespace {

TEST_CASE("The paper's first example takes its 22 steps to Table 2", "[paper]") {
  Options options = counted(1, Strategy::given);
  options.backend = GENERATE(BackendKind::cpu, BackendKind::cpu_dense);
  check_table_2(solve(load("examples/five-boxes.json"), options).plan);
}

TEST_CASE("Multi-start reaches the best known optima of the paper's examples", "[paper]") {
  CHECK(solve(load("examples/five-boxes.json"), counted(200, Strategy::multistart)).plan.objective <= -1.47);
  CHECK(solve(load("examples/il76.json"), counted(3000)).plan.objective <= -9.683);
}

TEST_CASE("The models work in one to eight dimensions", "[paper]") {
  const int dims = GENERATE(range(1, 9));
  Problem problem;
  problem.model = GENERATE(Model::symmetric, Model::asymmetric);
  problem.hold.max = Vector(dims, 4);
  problem.items = {{"cube", Vector(dims, 1), 1, 2}};
  // Side by side, with a gap of ε for each other axis.
  const double extents = 2 + 0.01 * (dims - 1) + (dims - 1);
  const double expected = (extents - 4 * dims) / (problem.model == Model::symmetric ? 2 : 1);
  CHECK(solve(problem, counted(8, Strategy::multistart)).plan.objective == Approx(expected).margin(1e-4));
}

TEST_CASE("A large C or one dominant mass does not make the iteration diverge", "[paper]") {
  Problem problem = load("examples/five-boxes.json");
  std::tie(problem.balance.weight, problem.items[0].mass) =
      GENERATE(std::pair(6.0, 1.0), std::pair(1e6, 1.0), std::pair(1.0, 1e4));
  Options options = counted(1, GENERATE(Strategy::given, Strategy::multistart));
  options.backend = GENERATE(BackendKind::cpu, BackendKind::cpu_dense);
  const Plan plan = solve(problem, options).plan;
  CHECK(plan.iterations < 200);
  CHECK(plan.objective < 0.5);
  for (const double c : plan.center_of_gravity) CHECK(problem.balance.weight * std::abs(c) < 0.6);
}

TEST_CASE("A tiny ε does not keep trajectories from converging", "[paper]") {
  Problem problem = sample_problem(20, 1);
  problem.paper.epsilon = 1e-4;
  std::vector<Descent> jobs = sample_descents(problem, 20, false);
  run_batch(*make_cpu_backend(1), jobs, Stop());
  for (const Descent& job : jobs) CHECK(job.course.status == kernels::Status::converged);
}

TEST_CASE("Millimetres take as few steps as metres", "[paper]") {
  const Problem metres = sample_problem(8, 3);
  Problem millimetres = metres;
  for (Vector* lengths : {&millimetres.hold.min, &millimetres.hold.max})
    std::ranges::for_each(*lengths, [](double& length) { length *= 1000; });
  for (Item& item : millimetres.items)
    std::ranges::for_each(item.size, [](double& length) { length *= 1000; });
  millimetres.balance.weight = 1e-3;
  const Plan small = solve(metres, counted(4, Strategy::multistart)).plan;
  const Plan large = solve(millimetres, counted(4, Strategy::multistart)).plan;
  CHECK(large.objective / 1000 == Approx(small.objective).margin(1e-3));
  CHECK(large.iterations <= small.iterations + 2);
}

TEST_CASE("A hard floor holds, and an overhang gets a warning", "[paper]") {
  Problem problem = load("examples/il76.json");
  problem.hold.max[0] = -1;
  const Plan plan = solve(problem, counted(20, Strategy::multistart)).plan;
  CHECK(plan.overhang.min[2] <= 1e-9);
  REQUIRE_FALSE(plan.warnings.empty());
  CHECK_THAT(plan.warnings[0], mentions("overhangs"));
}

TEST_CASE("No optimum of a paper model is below the lower bound", "[paper]") {
  const int seed = GENERATE(range(1, 9));
  Problem problem = sample_problem(1 + seed % 4, seed);
  if (seed % 2 == 0) problem.paper.c1 = {2, 0.5, 1};
  if (seed % 3 == 0) problem.paper = {.alpha = {1, 0, 0}};
  const Plan plan = solve(problem, counted(30, Strategy::multistart)).plan;
  CHECK(plan.objective >= plan.search.lower_bound.value_or(1e9) - 1e-6);
}

}  // namespace
}  // namespace trimpack::test
