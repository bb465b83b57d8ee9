// Whole trajectories, one block each, without a matrix. A block lists the rows that are near to binding,
// and runs accelerated projected gradient on those from shared memory. When its trajectory ends it takes
// the next, and when its slice of work is spent it parks its state until the next launch.
#pragma once

#include "kernels/cuda/trajectory.hpp"

namespace trimpack::gpu {

/// Sizes that cover every trajectory of a batch.
struct ArenaShape {
  int dims = 0;
  int bodies = 0;
  int capacity = 0;  ///< Of the list of rows.

  [[nodiscard]] TRIMPACK_HD int doubles() const { return bodies * dims + capacity * (dims + 5); }
  [[nodiscard]] TRIMPACK_HD int ints() const { return kernels::round_up(6 * capacity + bodies + 1, 2); }
  [[nodiscard]] TRIMPACK_HD std::size_t bytes() const {
    return sizeof(double) * doubles() + sizeof(int) * ints();
  }
};

/// The working set of one block: in shared memory if it fits, and in global memory if not.
struct Arena {
  TRIMPACK_DEVICE Arena(const ArenaShape& shape, double* doubles, int* ints)
      : p(doubles),
        value(p + shape.bodies * shape.dims),
        multiplier(value + shape.capacity),
        ahead(multiplier + shape.capacity),
        slack(ahead + shape.capacity),
        step_size(slack + shape.capacity),
        normal(step_size + shape.capacity),
        index(ints),
        a(index + shape.capacity),
        b(a + shape.capacity),
        sign(b + shape.capacity),
        incident(sign + shape.capacity),
        first_incident(incident + 2 * shape.capacity) {}

  double *p, *value, *multiplier, *ahead, *slack, *step_size, *normal;
  int *index, *a, *b, *sign;
  int* incident;  ///< The listed rows of each body, so that Jᵀu needs no atomics and always sums alike.
  int* first_incident;
};

struct FusedSlot {
  int trajectory = -1;
  int listed = 0;
  QpState qp;
};

class FusedSolver {
 public:
  /// `all_multipliers` has one entry for every row of the program, listed or not.
  TRIMPACK_DEVICE FusedSolver(const BlockTeam& team, const Arena& arena, int capacity,
                              double* all_multipliers, FusedSlot& slot, Trajectory& trajectory)
      : team_(team),
        arena_(arena),
        capacity_(capacity),
        all_(all_multipliers),
        slot_(slot),
        trajectory_(trajectory),
        program_(*trajectory.program),
        dims_(program_.dims) {}

  TRIMPACK_DEVICE void start() {
    team_.each(program_.rows(), [&](int r) { all_[r] = 0; });
    slot_.listed = 0;
    slot_.qp = {};
    team_.sync();
  }

  /// Does a short piece of the trajectory, and returns about how many rows that touched.
  TRIMPACK_DEVICE std::int64_t advance() {
    QpState& qp = slot_.qp;
    if (!qp.begun) {
      qp = {kernels::begin_step(program_, trajectory_.z, trajectory_.course)};
      qp.begun = true;
      team_.each(slot_.listed, [&](int r) { all_[arena_.index[r]] *= qp.step.growth; });
      team_.sync();
      relist(false);
      return 4 * std::int64_t{program_.rows()};
    }
    if (!qp.solved) {
      iterate();
      return 4 * team_.size() + slot_.listed;
    }
    team_.each(slot_.listed, [&](int r) { all_[arena_.index[r]] = greater(arena_.ahead[r], 0.0); });
    const double least_slack = team_.least(program_.rows(), HUGE_VAL, [&](int r) { return slack_of(r); });
    if (least_slack < -2 * qp.step.tolerance && ++qp.iterations < program_.schedule.max_qp_iterations) {
      relist(true);
    } else {
      take_step(team_, arena_.p, qp.step, trajectory_);
      qp.begun = false;
    }
    return 5 * std::int64_t{program_.rows()};
  }

