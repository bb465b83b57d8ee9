// The tuned solver of the step's QP: the active-set method of Lawson and Hanson on its dual (4), which is
// exact however nearly the rows depend on each other. With a small ε they do.
//
// It binds rows that the step breaks, several at a time, and moves the multipliers towards those that make
// all binding rows hold. Rows whose multipliers reach zero on the way are let loose. Each step starts from
// the rows that bound the one before.
#pragma once

#include "kernels/cpu/binding_rows.hpp"

namespace trimpack::kernels {

template <int Dims>
class SparseQp {
  using Near = NearRows<Dims>;
  using Listed = typename Near::Listed;

 public:
  void reset(const PaperProgram& program) {
    program_ = &program;
    near_.reset(program);
    binding_.reset(program, near_);
    loose_.clear();
    drifts_.assign(near_.ground() + 1, HUGE_VAL);
    searched_step_.assign(drifts_.size(), {});
  }

  /// Writes the step from z into p. Returns false if it has given up, as it does once it is `interrupted`.
  template <class Interrupted>
  bool solve(const double* z, const Step& step, double* p, const Interrupted& interrupted) {
    constexpr int looks_at_the_clock = 64;
    begin(z, step);
    double lowest = HUGE_VAL;
    for (int iteration = 1;; ++iteration) {
      if (iteration > most_pivots(*program_)) return false;
      if (iteration % looks_at_the_clock == 0 && interrupted()) return false;
      settle_multipliers();
      const double dual = binding_.find_step(step_);
      if (std::isnan(dual) || !find_broken_rows(step.tolerance)) break;
      // Only one row at a time is sure to lower the dual.
      is_careful_ = !(dual < lowest);
      lowest = lesser(lowest, dual);
      bind_broken_rows();
    }
    for (std::size_t node = 0; node < step_.size(); ++node) {
      drifts_[node] = drift_of(node);
      searched_step_[node] = {};
    }
    for_each_unknown([&](int body, int k, int node) { p[body * program_->dims + k] = step_[node].lanes[k]; });
    return true;
  }

  /// Returns the multipliers of all rows, by their index in the program.
  [[nodiscard]] std::vector<double> multipliers() const {
    std::vector<double> all(program_->rows());
    for (const auto& [row, multiplier, binds] : binding_.rows) {
      if (!binds) continue;
      all[row.side < 0 ? program_->pair_row(row.a, row.b)
                       : program_->side_row(row.a, row.side / 2, row.side % 2)] += multiplier;
    }
    return all;
  }

 private:
  /// A row with less slack than this, in box lengths, is worth listing.
  static constexpr double near = 0.25;

  struct Broken {
    double slack;
    int index;
  };

  struct Falling {
    double zero_at;  ///< Where the multiplier reaches zero, as a share of the way to its aim.
    int place;
  };

  template <class Body>
  void for_each_unknown(const Body& body) const {
    for (int i = 0; i < program_->bodies(); ++i) {
      for (int k = 0; k < program_->dims; ++k) body(i, k, program_->node_of(i, k));
    }
  }

  void begin(const double* z, const Step& step) {
    near_.move_to(z);
    for_each_unknown(
        [&](int body, int k, int node) { binding_.pull[node].lanes[k] = pull(*program_, step, body, k); });
    binding_.damping = {};
    for (int k = 0; k < program_->dims; ++k) binding_.damping.lanes[k] = step.damping[k];
    for (Listed& row : loose_) near_.linearize(row);
    binding_.renew(step.growth);
    is_careful_ = false;
  }

