// The tuned solver of the step's QP. It solves for a working set of near rows, looks for rows that the
// result would break, and repeats. Each step starts from the rows and multipliers of the one before.
#pragma once

#include "kernels/cpu/active_set.hpp"
#include "kernels/cpu/relaxation.hpp"

namespace trimpack::kernels {

template <int Dims>
class SparseQp {
 public:
  void reset(const Program& program) {
    max_iterations_ = program.schedule.max_qp_iterations;
    has_inverse_ = false;
    set_.reset(program);
  }

  /// Writes the step from z into p. `interrupted` is asked now and then whether to give up.
  template <class Interrupted>
  void solve(const double* z, const Step& step, double* p, const Interrupted& interrupted) {
    const auto finds_more_rows = [&](double tolerance) {
      set_.export_step(p);
      return set_.list_violated(z, p, tolerance);
    };
    set_.begin(z, step);
    int left = max_iterations_;
    const auto solve_exactly = [&](bool reuse) {
      if (!active_set_.restart(set_, reuse)) return false;
      do {
        if (!active_set_.solve(set_, step.tolerance, left)) return false;
      } while (finds_more_rows(step.tolerance));
      return is_tight(step.tolerance);
    };
    const bool reuse = has_inverse_ && step.damping == damping_;
    damping_ = step.damping;
    has_inverse_ = (reuse && solve_exactly(true)) || solve_exactly(false);
    if (has_inverse_) return;

    // Too many rows bind for a matrix, or rounding has built up in it. Rows are cheap to list and dear to
    // miss, so the first look for them comes after a rough solution.
    constexpr double rough = 0.02;
    left = max_iterations_;
    set_.update_step();
    for (const double tolerance : {greater(rough, step.tolerance), step.tolerance}) {
      do {
        relaxation_.solve(set_, tolerance, left, interrupted);
      } while (finds_more_rows(tolerance) && left > 0);
    }
  }

  /// All other multipliers are zero.
  [[nodiscard]] const WorkingSet<Dims>& working_set() const { return set_; }

 private:
  [[nodiscard]] bool is_tight(double tolerance) const {
    return std::ranges::all_of(set_.rows, [&](const auto& row) {
      return row.multiplier == 0 ||
             kkt_residual(row.multiplier, row.value + set_.times(row, set_.step)) <= tolerance;
    });
  }

  int max_iterations_ = 0;
  bool has_inverse_ = false;
  Axes damping_{};  ///< That the inverse was made with.
  WorkingSet<Dims> set_;
  ActiveSet<Dims> active_set_;
  Relaxation<Dims> relaxation_;
};

}  // namespace trimpack::kernels
