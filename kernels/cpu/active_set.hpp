// The dual active-set method of Goldfarb and Idnani, on a working set. It keeps the inverse Gram matrix of
// the binding rows, so adding or dropping one is a rank-one update that vectorizes well. It is exact
// however nearly the rows depend on each other, which with a small ε they do.
#pragma once

#include <tuple>
#include <utility>

#include "kernels/cpu/working_set.hpp"

namespace trimpack::kernels {

template <int Dims>
class ActiveSet {
  using Set = WorkingSet<Dims>;

 public:
  /// Starts from the rows that have positive multipliers. Returns false if they are too many.
  /// With `reuse`, H and the inverse are as the last step left them, and only rows that have turned are
  /// redone.
  bool restart(Set& set, bool reuse) {
    const auto binds = [](const auto& row) { return row.multiplier > 0; };
    if (std::ranges::count_if(set.rows, binds) >= capacity) return false;
    if (!reuse) size_ = 0;
    stride_ = lesser(capacity, round_up(Dims * static_cast<int>(set.step.size()), lanes));
    storage_.resize(static_cast<std::size_t>(stride_) * stride_ / lanes);
    candidates_.clear();
    std::fill_n(members_.begin(), size_, -1);
    for (int r = 0; r < std::ssize(set.rows); ++r) {
      auto& row = set.rows[r];
      if (std::exchange(row.multiplier, 0) == 0) continue;
      if (reuse && row.place >= 0) {
        members_[row.place] = r;
      } else {
        candidates_.push_back(r);
      }
    }
    for (int i = size_ - 1; i >= 0; --i) {
      if (members_[i] < 0) exclude(set, i);
    }
    set.update_step();
    std::fill_n(u_.begin(), size_, 0.0);
    for (int i = 0; i < size_; ++i) {
      const auto& row = set.rows[members_[i]];
      shift(row.value + Set::times(row, set.step), inverse(i));
    }
    for (const int r : candidates_) {
      const double schur = project(set, r);
      if (schur <= dependent || size_ == stride_) continue;
      double slack = set.rows[r].value + Set::times(set.rows[r], set.step);
      for (int i = 0; i < size_; ++i) slack += gram_[i] * u_[i];
      shift(-slack / schur, response_.data());
      include(r, schur, -slack / schur);
    }
    while (size_ > 0) {
      const int worst = static_cast<int>(std::min_element(u_.begin(), u_.begin() + size_) - u_.begin());
      if (u_[worst] >= 0) break;
      shift(u_[worst] / inverse(worst)[worst], inverse(worst));
      exclude(set, worst);
    }
    publish(set);
    return true;
  }

  /// Binds the most violated row until none is left. Returns false if it has to give up; u ≥ 0 even then.
  bool solve(Set& set, double tolerance, int& iterations_left) {
    for (; iterations_left > 0; --iterations_left) {
      int worst = -1;
      double least = -tolerance;
      for (int r = 0; r < std::ssize(set.rows); ++r) {
        auto& row = set.rows[r];
        if (row.multiplier > 0) continue;
        row.slack = row.value + Set::times(row, set.step);
        if (row.slack < least) std::tie(worst, least) = std::pair(r, row.slack);
      }
      if (worst < 0) return true;
      const bool bound = size_ < stride_ && bind(set, worst, least);
      publish(set);
      if (!bound) return false;
    }
    return false;
  }

 private:
  static constexpr int lanes = 8;
  /// Past this many binding rows, iterating without a matrix is faster.
  static constexpr int capacity = 256;
  /// A row with a smaller Schur complement is a combination of the binding ones.
  static constexpr double dependent = 1e-10;

  struct alignas(64) CacheLine {
    std::array<double, lanes> values;
  };
  using Column = std::array<double, capacity>;

  [[nodiscard]] double* inverse(int row) {
    return storage_[static_cast<std::size_t>(row) * stride_ / lanes].values.data();
  }

  /// to += amount·from. Entries past the size are of no account, so whole registers are used.
  void add_scaled(double* to, double amount, const double* from) const {
    for (int base = 0; base < size_; base += lanes) {
#pragma omp simd
      for (int lane = 0; lane < lanes; ++lane) to[base + lane] += amount * from[base + lane];
    }
  }

  void shift(double amount, const double* direction) { add_scaled(u_.data(), -amount, direction); }

