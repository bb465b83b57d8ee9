// What the kernels of both GPU back ends share: a trajectory on the device, and the two ends of a step.
#pragma once

#include "kernels/cuda/block_team.hpp"
#include "kernels/step.hpp"

namespace trimpack::gpu {

struct Trajectory {
  const kernels::PaperProgram* program = nullptr;
  double* z = nullptr;
  kernels::Course course;
  bool is_for_the_cores =
      false;  ///< It has ended only on this device, before a step whose QP it could not solve.
};

/// Returns the weighted sum wᵀv on one axis.
TRIMPACK_DEVICE inline double moment(const BlockTeam& team, const kernels::PaperProgram& program,
                                     const double* v, int k) {
  return team.sum(program.boxes, [&](int i) { return program.weight[i] * v[i * program.dims + k]; });
}

TRIMPACK_DEVICE inline kernels::Step begin_step(const BlockTeam& team, const Trajectory& trajectory) {
  const kernels::PaperProgram& program = *trajectory.program;
  return kernels::begin_step(program, trajectory.course,
                             [&](int k) { return moment(team, program, trajectory.z, k); });
}

/// (6), and the stopping rule. It ends with a barrier.
TRIMPACK_DEVICE inline void take_step(const BlockTeam& team, const double* p, const kernels::Step& step,
                                      Trajectory& trajectory) {
  const kernels::PaperProgram& program = *trajectory.program;
  const double length = std::sqrt(team.sum(program.unknowns(), [&](int n) { return p[n] * p[n]; }));
  if (kernels::end_step(program, step, length, trajectory.course)) {
    team.each(program.unknowns(), [&](int n) { trajectory.z[n] += p[n]; });
  }
  team.sync();
}

}  // namespace trimpack::gpu
