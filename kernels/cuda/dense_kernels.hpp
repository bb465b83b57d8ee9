// The kernels between the cuBLAS calls of the dense back end: accelerated projected gradient on the dual (4).
// Block n works on slot order[n].
#pragma once

#include "kernels/cuda/trajectory.hpp"

namespace trimpack::gpu {

/// How far the QP of a trajectory's present step has come.
struct DenseSlot {
  int trajectory = 0;
  kernels::Step step;
  kernels::Momentum momentum;
  int iterations = 0;
  bool has_gram = false;  ///< Whether the slot has the Gram matrix of its present step.
  bool is_solved = false;
  double objective = 0;
};

/// A trajectory keeps its slot, and so its Gram matrix, until it ends.
struct DenseBatch {
  int rows;  ///< The most that any program has. Smaller ones are padded with rows that always hold.
  int unknowns;
  Trajectory* trajectories;
  int* order;  ///< The slots that are in use.

  // Each of these arrays has a part for each slot. Matrices are column-major.
  DenseSlot* slots;
  double* jacobians;  ///< Each slot's scaled Jacobian J·H^(−1/2).
  double* grams;
  double* offsets;  ///< The slack of every row at u = 0.
  double* step_sizes;
  double* multipliers;
  double* aheads;  ///< The multipliers with momentum, where the gradient is taken.
  double* slacks;  ///< The gradient of the dual, which is the slack of each row.
  double* steps;

  /// Offsets have 64 bits, since a batch of Gram matrices soon has more than 2³¹ elements.
  [[nodiscard]] TRIMPACK_HD std::size_t vector_at(int slot) const {
    return static_cast<std::size_t>(slot) * rows;
  }
  [[nodiscard]] TRIMPACK_HD std::size_t step_at(int slot) const {
    return static_cast<std::size_t>(slot) * unknowns;
  }
  [[nodiscard]] TRIMPACK_HD std::size_t jacobian_at(int slot) const { return vector_at(slot) * unknowns; }
  [[nodiscard]] TRIMPACK_HD std::size_t gram_at(int slot) const { return vector_at(slot) * rows; }
};

/// The arrays of pointers that cuBLAS takes, in the order of the slots in use.
struct DenseOperands {
  double** jacobians;
  double** grams;
  double** aheads;
  double** slacks;
  double** steps;
};

struct PointAtSlots {
  DenseBatch batch;
  DenseOperands operands;
  int count;

  TRIMPACK_DEVICE void operator()(const Block& block) const {
    BlockTeam(block).each(count, [&](int n) {
      const int slot = batch.order[n];
      operands.jacobians[n] = batch.jacobians + batch.jacobian_at(slot);
      operands.grams[n] = batch.grams + batch.gram_at(slot);
      operands.aheads[n] = batch.aheads + batch.vector_at(slot);
      operands.slacks[n] = batch.slacks + batch.vector_at(slot);
      operands.steps[n] = batch.steps + batch.step_at(slot);
    });
  }
};

/// Returns one entry of H⁻¹τg, which is the step if no row were to bind.
TRIMPACK_DEVICE inline double free_step(const kernels::PaperProgram& program, const kernels::Step& step,
                                        int body, int k) {
  return kernels::pull(program, step, body, k) *
         (body < program.boxes ? 1 - step.damping[k] * program.weight_norm : 1);
}

/// Begins a step. The slacks then say how likely each row is to bind.
struct Linearize {
  DenseBatch batch;

  TRIMPACK_DEVICE void operator()(const Block& block) const {
    const BlockTeam team(block);
    const int own = batch.order[block.index()];
    const DenseSlot before = batch.slots[own];
    const Trajectory trajectory = batch.trajectories[before.trajectory];
    const kernels::PaperProgram& program = *trajectory.program;
    const kernels::Step step = begin_step(team, trajectory);
    const bool is_first = before.step.stride == 0;
    team.each(batch.rows, [&](int r) {
      // This distance is in box lengths.
      constexpr double near = 0.1;
      constexpr double least_likelihood = 0.02;
      const std::size_t at = batch.vector_at(own) + r;
      batch.multipliers[at] = batch.aheads[at] = is_first ? 0 : step.growth * greater(batch.aheads[at], 0.0);
      const kernels::Row row =
          r < program.rows() ? kernels::linearize(program, trajectory.z, r) : kernels::Row{0, 0, 0, 1, {}};
      write_row(program, step, row, own, r);
      const double reach = greater(near, trajectory.course.length / 4);
      batch.slacks[at] = batch.multipliers[at] > 0 ? 1 : row.value < reach ? 0.3 : least_likelihood;
    });
    team.sync();
    if (team.rank() == 0)
      batch.slots[own] = {.trajectory = before.trajectory, .step = step, .has_gram = true};
  }

