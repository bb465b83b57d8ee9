// The factor LDLᵀ of the Gram matrix of the binding rows. Rows can be added at its end and taken out
// anywhere, at the cost of one path through its elimination tree and of its dense tail.
//
// Each row also has a `Border`: its entries in a few more columns, which are eliminated along with it. Those
// hold the right-hand sides, so that a solution takes only the backward half of the work.
#pragma once

#include <climits>
#include <ranges>
#include <span>

#include "kernels/cpu/dense_tail.hpp"

namespace trimpack::kernels {

template <class Border>
class GramFactor {
 public:
  static constexpr int none = INT_MAX;

  /// The first rows to come will have sparse columns, of about these lengths.
  void clear(std::span<const int> lengths, int capacity) {
    size_ = 0;
    sparse_ = static_cast<int>(lengths.size()) / block * block;
    capacity_ = capacity;
    tail_.clear(capacity_ - sparse_);
    const int padded = round_up(capacity_, block);
    pivots_.assign(padded, {});
    borders_.assign(padded, {});
    work_.assign(padded / block, {});
    solution_.resize(padded / block);
    columns_.assign(sparse_, {});
    used_ = 0;
    for (int j = 0; j < sparse_; ++j) reserve(columns_[j], lengths[j] / block + 2);
  }

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] int room() const { return capacity_ - size_; }

  /// Where the next row's products with the earlier ones are to be added up.
  double* products() { return scalars(work_); }

  /// The rows that it has products with are those of two cliques, and `firsts` has the first of each, or
  /// `none`.
  void append(std::array<int, 2> firsts, double diagonal, Border border) {
    const int row = size_++;
    const auto entry = [&](int j, double x) {
      const double value = x * pivots_[j].inverse;
      diagonal -= value * x;
      border.lanes -= x * borders_[j].lanes;
      return value;
    };
    for (int j = lesser(firsts[0], firsts[1]); j < lesser(row, sparse_); j = lesser(firsts[0], firsts[1])) {
      Column& column = columns_[j];
      const double value = entry(j, pass_on(j));
      if (column.count == block * column.room) reserve(column, 2 * column.room);
      Entries& last = entries_[column.first + column.count / block];
      if (column.count % block == 0) last = {{}, {j, j, j, j}};
      last.values[column.count % block] = value;
      last.rows[column.count % block] = row;
      column.count += pivots_[j].inverse != 0 ? 1 : 0;
      column.parent = lesser(column.parent, row);
      for (int& first : firsts) first = first == j ? column.parent : first;
    }
    Quad explained;
    const auto entries = [&](int first, const std::array<double, block>& x) {
      const int j = sparse_ + first;
      const Quad::Lanes all{x[0], x[1], x[2], x[3]};
      const Quad values{all * Quad::Lanes{pivots_[j].inverse, pivots_[j + 1].inverse, pivots_[j + 2].inverse,
                                          pivots_[j + 3].inverse}};
      explained.lanes += values.lanes * all;
      border.lanes -= (x[0] * borders_[j].lanes + x[1] * borders_[j + 1].lanes) +
                      (x[2] * borders_[j + 2].lanes + x[3] * borders_[j + 3].lanes);
      return values;
    };
    if (row >= sparse_) tail_.append(tail_of(work_), entries);
    for (int c = 0; c < block; ++c) diagonal -= explained.lanes[c];
    diagonal = greater(diagonal, 0.0) + least_pivot;
    pivots_[row] = {diagonal, 1 / diagonal};
    borders_[row].lanes = border.lanes * pivots_[row].inverse;
  }

  /// The row keeps its place, and its part of every solution is zero. What it took from the later rows is
  /// given back to them, in Gentleman's form of the update, which is stable however much a pivot grows.
  void remove(int row) {
    double given = pivots_[row].value;
    double sum = pivots_[row].inverse;
    Border rest = std::exchange(borders_[row], {});
    pivots_[row] = {};
    const auto rotate = [&](int j, double x) {
      Pivot& pivot = pivots_[j];
      const double before = std::exchange(sum, sum + x * x * pivot.inverse);
      const double growth = sum * given;
      given = 1 / sum;
      const DenseTail::Rotation rotation{before * given, x * pivot.inverse * given};
      pivot = {pivot.value * growth, pivot.inverse * rotation.keep};
      const Border old = borders_[j];
      borders_[j].lanes = rotation.keep * old.lanes + rotation.take * rest.lanes;
      rest.lanes -= x * old.lanes;
      return rotation;
    };
    double* const w = products();
    if (row >= sparse_) {
      tail_.take_out(row - sparse_, tail_of(work_));
    } else {
      for (const auto& [values, rows] : entries_of(row)) {
        for (int c = 0; c < block; ++c) w[rows[c]] = values[c];
      }
      columns_[row].count = 0;
      for (int j = columns_[row].parent; j < sparse_; j = columns_[j].parent) {
        const double x = std::exchange(w[j], 0);
        const DenseTail::Rotation rotation = rotate(j, x);
        for (Entries& entries : entries_of(j)) {
          const auto [values, rows] = entries;
          const std::array rest{w[rows[0]], w[rows[1]], w[rows[2]], w[rows[3]]};
          for (int c = 0; c < block; ++c)
            entries.values[c] = rotation.keep * values[c] + rotation.take * rest[c];
          for (int c = 0; c < block; ++c) w[rows[c]] = rest[c] - x * values[c];
        }
      }
    }
    tail_.update(tail_of(work_), [&](int j, double x) { return rotate(sparse_ + j, x); });
  }

