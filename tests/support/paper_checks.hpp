// Test bodies that every back end has to pass.
#pragma once

#include "run/self_test.hpp"
#include "tests/support/fixtures.hpp"

namespace trimpack::test {

inline void check_table_2(const Plan& plan) {
  const std::vector<Vector> table{
      {-0.51, -0.01, 0.51}, {0.51, -0.51, 0}, {0.01, 0.51, -0.51}, {0.51, 0.51, 0.51}, {-0.51, -0.51, -0.51}};
  CHECK(plan.iterations == 22);
  REQUIRE(plan.placements.size() == table.size());
  for (std::size_t i = 0; i < table.size(); ++i) {
    for (int k = 0; k < 3; ++k) CHECK(plan.placements[i].center[k] == Approx(table[i][k]).margin(0.011));
  }
  for (const double xi : plan.overhang.max) CHECK(xi == Approx(-0.49).margin(0.005));
}

/// With too few iterations for its first QP, a trajectory must end where it began.
inline void check_that_it_gives_up(Backend& backend) {
  std::vector<Descent> jobs = sample_descents(sample_problem(8, 1), 1, false);
  const auto program = std::make_shared<OwnedProgram>(*jobs[0].program);
  program->shape.schedule.max_qp_iterations = 1;
  jobs[0].program = program;
  const std::vector<double> start = jobs[0].z;
  run_batch(backend, jobs, Stop());
  CHECK(jobs[0].course.status == kernels::Status::step_limit);
  CHECK(jobs[0].z == start);
}

}  // namespace trimpack::test
