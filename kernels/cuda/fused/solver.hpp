// A whole trajectory in one block. Each QP is solved by the dual active-set method of Goldfarb and Idnani,
// from the rows that bound the step before. With a tiny ε, rows may depend on each other too nearly for an
// explicit inverse. Such a trajectory is left to the cores.
#pragma once

#include "kernels/cuda/fused/active_set.hpp"
#include "kernels/cuda/fused/pricing.hpp"
#include "kernels/cuda/trajectory.hpp"

namespace trimpack::gpu {

/// What every thread keeps in its registers.
struct FusedState {
  int trajectory = -1;
  int members = 0;
  bool has_begun = false;  ///< Whether the present step has begun.
  int pivots = 0;          ///< The pivots that the present step has taken.
  int refinements = 0;     ///< The refinements since the QP began.
};

class FusedSolver {
 public:
  TRIMPACK_DEVICE FusedSolver(const BlockTeam& team, const Arena& arena, FusedState& state,
                              Trajectory& trajectory)
      : team_(team),
        arena_(arena),
        state_(state),
        trajectory_(trajectory),
        program_(*trajectory.program),
        dims_(program_.dims),
        set_(team, arena, program_, state.members),
        pricing_(team, arena, program_) {}

  TRIMPACK_DEVICE_INLINE void start() {
    state_.pivots = 0;
    start_afresh();
  }

  /// Does a short piece of the trajectory, and returns about how many rows and entries that touched.
  TRIMPACK_DEVICE_INLINE std::int64_t advance() {
    if (!state_.has_begun) {
      begin_step();
    } else if (++state_.pivots > kernels::most_pivots(program_)) {
      trajectory_.course.status = kernels::Status::step_limit;
      trajectory_.is_for_the_cores = true;
    } else if (const Least<double> broken = pricing_.broken_row(arena_.step->tolerance); broken.index >= 0) {
      bind(broken.index, broken.value);
    } else if (set_.find_slacks() > arena_.step->tolerance) {
      // A QP that needs more refinements than this has too much rounding in its inverse.
      constexpr int most_refinements = 2;
      ++state_.refinements > most_refinements ? start_afresh() : refine();
    } else {
      take_step(team_, arena_.p, *arena_.step, trajectory_);
      state_.has_begun = false;
      state_.pivots = 0;
    }
    return program_.rows() + std::int64_t{state_.members} * state_.members;
  }

 private:
  TRIMPACK_DEVICE_INLINE void begin_step() {
    state_.has_begun = true;
    state_.refinements = 0;
    team_.each(program_.unknowns(), [&](int n) { arena_.z[n] = trajectory_.z[n]; });
    team_.sync();
    const kernels::Step step = gpu::begin_step(team_, trajectory_);
    unsigned changed_axes = 0;
    for (int k = 0; k < dims_; ++k) changed_axes |= step.damping[k] != arena_.step->damping[k] ? 1U << k : 0;
    team_.sync();
    if (team_.rank() == 0) *arena_.step = step;
    team_.each(program_.unknowns(),
               [&](int n) { arena_.pull[n] = kernels::pull(program_, step, n / dims_, n % dims_); });
    pricing_.round_positions();
    renew_members();
    for (int k = 0; k < dims_; ++k) {
      if ((changed_axes >> k & 1U) != 0) set_.set_damping(k);
    }
    solve_for_members();
  }

  /// Linearizes them anew. Only those that have turned change the inverse.
  TRIMPACK_DEVICE_INLINE void renew_members() {
    team_.each(state_.members - dims_, [&](int n) {
      const bool has_turned = set_.write(dims_ + n, arena_.member[dims_ + n].row);
      arena_.member[dims_ + n].has_turned = has_turned;
    });
    team_.sync();
    // All leave before any comes back, since the old normals are gone.
    int* const rows = arena_.turned_rows;
    int turned = 0;
    for (int place = state_.members - 1; place >= dims_; --place) {
      if (!arena_.member[place].has_turned) continue;
      if (team_.rank() == 0) rows[turned] = arena_.member[place].row;
      ++turned;
      set_.exclude(place);
    }
    for (int n = 0; n < turned; ++n) {
      if (const double schur = set_.introduce(rows[n]); schur > ActiveSet::dependent) set_.include(schur, 0);
    }
  }

  TRIMPACK_DEVICE_INLINE void solve_for_members() {
    team_.each(state_.members, [&](int i) { arena_.multiplier[i] = 0; });
    team_.each(program_.unknowns(), [&](int n) { arena_.p[n] = arena_.pull[n]; });
    team_.sync();
    static_cast<void>(set_.find_slacks());
    refine();
  }

  /// Changes the multipliers so that the members' slacks vanish, and drops members until none is negative.
  TRIMPACK_DEVICE_INLINE void refine() {
    double* const u = arena_.multiplier;
    team_.each(state_.members, [&](int i) { u[i] -= set_.times_inverse(i, arena_.product); });
    for (;;) {
      Least<double> own;
      team_.each(state_.members, [&](int i) { own.offer(i < dims_ ? 0 : u[i], i); });
      const Least<double> worst = own.among(team_);
      if (worst.index < 0) break;
      const double share = worst.value / set_.inverse(worst.index, worst.index);
      team_.each(state_.members, [&](int i) { u[i] -= share * set_.inverse(worst.index, i); });
      set_.exclude(worst.index);
    }
    team_.sync();
    set_.find_step();
  }

  /// Begins the present step again, with no members.
  TRIMPACK_DEVICE_INLINE void start_afresh() {
    set_.clear();
    if (team_.rank() == 0) arena_.step->damping = {};
    state_.has_begun = false;
  }

  /// Raises a row's multiplier until it holds, and drops each member whose own reaches zero on the way.
  TRIMPACK_DEVICE_INLINE void bind(int row, double slack) {
    constexpr double least_response = 1e-9;
    double* const u = arena_.multiplier;
    double* const response = arena_.response;
    double schur = set_.introduce(row);
    for (double multiplier = 0;;) {
      const bool is_independent = schur > ActiveSet::dependent && state_.members < program_.unknowns();
      Least<double> own{is_independent ? -slack / schur : HUGE_VAL};
      team_.each(state_.members, [&](int i) {
        if (i >= dims_ && response[i] > least_response && u[i] < own.value * response[i])
          own = {u[i] / response[i], i};
      });
      const auto [amount, blocking] = own.among(team_);
      if (!(amount < HUGE_VAL)) return start_afresh();
      team_.each(state_.members, [&, amount = amount](int i) { u[i] -= amount * response[i]; });
      multiplier += amount;
      slack += amount * schur;
      if (blocking < 0) {
        set_.include(schur, multiplier);
        return set_.find_step();
      }
      const double share = response[blocking] / set_.inverse(blocking, blocking);
      schur += share * response[blocking];
      team_.sync();
      team_.each(state_.members,
                 [&, blocking = blocking](int i) { response[i] -= share * set_.inverse(blocking, i); });
      set_.exclude(blocking);
    }
  }

  const BlockTeam& team_;
  const Arena& arena_;
  FusedState& state_;
  Trajectory& trajectory_;
  const kernels::PaperProgram& program_;
  int dims_;
  ActiveSet set_;
  Pricing pricing_;
};

}  // namespace trimpack::gpu
