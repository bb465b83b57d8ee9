#include <numeric>

#include "backend/cpu.hpp"
#include "kernels/cpu/sparse_qp.hpp"
#include "model/limits.hpp"
#include "run/self_test.hpp"
#include "tests/support/paper_checks.hpp"

namespace trimpack::test {
namespace {

/// The largest breach of the KKT conditions, over all rows and not only those that the solver listed.
double kkt_breach(const kernels::PaperProgram& program, const std::vector<double>& z,
                  const kernels::Step& step, const std::vector<double>& p, const std::vector<double>& u) {
  const int dims = program.dims;
  std::vector<double> q(p.size());
  for (int n = 0; n < program.unknowns(); ++n) q[n] = kernels::pull(program, step, n / dims, n % dims);
  double breach = 0;
  for (int r = 0; r < program.rows(); ++r) {
    const kernels::Row row = kernels::linearize(program, z.data(), r);
    breach = std::max({breach, -u[r], kernels::kkt_residual(u[r], kernels::apply(row, p.data(), dims))});
    for (int k = 0; k < dims; ++k) {
      q[row.a * dims + k] += u[r] * row.normal[k];
      q[row.b * dims + k] += u[r] * row.sign * row.normal[k];
    }
  }
  for (int n = 0; n < program.unknowns(); ++n) {
    const double recoil = step.damping[n % dims] * kernels::center_of_gravity(program, q.data(), n % dims);
    breach = std::max(breach, std::abs(q[n] - recoil * program.weight[n / dims] - p[n]));
  }
  return breach;
}

template <int Dims>
void check_every_step(const Problem& problem, int steps) {
  Descent job = sample_descents(problem, 1, false).front();
  kernels::PaperProgram program = job.program->view();
  program.schedule.qp_slack = 0;
  program.schedule.max_steps = steps;
  kernels::SparseQp<Dims> qp;
  qp.reset(program);
  std::vector<double> p(job.z.size());
  while (!job.finished()) {
    const kernels::Step step = kernels::begin_step(program, job.z.data(), job.course);
    REQUIRE(qp.solve(job.z.data(), step, p.data(), [] { return false; }));
    REQUIRE(kkt_breach(program, job.z, step, p, qp.multipliers()) < 1e-6);
    kernels::end_step(program, step, std::sqrt(std::inner_product(p.begin(), p.end(), p.begin(), 0.0)),
                      job.course);
    std::ranges::transform(job.z, p, job.z.begin(), std::plus<>());
  }
}

TEST_CASE("Every step of the tuned QP meets the KKT conditions", "[kernels]") {
  const int seed = GENERATE(range(1, 13));
  Problem problem = sample_problem(3 + 2 * seed, seed);
  problem.model = seed % 2 == 0 ? Model::symmetric : Model::asymmetric;
  problem.balance.weight = seed % 3 == 0 ? 50 : 1;
  if (seed % 4 == 1) problem.paper.alpha = {1, 1, 0};
  CAPTURE(seed);
  check_every_step<3>(problem, 25);
}

TEST_CASE("The KKT conditions also hold in six dimensions, and for hundreds of boxes", "[kernels]") {
  Problem wide = sample_problem(8, 1);
  wide.hold = {Vector(6, -3), Vector(6, 3)};
  for (Item& item : wide.items) item.size.insert(item.size.end(), {item.size[2], item.size[0], 0.5});
  check_every_step<8>(wide, 25);
  check_every_step<3>(sample_problem(200, 1), 40);
}

TEST_CASE("The KKT conditions hold for equal boxes, whose rows depend on each other", "[kernels]") {
  const int seed = GENERATE(range(0, 12));
  Problem problem = sample_problem(1, 1);
  problem.items = {{"cube", {1, 1, 1}, 1, 8 + 5 * seed}};
  problem.paper.epsilon = std::array{0.01, 1e-4, 0.5}[seed % 3];
  CAPTURE(seed);
  check_every_step<3>(problem, 200);
}

TEST_CASE("Pairs are found again from the index of their row", "[kernels]") {
  const kernels::PaperProgram program{.dims = 3, .boxes = limits::paper_pieces};
  int wrong = 0;
  for (int j = 1; j < program.boxes; ++j) {
    for (const int i : {0, j - 1})
      wrong += kernels::pair_of(program.pair_row(i, j) - program.side_rows()) == std::array{i, j} ? 0 : 1;
  }
  CHECK(wrong == 0);
}

TEST_CASE("A step whose QP is not solved is not taken", "[kernels]") {
  check_that_it_gives_up(*(GENERATE(true, false) ? make_cpu_backend(1) : make_cpu_dense_backend(1)));
}

TEST_CASE("The tuned step matches the reference with every instruction set", "[kernels]") {
  for (const kernels::Simd simd : {kernels::Simd::baseline, kernels::Simd::avx2, kernels::Simd::avx512}) {
    if (simd <= kernels::best_simd()) CHECK(step_error(*make_cpu_backend(1, simd), 12, 4) < 1e-7);
  }
  CHECK(step_error(*make_cpu_backend(1), 30, 1) < 1e-7);
}

TEST_CASE("The subgradient is that of equation (9)", "[kernels]") {
  const std::vector<double> half{1, 1, 1, 1};
  const kernels::PaperProgram program{.dims = 2, .boxes = 2, .epsilon = 0.01, .half = half.data()};
  // Touching on x, so f′ = 1; level on y, so the sign is +1 and f′ = ε.
  const std::vector<double> z{0, 5, 2, 5};
  const kernels::Row row = kernels::linearize_pair(program, z.data(), 0, 1);
  const double scale = -row.normal[0];
  CHECK(scale > 0);
  CHECK(row.normal[1] / scale == Approx(0.01));
  CHECK(row.value / scale == Approx(-0.02));
  CHECK(row.sign == -1);
}

TEST_CASE("A trajectory that fails does not end its batch", "[kernels]") {
  std::vector<Descent> jobs = sample_descents(sample_problem(5, 1), 3, false);
  jobs[1].z[0] = std::nan("");
  run_batch(*(GENERATE(true, false) ? make_cpu_backend(1) : make_cpu_dense_backend(1)), jobs, Stop());
  CHECK(jobs[0].course.status == kernels::Status::converged);
  CHECK(jobs[1].course.status == kernels::Status::failed);
  CHECK(jobs[2].course.status == kernels::Status::converged);
}

}  // namespace
}  // namespace trimpack::test