  /// Finds a row's products with the binding rows, and how their multipliers must respond to its own.
  /// Returns its Schur complement: the slack that it gains for each unit of its multiplier.
  double project(Set& set, int r) {
    std::ranges::fill(set.spare, typename Set::Packed{});
    Set::add(set.rows[r], 1, set.spare);
    set.damp(set.spare);
    for (int i = 0; i < size_; ++i) gram_[i] = Set::times(set.rows[members_[i]], set.spare);
    const double* const matrix = inverse(0);
    for (int base = 0; base < size_; base += lanes) {
      // Two sums, so that one need not wait for the other.
      std::array<double, lanes> even{};
      std::array<double, lanes> odd{};
      for (int i = 0; i < size_; i += 2) {
        const double* const row = matrix + i * stride_ + base;
        const double second = i + 1 < size_ ? gram_[i + 1] : 0;
        const double* const next = i + 1 < size_ ? row + stride_ : row;
#pragma omp simd
        for (int lane = 0; lane < lanes; ++lane) {
          even[lane] += gram_[i] * row[lane];
          odd[lane] += second * next[lane];
        }
      }
      for (int lane = 0; lane < lanes; ++lane) response_[base + lane] = even[lane] + odd[lane];
    }
    double schur = Set::times(set.rows[r], set.spare);
#pragma omp simd reduction(+ : schur)
    for (int i = 0; i < size_; ++i) schur -= gram_[i] * response_[i];
    return schur;
  }

  /// Borders the inverse with the row that was last projected.
  void include(int r, double schur, double multiplier) {
    const double pivot = 1 / schur;
    double* const border = inverse(size_);
    std::fill(response_.begin() + size_, response_.begin() + round_up(size_ + 1, lanes), 0.0);
    std::fill(border + size_, border + round_up(size_ + 1, lanes), 0.0);
    for (int i = 0; i < size_; ++i) {
      add_scaled(inverse(i), response_[i] * pivot, response_.data());
      border[i] = -response_[i] * pivot;
      inverse(i)[size_] = border[i];
    }
    border[size_] = pivot;
    members_[size_] = r;
    u_[size_++] = multiplier;
  }

  /// Takes one binding row out, and moves the last one into its place.
  void exclude(Set& set, int gone) {
    const double* const column = inverse(gone);
    const double pivot = 1 / column[gone];
    const int last = size_ - 1;
    for (int i = 0; i < size_; ++i) {
      if (i == gone) continue;
      add_scaled(inverse(i), -column[i] * pivot, column);
    }
    if (gone != last) std::copy_n(inverse(last), size_, inverse(gone));
    for (int i = 0; i < last; ++i) inverse(i)[gone] = inverse(i)[last];
    if (members_[gone] >= 0) set.rows[members_[gone]].multiplier = 0;
    members_[gone] = members_[last];
    u_[gone] = u_[last];
    response_[gone] = response_[last];
    size_ = last;
  }

  /// Raises a row's multiplier until it holds, and drops each binding row whose own reaches zero on the way.
  bool bind(Set& set, int r, double slack) {
    double schur = project(set, r);
    for (double multiplier = 0;;) {
      double amount = schur > dependent ? -slack / schur : HUGE_VAL;
      int blocking = -1;
      for (int i = 0; i < size_; ++i) {
        if (response_[i] > 1e-9 && u_[i] < amount * response_[i])
          std::tie(amount, blocking) = std::pair(u_[i] / response_[i], i);
      }
      if (!(amount < HUGE_VAL)) {
        set.rows[r].multiplier = multiplier;
        return false;
      }
      shift(amount, response_.data());
      multiplier += amount;
      slack += amount * schur;
      if (blocking < 0) {
        include(r, schur, multiplier);
        return true;
      }
      const double share = response_[blocking] / inverse(blocking)[blocking];
      schur += share * response_[blocking];
      add_scaled(response_.data(), -share, inverse(blocking));
      exclude(set, blocking);
    }
  }

  void publish(Set& set) const {
    // A positive multiplier is also what marks a row as binding.
    for (int i = 0; i < size_; ++i) {
      set.rows[members_[i]].multiplier = greater(u_[i], 1e-100);
      set.rows[members_[i]].place = i;
    }
    set.update_step();
  }

  int size_ = 0;
  int stride_ = 0;
  std::vector<CacheLine> storage_;
  std::vector<int> candidates_;
  std::array<int, capacity> members_{};
  alignas(64) Column u_{};
  alignas(64) Column gram_{};
  alignas(64) Column response_{};
};

}  // namespace trimpack::kernels
