// The kernels between the cuBLAS calls of the dense back end. Block s works on slot s.
#pragma once

#include "kernels/cuda/trajectory.hpp"

namespace trimpack::gpu {

/// Slots are scratch, built anew in each cycle. What lasts is kept by trajectory, so any may use any slot.
struct DenseBatch {
  int rows;  ///< The most that any program has. Smaller ones are padded with rows that always hold.
  int unknowns;
  const int* running;  ///< The trajectory in each slot.

  // By trajectory.
  Trajectory* trajectories;
  QpState* qps;
  double* multipliers;
  double* parked_ahead;
  double* objectives;

  // By slot. Matrices are column-major.
  double* jacobians;  ///< J·H^(−1/2)
  double* grams;
  double* offsets;  ///< The slack of every row at u = 0.
  double* step_sizes;
  double* aheads;
  double* slacks;
  double* steps;

  /// In 64 bits: a batch of Gram matrices soon has more than 2³¹ elements.
  [[nodiscard]] TRIMPACK_HD std::size_t vector_at(int index) const {
    return static_cast<std::size_t>(index) * rows;
  }
  [[nodiscard]] TRIMPACK_HD std::size_t jacobian_at(int slot) const { return vector_at(slot) * unknowns; }
  [[nodiscard]] TRIMPACK_HD std::size_t gram_at(int slot) const { return vector_at(slot) * rows; }
};

/// One entry of H⁻¹τg: the step if no row were to bind.
TRIMPACK_DEVICE inline double free_step(const kernels::Program& program, const kernels::Step& step, int body,
                                        int k) {
  return kernels::pull(program, step, body, k) *
         (body < program.boxes ? 1 - step.damping[k] * program.weight_norm : 1);
}

struct Linearize {
  DenseBatch batch;

  TRIMPACK_DEVICE void operator()(const Block& block) const {
    const BlockTeam team(block);
    const int own = batch.running[block.index()];
    Trajectory trajectory = batch.trajectories[own];
    QpState qp = batch.qps[own];
    const kernels::Program& program = *trajectory.program;
    const bool fresh = !qp.begun;
    if (fresh) qp = {kernels::begin_step(program, trajectory.z, trajectory.course)};
    qp.begun = true;
    team.each(batch.rows, [&](int r) {
      const std::size_t lasting = batch.vector_at(own) + r;
      if (fresh)
        batch.multipliers[lasting] = batch.parked_ahead[lasting] =
            qp.step.growth * greater(batch.parked_ahead[lasting], 0.0);
      batch.aheads[batch.vector_at(block.index()) + r] = batch.parked_ahead[lasting];
      const kernels::Row row =
          r < program.rows() ? kernels::linearize(program, trajectory.z, r) : kernels::Row{0, 0, 0, 1, {}};
      write_row(program, qp.step, row, block.index(), r);
    });
    team.sync();
    if (team.rank() != 0) return;
    batch.trajectories[own] = trajectory;
    batch.qps[own] = qp;
  }

  TRIMPACK_DEVICE void write_row(const kernels::Program& program, const kernels::Step& step,
                                 const kernels::Row& row, int slot, int r) const {
    double* const entries = batch.jacobians + batch.jacobian_at(slot) + r;
    const double row_weight = program.weight[row.a] + row.sign * program.weight[row.b];
    double offset = row.value;
    for (int k = 0; k < program.dims; ++k) {
      const double recoil = kernels::root_damping(program, step, k) * row_weight;
      for (int body = 0; body < program.bodies(); ++body) {
        const double incidence = (body == row.a ? 1 : 0) + (body == row.b ? row.sign : 0);
        entries[batch.vector_at(body * program.dims + k)] =
            row.normal[k] * (incidence - recoil * program.weight[body]);
      }
      offset += row.normal[k] *
                (free_step(program, step, row.a, k) + row.sign * free_step(program, step, row.b, k));
    }
    for (int n = program.unknowns(); n < batch.unknowns; ++n) entries[batch.vector_at(n)] = 0;
    batch.offsets[batch.vector_at(slot) + r] = offset;
  }
};

/// By Gershgorin's theorem, one over a row's absolute sum is a safe step for it.
struct ChooseStepSizes {
  DenseBatch batch;

  TRIMPACK_DEVICE void operator()(const Block& block) const {
    const double* const gram = batch.grams + batch.gram_at(block.index());
    BlockTeam(block).each(batch.rows, [&](int r) {
      double sum = 0;
      for (int column = 0; column < batch.rows; ++column) sum += std::abs(gram[batch.vector_at(column) + r]);
      batch.step_sizes[batch.vector_at(block.index()) + r] = 1 / greater(sum, 1.0);
    });
  }
};

/// One projected-gradient step, after cuBLAS has put Gram·ahead into the slacks.
struct Project {
  DenseBatch batch;

  TRIMPACK_DEVICE void operator()(const Block& block) const {
    const BlockTeam team(block);
    const int own = batch.running[block.index()];
    QpState qp = batch.qps[own];
    if (qp.solved) return;
    const std::size_t at = batch.vector_at(block.index());
    team.each(batch.rows, [&](int r) { batch.slacks[at + r] += batch.offsets[at + r]; });
    project(team, batch.rows,
            {batch.multipliers + batch.vector_at(own), batch.aheads + at, batch.slacks + at,
             batch.step_sizes + at},
            batch.trajectories[own].program->schedule.max_qp_iterations, qp);
    if (team.rank() == 0) batch.qps[own] = qp;
  }
};

/// Takes the step if its QP is solved, after cuBLAS has put Jᵀ·ahead into the steps.
struct Advance {
  DenseBatch batch;

  TRIMPACK_DEVICE void operator()(const Block& block) const {
    const BlockTeam team(block);
    const int own = batch.running[block.index()];
    team.each(batch.rows, [&](int r) {
      batch.parked_ahead[batch.vector_at(own) + r] = batch.aheads[batch.vector_at(block.index()) + r];
    });
    const QpState qp = batch.qps[own];
    if (!qp.solved) return;
    Trajectory trajectory = batch.trajectories[own];
    const kernels::Program& program = *trajectory.program;
    double* const p = batch.steps + static_cast<std::size_t>(block.index()) * batch.unknowns;
    damp(team, program, p, [&](int k) { return kernels::root_damping(program, qp.step, k); });
    team.each(program.unknowns(), [&](int n) {
      p[n] += free_step(program, qp.step, n / program.dims, n % program.dims);
    });  // (5)
    take_step(team, p, qp.step, trajectory);
    if (team.rank() != 0) return;
    batch.trajectories[own] = trajectory;
    batch.qps[own].begun = false;
    batch.objectives[own] = kernels::objective(program, trajectory.z);
  }
};

}  // namespace trimpack::gpu
