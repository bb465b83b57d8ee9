// Solves the dual (4) on a working set without any matrix, in memory that grows with the rows alone.
// Gauss-Seidel sweeps find which rows bind, and conjugate gradients solve for those.
#pragma once

#include <utility>

#include "kernels/cpu/working_set.hpp"

namespace trimpack::kernels {

template <int Dims>
class Relaxation {
  using Set = WorkingSet<Dims>;

 public:
  template <class Interrupted>
  void solve(Set& set, double tolerance, int& iterations_left, const Interrupted& interrupted) {
    constexpr int sweeps_between_refinements = 4;
    while (iterations_left > 0) {
      for (int n = 0; n < sweeps_between_refinements; ++n, --iterations_left) {
        if (!(sweep(set) > tolerance)) return;
      }
      refine(set, tolerance, iterations_left);
      if (interrupted()) iterations_left = 0;
    }
  }

 private:
  struct Free {
    typename Set::Listed* row;
    double direction;
    double response;
  };

  /// Returns the KKT residual. Rows have unit length and H⁻¹ ≤ I, so damping afterwards is safe.
  static double sweep(Set& set) {
    const auto before = set.moment(set.step);
    double residual = 0;
    for (auto& row : set.rows) {
      row.slack = row.value + Set::times(row, set.step);
      if (row.slack >= 0 && row.multiplier == 0) continue;
      const double change = greater(-row.slack, -row.multiplier);
      residual = greater(residual, kkt_residual(row.multiplier, row.slack));
      row.multiplier += change;
      Set::add(row, change, set.step);
    }
    set.damp(set.step, before);
    return residual;
  }

  /// Cuts the slacks of the rows with positive multipliers tenfold. A multiplier that reaches zero stays
  /// there.
  void refine(Set& set, double tolerance, int& iterations_left) {
    constexpr int longest_run = 200;
    free_.clear();
    double squares = 0;
    for (auto& row : set.rows) {
      if (row.multiplier == 0) continue;
      row.slack = row.value + Set::times(row, set.step);
      squares += row.slack * row.slack;
      free_.push_back({&row, 0, 0});
    }
    const double enough = greater(tolerance * tolerance, squares / 100);
    double carry = 0;
    for (int n = 0; n < longest_run && squares > enough; ++n, --iterations_left) {
      std::ranges::fill(set.spare, typename Set::Packed{});
      for (Free& free : free_) {
        free.direction = carry * free.direction - free.row->slack;
        Set::add(*free.row, free.direction, set.spare);
      }
      set.damp(set.spare);
      double curvature = 0;
      double steepest = 0;  // The inverse of the longest move that keeps u ≥ 0.
      for (Free& free : free_) {
        free.response = Set::times(*free.row, set.spare);
        curvature += free.response * free.direction;
        if (-free.direction > steepest * free.row->multiplier)
          steepest = -free.direction / free.row->multiplier;
      }
      const bool blocked = steepest * squares >= curvature;
      if (blocked && steepest == 0) return;  // The dual is unbounded: these rows contradict each other.
      const std::size_t count = free_.size();
      const double previous =
          std::exchange(squares, advance(set, blocked ? 1 / steepest : squares / curvature));
      carry = free_.size() < count ? 0 : squares / previous;
    }
  }

  /// Moves along the direction, and returns the squared slacks of the rows that are still free.
  double advance(Set& set, double amount) {
    for (std::size_t i = 0; i < set.step.size(); ++i) set.step[i].lanes += amount * set.spare[i].lanes;
    double squares = 0;
    std::size_t kept = 0;
    for (const Free& free : free_) {
      auto& row = *free.row;
      const double multiplier = row.multiplier + amount * free.direction;
      row.multiplier = multiplier > 1e-12 * row.multiplier ? multiplier : 0;
      row.slack += amount * free.response;
      if (row.multiplier == 0) continue;
      squares += row.slack * row.slack;
      free_[kept++] = free;
    }
    free_.resize(kept);
    return squares;
  }

  std::vector<Free> free_;
};

}  // namespace trimpack::kernels