  /// Gives one lane of the border the entry value(row) in each row.
  template <class Value>
  void set_border(int lane, const Value& value) {
    double* const w = products();
    for (int j = 0; j < size_; ++j) {
      w[j] = value(j);
      borders_[j].lanes[lane] = 0;
    }
    const auto keep = [&](int j, double x) { borders_[j].lanes[lane] = x * pivots_[j].inverse; };
    for (int j = 0; j < sparse_; ++j) keep(j, pass_on(j));
    tail_.solve(tail_of(work_), [&](int first, const std::array<double, block>& x) {
      for (int c = 0; c < block; ++c) keep(sparse_ + first + c, x[c]);
    });
  }

  /// The first rows of BᵀG⁻¹B, where B has the borders.
  template <int Count>
  [[nodiscard]] std::array<Border, Count> border_products() const {
    std::array<Border, Count> sums;
    for (int j = 0; j < size_; ++j) {
      const auto weighed = pivots_[j].value * borders_[j].lanes;
      TRIMPACK_UNROLL
      for (int k = 0; k < Count; ++k) sums[k].lanes += borders_[j].lanes[k] * weighed;
    }
    return sums;
  }

  /// G⁻¹ times the right-hand side that mix(border) makes of each row's border. It must be linear.
  template <class Mix>
  const double* solve(const Mix& mix) {
    double* const u = scalars(solution_);
    for (int j = 0; j < round_up(size_, block); ++j) u[j] = mix(borders_[j]);
    tail_.solve_transposed(tail_of(solution_));
    for (int j = sparse_ - 1; j >= 0; --j) {
      std::array<double, 2> sums{};
      // The nearest rows last, since their results are the last to be ready.
      for (const auto& [values, rows] : std::views::reverse(entries_of(j))) {
        sums[0] += values[3] * u[rows[3]] + values[1] * u[rows[1]];
        sums[1] += values[2] * u[rows[2]] + values[0] * u[rows[0]];
      }
      u[j] -= sums[0] + sums[1];
    }
    return u;
  }

 private:
  using Quad = DenseTail::Quad;
  static constexpr int block = DenseTail::block;
  /// A row that depends on the others gets this, and so a huge multiplier that soon drives one of them out.
  static constexpr double least_pivot = 1e-12;

  /// The pivot of a row that has been removed is zero.
  struct Pivot {
    double value = 0;
    double inverse = 0;
  };
  struct Column {
    int count = 0;
    int parent = none;
    int first = 0;  ///< Where the column begins in `entries_`.
    int room = 0;   ///< How many entries it has room for there.
  };
  /// Short loops of any length are hard to predict, so a column is padded with zeros in its own row.
  struct Entries {
    std::array<double, block> values;
    std::array<int, block> rows;
  };

  static double* scalars(std::vector<Quad>& quads) { return reinterpret_cast<double*>(quads.data()); }
  Quad* tail_of(std::vector<Quad>& quads) const { return quads.data() + sparse_ / block; }
  std::span<Entries> entries_of(int j) {
    return {entries_.data() + columns_[j].first,
            static_cast<std::size_t>(columns_[j].count + block - 1) / block};
  }

  /// Moves a column to the end of the entries.
  void reserve(Column& column, int room) {
    if (used_ + room > std::ssize(entries_)) entries_.resize(2 * static_cast<std::size_t>(used_ + room));
    for (int n = 0; n < column.room; ++n) entries_[used_ + n] = entries_[column.first + n];
    column.first = std::exchange(used_, used_ + room);
    column.room = room;
  }

  /// A step of the forward solution: takes entry j of the work, which is final by now, out of the later ones.
  double pass_on(int j) {
    double* const w = products();
    const double x = std::exchange(w[j], 0);
    for (const Entries& entries : entries_of(j)) {
      const auto [values, rows] = entries;
      const std::array rest{w[rows[0]], w[rows[1]], w[rows[2]], w[rows[3]]};
      for (int c = 0; c < block; ++c) w[rows[c]] = rest[c] - x * values[c];
    }
    return x;
  }

  int size_ = 0;
  int sparse_ = 0;
  int capacity_ = 0;
  int used_ = 0;  ///< How much of `entries_` is in use.
  std::vector<Column> columns_;
  std::vector<Entries> entries_;
  DenseTail tail_;
  std::vector<Pivot> pivots_;
  std::vector<Border> borders_;  ///< The borders are kept as further rows of L.
  std::vector<Quad> work_;       ///< This workspace is zero between calls.
  std::vector<Quad> solution_;
};

}  // namespace trimpack::kernels
