// Trajectories with round bodies, which every back end has to follow alike.
#pragma once

#include "hold/discs/plan_program.hpp"
#include "run/self_test.hpp"

namespace trimpack::test {

/// Makes the first two in three of a paper model's boxes balls.
inline Problem with_balls(Problem problem) {
  for (std::size_t n = 0; n < problem.items.size(); ++n) {
    if (n % 3 == 2) continue;
    Item& item = problem.items[n];
    item.shape = ItemShape::ball;
    item.size.assign(item.size.size(), item.size[0]);
  }
  return problem;
}

/// Returns the descent of some discs in a narrow hold, past an obstacle and a disc that is already loaded.
inline Descent descent_on_a_floor(std::uint64_t seed) {
  Problem problem;
  problem.hold.max = {20, 2.5, 1};
  problem.hold.keep_out = {{{0, 0, 0}, {0.7, 0.6, 1}}};
  problem.items = {{.id = "aboard", .size = {1, 1, 1}, .fixed = {0.5, 2, 0.5}, .shape = ItemShape::cylinder}};
  const Instance instance(problem);
  kernels::Random random(seed, 0);
  std::vector<discs::Tower> towers;
  std::vector<Vec2> centers;
  for (int n = 0; n < 7; ++n) {
    centers.push_back({random.uniform(1.5, 4), random.uniform(0.5, 2)});
    towers.push_back({.radius = random.uniform(0.3, 0.5), .height = 1});
  }
  const discs::Floor floor(instance, instance.fixed_layout(), {20, 2.5}, towers);
  return discs::PlanProgram(floor, towers, {1, 0}).descent_from(centers);
}

/// Returns how far a back end is from the dense reference after a few exact steps.
inline double error_with_round_bodies(Backend& backend, Backend& reference, std::uint64_t seed) {
  std::vector<Descent> jobs{seed % 2 == 0
                                ? descent_on_a_floor(seed)
                                : sample_descents(with_balls(sample_problem(7, seed)), 1, false)[0]};
  const auto program = std::make_shared<OwnedProgram>(*jobs[0].program);
  program->shape.schedule.qp_slack = 0;
  program->shape.schedule.max_steps = 3;
  jobs[0].program = program;
  std::vector<Descent> expected = jobs;
  run_batch(backend, jobs, Stop());
  run_batch(reference, expected, Stop());
  if (jobs[0].course.steps != 3 || expected[0].course.steps != 3) return infinity;
  double error = 0;
  for (std::size_t n = 0; n < jobs[0].z.size(); ++n) error += std::abs(jobs[0].z[n] - expected[0].z[n]);
  return error;
}

}  // namespace trimpack::test
