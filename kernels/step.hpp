// One step of the linearization method, apart from solving its QP: every back end shares this.
//
// With stride τ, the step is p = argmin −τ g·p + ½ pᵀHp subject to Jp + f ≥ 0. The paper's (3) has τ = 1
// and H = I. Here H = I + 2Cτ wwᵀ on each axis, whose inverse is I − damping·wwᵀ.
#pragma once

#include "kernels/paper_program.hpp"

namespace trimpack::kernels {

/// A trajectory also ends at its `step_limit` if a QP takes too many iterations. That step is not taken.
enum class Status : std::uint8_t { running, converged, step_limit, failed };

/// All that a trajectory carries from step to step, besides z and the multipliers.
struct Course {
  Status status = Status::running;
  int steps = 0;
  double stride = 0;         ///< The stride is zero before the first step.
  double length = HUGE_VAL;  ///< The length of the previous step.
};

struct Step {
  double stride = 0;
  /// The growth of the stride since the previous step. Warm multipliers scale with it.
  double growth = 0;
  double tolerance = 0;  ///< The tolerance for the KKT residual of the QP.
  Axes force{};          ///< The balance term's derivative by c.
  Axes damping{};
};

/// Chooses the stride and the QP's accuracy, and finds the forces on the centre of gravity, which is at
/// center(k).
template <class Center>
TRIMPACK_HD Step begin_step(const PaperProgram& program, const Course& course, const Center& center) {
  const StepControl& schedule = program.schedule;
  Step step;
  step.stride = course.stride == 0 ? schedule.first_stride : course.stride;
  if (course.length < schedule.short_step) step.stride = lesser(2 * step.stride, schedule.last_stride);
  step.growth = course.stride == 0 ? 0 : step.stride / course.stride;
  step.tolerance = course.length <= schedule.step_tolerance
                       ? schedule.qp_tolerance
                       : greater(schedule.qp_tolerance, schedule.qp_slack * lesser(course.length, 1.0));
  for (int k = 0; k < program.dims; ++k) {
    const Axis& axis = program.axes[k];
    step.force[k] = 2 * axis.stiffness * (center(k) - axis.target);
    const double curvature = schedule.curvature ? 2 * axis.stiffness * step.stride : 0;
    step.damping[k] = curvature / (1 + curvature * program.weight_norm);
  }
  return step;
}

TRIMPACK_HD inline Step begin_step(const PaperProgram& program, const double* z, const Course& course) {
  return begin_step(program, course, [&](int k) { return center_of_gravity(program, z, k); });
}

/// Returns one entry of τg.
TRIMPACK_HD inline double pull(const PaperProgram& program, const Step& step, int body, int k) {
  const bool is_side = body >= program.boxes;
  return step.stride *
         (is_side ? program.axes[k].side_pull[body - program.boxes] : -program.weight[body] * step.force[k]);
}

/// γ in H^(−1/2) = I − γ·wwᵀ. The dense back ends fold this factor into J, so that their Gram matrix is JJᵀ.
TRIMPACK_HD inline double root_damping(const PaperProgram& program, const Step& step, int k) {
  return step.damping[k] / (1 + std::sqrt(greater(0.0, 1 - step.damping[k] * program.weight_norm)));
}

/// How far one row is from the KKT conditions: its slack is negative, or it and the multiplier are both
/// positive.
TRIMPACK_HD inline double kkt_residual(double multiplier, double slack) {
  return std::abs(lesser(multiplier, slack));
}

/// Returns the most pivots for a QP. An active-set method gets that far only if it cycles.
TRIMPACK_HD inline int most_pivots(const PaperProgram& program) {
  return lesser(program.schedule.max_qp_iterations, 1000 + 100 * program.unknowns());
}

/// The stopping rule. Returns whether the step of this length is to be taken: (6) z ← z + p.
TRIMPACK_HD inline bool end_step(const PaperProgram& program, const Step& step, double length,
                                 Course& course) {
  const StepControl& schedule = program.schedule;
  course.stride = step.stride;
  course.length = length;
  if (!(length < HUGE_VAL)) {
    course.status = Status::failed;
    return false;
  }
  if (length <= schedule.step_tolerance && step.stride == schedule.last_stride &&
      step.tolerance == schedule.qp_tolerance) {
    course.status = Status::converged;
    // After rough QPs, the last step is what makes z feasible to full accuracy.
    if (schedule.qp_slack == 0) return false;
  }
  if (++course.steps >= schedule.max_steps && course.status == Status::running)
    course.status = Status::step_limit;
  return true;
}

/// Nesterov's momentum for accelerated projected gradient.
class Momentum {
 public:
  /// The share of the last move to add again. A restart drops it, when that move has gone uphill.
  TRIMPACK_HD double next(bool restart) {
    const double previous = restart ? 1 : t_;
    t_ = (1 + std::sqrt(1 + 4 * previous * previous)) / 2;
    return (previous - 1) / t_;
  }

 private:
  double t_ = 1;
};

}  // namespace trimpack::kernels