 private:
  /// A row with less slack than this, in box lengths, is worth listing.
  static constexpr double near = 0.1;

  [[nodiscard]] TRIMPACK_DEVICE double slack_of(int row) const {
    return kernels::apply(kernels::linearize(program_, trajectory_.z, row), arena_.p, dims_);
  }

  /// Lists the rows with positive multipliers, then those that p breaks, then those near at z, while they
  /// fit.
  TRIMPACK_DEVICE void relist(bool with_violated) {
    const auto value_of = [&](int r) { return kernels::linearize(program_, trajectory_.z, r).value; };
    const auto is_violated = [&](int r) { return with_violated && slack_of(r) < 0; };
    int& listed = slot_.listed = 0;
    const auto append = [&](auto predicate) {
      listed += team_.select(program_.rows(), predicate, arena_.index + listed, capacity_ - listed);
    };
    append([&](int r) { return all_[r] > 0; });
    if (with_violated) append([&](int r) { return all_[r] == 0 && is_violated(r); });
    append([&](int r) { return all_[r] == 0 && value_of(r) < near && !is_violated(r); });
    team_.each(listed, [&](int r) {
      const kernels::Row row = kernels::linearize(program_, trajectory_.z, arena_.index[r]);
      arena_.a[r] = row.a;
      arena_.b[r] = row.b;
      arena_.sign[r] = static_cast<int>(row.sign);
      arena_.value[r] = row.value;
      arena_.multiplier[r] = arena_.ahead[r] = all_[arena_.index[r]];
      for (int k = 0; k < dims_; ++k) arena_.normal[r * dims_ + k] = row.normal[k];
    });
    team_.sync();
    index_by_body();
    choose_step_sizes();
    slot_.qp.momentum = {};
    slot_.qp.solved = false;
  }

  [[nodiscard]] TRIMPACK_DEVICE bool touches(int r, int body) const {
    return arena_.a[r] == body || (arena_.b[r] == body && arena_.sign[r] != 0);
  }

  TRIMPACK_DEVICE void index_by_body() {
    int* const first = arena_.first_incident;
    team_.each(program_.bodies(), [&](int body) {
      int count = 0;
      for (int r = 0; r < slot_.listed; ++r) count += touches(r, body) ? 1 : 0;
      first[body + 1] = count;
    });
    team_.sync();
    if (team_.rank() == 0) {
      first[0] = 0;
      for (int body = 0; body < program_.bodies(); ++body) first[body + 1] += first[body];
    }
    team_.sync();
    team_.each(program_.bodies(), [&](int body) {
      for (int r = 0, place = first[body]; r < slot_.listed; ++r) {
        if (touches(r, body)) arena_.incident[place++] = r;
      }
    });
    team_.sync();
  }

  /// Sets each unknown of p to base + Σ term(row, entry of J) over the listed rows of its body.
  template <class Base, class Term>
  TRIMPACK_DEVICE void gather(Base base, Term term) {
    team_.each(program_.unknowns(), [&](int n) {
      const int body = n / dims_;
      const int k = n % dims_;
      double sum = base(body, k);
      for (int place = arena_.first_incident[body]; place < arena_.first_incident[body + 1]; ++place) {
        const int r = arena_.incident[place];
        sum += term(r, arena_.normal[r * dims_ + k] * (arena_.a[r] == body ? 1 : arena_.sign[r]));
      }
      arena_.p[n] = sum;
    });
  }

  /// The row sums of |J||J|ᵀ bound those of the Gram matrix, so by Gershgorin's theorem these steps are safe.
  TRIMPACK_DEVICE void choose_step_sizes() {
    gather([](int, int) { return 0.0; }, [](int, double entry) { return std::abs(entry); });
    team_.sync();
    team_.each(slot_.listed, [&](int r) {
      double sum = 0;
      for (int k = 0; k < dims_; ++k) {
        const double columns =
            arena_.p[arena_.a[r] * dims_ + k] + (arena_.sign[r] != 0 ? arena_.p[arena_.b[r] * dims_ + k] : 0);
        sum += std::abs(arena_.normal[r * dims_ + k]) * columns;
      }
      arena_.step_size[r] = 1 / greater(sum, 1.0);
    });
    team_.sync();
  }