  TRIMPACK_DEVICE void write_row(const kernels::PaperProgram& program, const kernels::Step& step,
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

/// By Gershgorin's theorem, a row's weight over its weighted absolute sum is a safe step for it, whatever the
/// weights. Those that are likely to bind get the long steps.
struct ChooseStepSizes {
  DenseBatch batch;

  TRIMPACK_DEVICE void operator()(const Block& block) const {
    const int own = batch.order[block.index()];
    const double* const gram = batch.grams + batch.gram_at(own);
    const double* const weights = batch.slacks + batch.vector_at(own);
    BlockTeam(block).each(batch.rows, [&](int r) {
      double sum = 0;
      for (int column = 0; column < batch.rows; ++column)
        sum += weights[column] * std::abs(gram[batch.vector_at(column) + r]);
      batch.step_sizes[batch.vector_at(own) + r] = weights[r] / greater(sum, weights[r]);
    });
  }
};

/// One iteration, after cuBLAS has put Gram·ahead into the slacks. It leaves `ahead` as it is if that meets
/// the KKT conditions.
struct Project {
  DenseBatch batch;

  TRIMPACK_DEVICE void operator()(const Block& block) const {
    struct Verdict {
      double residual;
      double uphill;
    };
    const BlockTeam team(block);
    const int own = batch.order[block.index()];
    DenseSlot& slot = batch.slots[own];
    if (slot.is_solved) return;
    const std::size_t at = batch.vector_at(own);
    double* const ahead = batch.aheads + at;
    double* const multiplier = batch.multipliers + at;
    double* const next = batch.slacks + at;
    const double* const step_size = batch.step_sizes + at;
    Verdict verdict{0, 0};
    team.each(batch.rows, [&](int r) {
      const double slack = batch.slacks[at + r] + batch.offsets[at + r];
      next[r] = greater(ahead[r] - step_size[r] * slack, 0.0);
      verdict.residual = greater(verdict.residual, kernels::kkt_residual(ahead[r], slack));
      if (next[r] != multiplier[r])
        verdict.uphill += (ahead[r] - next[r]) / step_size[r] * (next[r] - multiplier[r]);
    });
    verdict = team.reduce(verdict, [](Verdict a, Verdict b) {
      return Verdict{greater(a.residual, b.residual), a.uphill + b.uphill};
    });
    const bool is_solved = !(verdict.residual > slot.step.tolerance);
    kernels::Momentum momentum = slot.momentum;
    const double carry = momentum.next(verdict.uphill > 0);
    team.each(is_solved ? 0 : batch.rows, [&](int r) {
      ahead[r] = next[r] + carry * (next[r] - multiplier[r]);
      multiplier[r] = next[r];
    });
    team.sync();
    if (team.rank() != 0) return;
    slot.is_solved = is_solved;
    slot.momentum = momentum;
    ++slot.iterations;
  }
};

/// Takes the step if its QP is solved, after cuBLAS has put Jᵀ·ahead into the steps.
struct Advance {
  DenseBatch batch;

  TRIMPACK_DEVICE void operator()(const Block& block) const {
    const BlockTeam team(block);
    const int own = batch.order[block.index()];
    const DenseSlot slot = batch.slots[own];
    Trajectory trajectory = batch.trajectories[slot.trajectory];
    const kernels::PaperProgram& program = *trajectory.program;
    if (slot.iterations > program.schedule.max_qp_iterations) {
      trajectory.course.status = kernels::Status::step_limit;
    } else if (slot.is_solved) {
      double* const p = batch.steps + batch.step_at(own);
      finish_step(team, program, slot.step, p);
      take_step(team, p, slot.step, trajectory);
    } else {
      return;
    }
    const double objective = kernels::objective(
        program, trajectory.z, [&](int k) { return moment(team, program, trajectory.z, k); });
    team.sync();
    if (team.rank() != 0) return;
    batch.trajectories[slot.trajectory] = trajectory;
    batch.slots[own].has_gram = false;
    batch.slots[own].objective = objective;
  }

  /// Works out the step of equation (5) from H^(−1/2)Jᵀu.
  TRIMPACK_DEVICE static void finish_step(const BlockTeam& team, const kernels::PaperProgram& program,
                                          const kernels::Step& step, double* p) {
    for (int k = 0; k < program.dims; ++k) {
      const double recoil = kernels::root_damping(program, step, k) * moment(team, program, p, k);
      team.each(program.bodies(), [&](int body) {
        p[body * program.dims + k] += free_step(program, step, body, k) - recoil * program.weight[body];
      });
    }
    team.sync();
  }
};

}  // namespace trimpack::gpu
