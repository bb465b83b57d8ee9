// What the kernels of both GPU back ends share: a trajectory on the device, one iteration of accelerated
// projected gradient on the dual (4), and taking a step.
#pragma once

#include "kernels/cuda/block_team.hpp"
#include "kernels/step.hpp"

namespace trimpack::gpu {

struct Trajectory {
  const kernels::Program* program = nullptr;
  double* z = nullptr;
  kernels::Course course;
};

/// How far the QP of the present step has come.
struct QpState {
  kernels::Step step;
  kernels::Momentum momentum;
  int iterations = 0;
  bool begun = false;
  bool solved = false;
};

struct DualArrays {
  double* multiplier;
  double* ahead;  ///< The multipliers with momentum, where the gradient is taken.
  double* slack;  ///< That gradient.
  const double* step_size;
};

/// Sets `solved` if `ahead` meets the KKT conditions, or the iterations are used up. Else moves on.
/// Each thread must have written the slacks of its own rows, or passed a barrier since.
TRIMPACK_DEVICE inline void project(const BlockTeam& team, int rows, const DualArrays& dual,
                                    int max_iterations, QpState& qp) {
  struct Verdict {
    double residual;
    double uphill;
  };
  const auto next = [&](int r) { return greater(dual.ahead[r] - dual.step_size[r] * dual.slack[r], 0.0); };
  Verdict verdict{0, 0};
  team.each(rows, [&](int r) {
    verdict.residual = greater(verdict.residual, kernels::kkt_residual(dual.ahead[r], dual.slack[r]));
    verdict.uphill += (dual.ahead[r] - next(r)) / dual.step_size[r] * (next(r) - dual.multiplier[r]);
  });
  verdict = team.reduce(verdict, [](Verdict a, Verdict b) {
    return Verdict{greater(a.residual, b.residual), a.uphill + b.uphill};
  });
  qp.solved = !(verdict.residual > qp.step.tolerance) || ++qp.iterations >= max_iterations;
  if (qp.solved) return;
  const double carry = qp.momentum.next(verdict.uphill > 0);
  team.each(rows, [&](int r) {
    const double multiplier = next(r);
    dual.ahead[r] = multiplier + carry * (multiplier - dual.multiplier[r]);
    dual.multiplier[r] = multiplier;
  });
}

/// v ← (I − factor·wwᵀ)v on each axis. There is a barrier before and after.
template <class Factor>
TRIMPACK_DEVICE void damp(const BlockTeam& team, const kernels::Program& program, double* v, Factor factor) {
  const int dims = program.dims;
  team.sync();
  team.each(dims, [&](int k) {
    double moment = 0;
    for (int i = 0; i < program.mobile; ++i) moment += program.weight[i] * v[i * dims + k];
    const double recoil = factor(k) * moment;
    for (int i = 0; i < program.mobile; ++i) v[i * dims + k] -= recoil * program.weight[i];
  });
  team.sync();
}

/// (6), and the stopping rule. It ends with a barrier.
TRIMPACK_DEVICE inline void take_step(const BlockTeam& team, const double* p, const kernels::Step& step,
                                      Trajectory& trajectory) {
  const kernels::Program& program = *trajectory.program;
  double squares = 0;
  team.each(program.unknowns(), [&](int n) { squares += p[n] * p[n]; });
  const double length = std::sqrt(team.reduce(squares, [](double a, double b) { return a + b; }));
  if (kernels::end_step(program, step, length, trajectory.course)) {
    team.each(program.unknowns(), [&](int n) { trajectory.z[n] += p[n]; });
  }
  team.sync();
}

}  // namespace trimpack::gpu