  TRIMPACK_DEVICE void iterate() {
    const kernels::Step& step = slot_.qp.step;
    gather([&](int body, int k) { return kernels::pull(program_, step, body, k); },
           [&](int r, double entry) { return entry * arena_.ahead[r]; });
    damp(team_, program_, arena_.p, [&](int k) { return step.damping[k]; });  // (5)
    team_.each(slot_.listed, [&](int r) {
      double slack = arena_.value[r];
      for (int k = 0; k < dims_; ++k) {
        const double closing =
            arena_.p[arena_.a[r] * dims_ + k] + arena_.sign[r] * arena_.p[arena_.b[r] * dims_ + k];
        slack += arena_.normal[r * dims_ + k] * closing;
      }
      arena_.slack[r] = slack;
    });
    project(team_, slot_.listed, {arena_.multiplier, arena_.ahead, arena_.slack, arena_.step_size},
            program_.schedule.max_qp_iterations, slot_.qp);
    team_.sync();
  }

  const BlockTeam& team_;
  const Arena& arena_;
  int capacity_;
  double* all_;
  FusedSlot& slot_;
  Trajectory& trajectory_;
  const kernels::Program& program_;
  int dims_;
};

struct FusedDescent {
  Trajectory* trajectories;
  int count;
  int* next_trajectory;
  FusedSlot* slots;
  ArenaShape shape;
  double* parked_doubles;
  int* parked_ints;
  double* all_multipliers;
  std::size_t rows;  ///< The stride of those.
  bool use_shared;
  std::int64_t slice;  ///< Rows that a block touches in one launch.

  TRIMPACK_DEVICE void operator()(const Block& block) const {
    const BlockTeam team(block);
    const auto own = static_cast<std::size_t>(block.index());
    double* const home_doubles = parked_doubles + own * shape.doubles();
    int* const home_ints = parked_ints + own * shape.ints();
    double* const doubles = use_shared ? team.free_shared<double>() : home_doubles;
    int* const ints = use_shared ? team.free_shared<int>() + 2 * shape.doubles() : home_ints;
    const auto copy = [&](const double* from_doubles, const int* from_ints, double* to_doubles,
                          int* to_ints) {
      if (!use_shared) return;
      team.each(shape.doubles(), [&](int n) { to_doubles[n] = from_doubles[n]; });
      team.each(shape.ints(), [&](int n) { to_ints[n] = from_ints[n]; });
    };

    FusedSlot slot = slots[own];
    if (slot.trajectory >= 0) copy(home_doubles, home_ints, doubles, ints);
    team.sync();
    work(team, Arena(shape, doubles, ints), all_multipliers + own * rows, slot);
    if (slot.trajectory >= 0) copy(doubles, ints, home_doubles, home_ints);
    if (team.rank() == 0) slots[own] = slot;
  }

  TRIMPACK_DEVICE void work(const BlockTeam& team, const Arena& arena, double* multipliers,
                            FusedSlot& slot) const {
    for (std::int64_t done = 0; done < slice;) {
      const bool fresh = slot.trajectory < 0;
      if (fresh)
        slot.trajectory = team.least(1, INT32_MAX, [&](int) { return Block::fetch_add(next_trajectory, 1); });
      if (slot.trajectory >= count) {
        slot.trajectory = -1;
        return;
      }
      Trajectory trajectory = trajectories[slot.trajectory];
      FusedSolver solver(team, arena, shape.capacity, multipliers, slot, trajectory);
      if (fresh) solver.start();
      while (trajectory.course.status == kernels::Status::running && done < slice) done += solver.advance();
      team.sync();
      if (team.rank() == 0) trajectories[slot.trajectory] = trajectory;
      if (trajectory.course.status != kernels::Status::running) slot.trajectory = -1;
    }
  }
};

}  // namespace trimpack::gpu
