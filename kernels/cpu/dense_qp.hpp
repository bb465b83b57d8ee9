// The reference solver of the step's QP, as the paper has it: the dual (4) on its full Gram matrix, by
// accelerated projected gradient with restarts and a warm start.
#pragma once

#include <Eigen/Core>

#include "kernels/step.hpp"

namespace trimpack::kernels {

class DenseQp {
 public:
  void reset(const PaperProgram& program) {
    program_ = &program;
    multipliers_.setZero(program.rows());
  }

  /// Writes the step from z into p. Returns false if it has given up, as it does once it is `interrupted`.
  template <class Interrupted>
  bool solve(const double* z, const Step& step, double* p, const Interrupted& interrupted) {
    build(z, step);
    Eigen::VectorXd& u = multipliers_;
    u *= step.growth;
    ahead_ = u;
    Momentum momentum;
    for (int n = 0;; ++n) {
      if (n >= program_->schedule.max_qp_iterations || interrupted()) return false;
      slack_ = offset_;
      // Most multipliers are zero, and their columns need not be read.
      for (Eigen::Index r = 0; r < ahead_.size(); ++r) {
        if (ahead_[r] != 0) slack_ += ahead_[r] * gram_.col(r);
      }
      if (!(ahead_.cwiseMin(slack_).lpNorm<Eigen::Infinity>() > step.tolerance)) break;
      next_ = (ahead_ - slack_.cwiseProduct(step_size_)).cwiseMax(0);
      const bool uphill = (ahead_ - next_).cwiseQuotient(step_size_).dot(next_ - u) > 0;
      ahead_ = next_ + momentum.next(uphill) * (next_ - u);
      u.swap(next_);
    }
    u = ahead_.cwiseMax(0);
    Eigen::Map<Eigen::VectorXd> result(p, program_->unknowns());
    result = pull_ + jacobian_.transpose() * ahead_;  // This is the step of equation (5).
    soften(Eigen::MatrixXd::Map(p, 1, result.size()), step);
    return true;
  }

 private:
  /// Multiplies a matrix by H^(−1/2) from the right.
  void soften(Eigen::Ref<Eigen::MatrixXd> matrix, const Step& step) const {
    const int dims = program_->dims;
    const double* const w = program_->weight;
    for (int k = 0; k < dims; ++k) {
      Eigen::VectorXd moments = Eigen::VectorXd::Zero(matrix.rows());
      for (int i = 0; i < program_->boxes; ++i) moments += w[i] * matrix.col(i * dims + k);
      moments *= root_damping(*program_, step, k);
      for (int i = 0; i < program_->boxes; ++i) matrix.col(i * dims + k) -= w[i] * moments;
    }
  }

  void build(const double* z, const Step& step) {
    const PaperProgram& program = *program_;
    const int dims = program.dims;
    jacobian_.setZero(program.rows(), program.unknowns());
    offset_.resize(program.rows());
    for (int r = 0; r < program.rows(); ++r) {
      const Row row = linearize(program, z, r);
      offset_[r] = row.value;
      for (int k = 0; k < dims; ++k) {
        jacobian_(r, row.a * dims + k) += row.normal[k];
        jacobian_(r, row.b * dims + k) += row.sign * row.normal[k];
      }
    }
    pull_.resize(program.unknowns());
    for (int n = 0; n < program.unknowns(); ++n) pull_[n] = pull(program, step, n / dims, n % dims);
    soften(jacobian_, step);
    soften(Eigen::MatrixXd::Map(pull_.data(), 1, pull_.size()), step);
    offset_ += jacobian_ * pull_;
    gram_.setZero(program.rows(), program.rows());
    gram_.selfadjointView<Eigen::Lower>().rankUpdate(jacobian_);
    gram_.triangularView<Eigen::StrictlyUpper>() = gram_.transpose();
    // By Gershgorin's theorem, these steps are safe for each row.
    step_size_ = gram_.cwiseAbs().colwise().sum().transpose().cwiseMax(1).cwiseInverse();
  }

  const PaperProgram* program_ = nullptr;
  Eigen::MatrixXd jacobian_;
  Eigen::MatrixXd gram_;
  Eigen::VectorXd pull_;
  Eigen::VectorXd offset_;  ///< f + Jg: the slack of every row at u = 0.
  Eigen::VectorXd step_size_;
  Eigen::VectorXd multipliers_;
  Eigen::VectorXd ahead_;
  Eigen::VectorXd next_;
  Eigen::VectorXd slack_;
};

}  // namespace trimpack::kernels