  void settle_multipliers() {
    // Rows whose multipliers would reach zero soon after the first go with it.
    const double soon = is_careful_ ? 1 : 2.0;
    auto& rows = binding_.rows;
    for (;;) {
      const double* const aims = binding_.solve();
      const int count = static_cast<int>(rows.size());
      double share = 1;
      falling_.resize(count);
      int falling = 0;
      for (int place = 0; place < count; ++place) {
        falling_[falling].place = place;
        falling += static_cast<int>(aims[place] < 0) & static_cast<int>(rows[place].binds);
      }
      for (auto& [zero_at, place] : std::span(falling_).first(falling)) {
        zero_at = rows[place].multiplier / (rows[place].multiplier - aims[place]);
        share = lesser(share, zero_at);
      }
      for (int place = 0; place < count; ++place)
        rows[place].multiplier = (1 - share) * rows[place].multiplier + share * aims[place];
      if (falling == 0) return;
      for (const auto& [zero_at, place] : std::span(falling_).first(falling)) {
        if (zero_at > soon * share) continue;
        loose_.push_back(rows[place].row);
        binding_.drop(place);
      }
    }
  }

  /// Looks among the loose rows first, and lists those anew if none of them is broken. The rows are convex,
  /// so one that was left out loses no more slack than its two nodes have drifted since.
  bool find_broken_rows(double tolerance) {
    broken_.clear();
    for (int index = 0; index < std::ssize(loose_); ++index) {
      if (const double slack = Near::slack(loose_[index], step_); slack < -tolerance)
        broken_.push_back({slack, index});
    }
    if (!broken_.empty()) return true;
    if (2 * largest_drift() < near) return false;
    drifts_.assign(step_.size(), 0);
    searched_step_ = step_;
    loose_.clear();
    near_.for_each(step_, near, [&](const Listed& row, double slack) {
      if (binding_.has(row.a, row.b, row.side)) return;
      if (slack < -tolerance) broken_.push_back({slack, static_cast<int>(loose_.size())});
      loose_.push_back(row);
    });
    return !broken_.empty();
  }

  /// How far a node has moved from where it was in the last search, summed over the axes and the steps.
  [[nodiscard]] double drift_of(std::size_t node) const {
    const auto change = step_[node].lanes - searched_step_[node].lanes;
    return drifts_[node] + Near::sum_of({change < 0 ? -change : change});
  }
  [[nodiscard]] double largest_drift() const {
    double largest = 0;
    for (std::size_t node = 0; node < step_.size(); ++node) largest = greater(largest, drift_of(node));
    return largest;
  }

  /// The worst, as far as they share no box.
  void bind_broken_rows() {
    // A row is worth binding if it is broken by this share of the worst breach.
    constexpr double worth_binding = 0.15;
    const int most = is_careful_ ? 1 : 8 + program_->boxes / 30;
    const double least = worth_binding * std::ranges::min(broken_, {}, &Broken::slack).slack;
    std::erase_if(broken_, [&](const Broken& broken) { return broken.slack > least; });
    chosen_.clear();
    while (!broken_.empty() && std::ssize(chosen_) < most) {
      const Listed& row = loose_[chosen_.emplace_back(std::ranges::min(broken_, {}, &Broken::slack).index)];
      binding_.add(row);
      std::erase_if(broken_, [&](const Broken& broken) {
        const Listed& other = loose_[broken.index];
        return other.a == row.a || other.b == row.a ||
               (row.side < 0 && (other.a == row.b || other.b == row.b));
      });
    }
    insertion_sort(std::span(chosen_), std::negate<>());
    for (const int index : chosen_) {
      loose_[index] = loose_.back();
      loose_.pop_back();
    }
  }

  const PaperProgram* program_ = nullptr;
  Near near_;
  BindingRows<Dims> binding_;
  std::vector<Listed> loose_;  ///< Rows that do not bind, but are near to it.
  typename Near::Field step_;
  /// The step at the last search for near rows. It is zero if that search was in an earlier step.
  typename Near::Field searched_step_;
  std::vector<double> drifts_;  ///< How far each node has drifted in earlier steps.
  bool is_careful_ = false;
  std::vector<Broken> broken_;
  std::vector<Falling> falling_;
  std::vector<int> chosen_;
};

}  // namespace trimpack::kernels
