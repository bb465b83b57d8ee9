// A linear or mixed integer program that is minimized, by Clp and Cbc.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "model/geometry.hpp"
#include "util/stop.hpp"

class ClpSimplex;

namespace trimpack::mip {

class LinearProgram {
 public:
  struct Term {
    int row = 0;
    double factor = 0;
  };
  /// From zero up.
  struct Column {
    double cost = 0;
    double most = infinity;
    bool is_whole = false;
    std::vector<Term> terms;
  };

  /// With the limits of each row.
  explicit LinearProgram(std::span<const Interval> rows);
  LinearProgram(const LinearProgram&) = delete;
  LinearProgram& operator=(const LinearProgram&) = delete;
  ~LinearProgram();

  void add(Column column) { waiting_.push_back(std::move(column)); }
  void set_row(int row, const Interval& limits);

  /// Solves it with no column whole, from where it was last time. Returns whether it is at its optimum.
  bool relax(const Stop& stop);
  // Of that optimum.
  [[nodiscard]] double objective() const;
  [[nodiscard]] std::span<const double> values() const;
  [[nodiscard]] std::span<const double> duals() const;

  struct Solution {
    std::vector<double> values;  ///< Empty if none was found that costs less than the cutoff.
    double bound = -infinity;    ///< None costs less.
  };
  /// By branch and bound. Without a clock, only the nodes limit it, and so it repeats.
  Solution solve(double cutoff, int most_nodes, const Stop& stop);

 private:
  void add_waiting();

  std::unique_ptr<ClpSimplex> simplex_;
  std::vector<Column> waiting_;
  std::vector<int> whole_;
  bool rows_have_changed_ = true;
};

}  // namespace trimpack::mip
