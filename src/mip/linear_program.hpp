// A linear or mixed integer program that is minimized by Clp and Cbc. No other file talks to those.
//
// Debian builds both with their assertions, which end the process. So a program with a number that they might
// not cope with is never handed to them, and simply has no solution.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "model/geometry.hpp"
#include "util/stop.hpp"

class ClpSimplex;
class CoinMessageHandler;

namespace trimpack::mip {

class LinearProgram {
 public:
  struct Term {
    int row = 0;
    double factor = 0;
  };
  /// A column is a variable from zero up to `most`.
  struct Column {
    double cost = 0;
    double most = infinity;
    bool is_whole = false;
    std::vector<Term> terms;
  };

  struct Settings {
    double tolerance = 1e-7;  ///< A solution may break a row by this much.
    /// A program that chooses among loads or positions is very degenerate, and is scaled already.
    bool is_a_choice = true;
  };

  /// Takes the limits of each row.
  LinearProgram(std::span<const Interval> rows, const Settings& settings);
  explicit LinearProgram(std::span<const Interval> rows) : LinearProgram(rows, Settings()) {}
  LinearProgram(const LinearProgram&) = delete;
  LinearProgram& operator=(const LinearProgram&) = delete;
  ~LinearProgram();

  void add(Column column);
  void set_row(int row, const Interval& limits);

  /// Solves it with no column whole, from where it was last time. Returns whether it is at its optimum.
  bool relax(const Stop& stop);
  // These three describe that optimum.
  [[nodiscard]] double objective() const;
  [[nodiscard]] std::span<const double> values() const;
  [[nodiscard]] double dual(int row) const;

  struct Solution {
    /// The values are empty if no solution was found that costs less than the cutoff.
    std::vector<double> values;
    double bound = -infinity;  ///< No solution costs less than this.
  };
  /// Solves it by branch and bound. Without a clock only the nodes limit the search, and so it repeats.
  Solution solve(double cutoff, int most_nodes, const Stop& stop);

 private:
  void add_waiting();

  /// Returns the number, or 0 after noting that the program cannot be solved.
  double screened(double number);
  double screened_limit(double limit);

  std::unique_ptr<CoinMessageHandler> messages_;
  std::unique_ptr<ClpSimplex> simplex_;
  std::vector<Column> waiting_;
  std::vector<int> whole_;
  double cost_unit_ = 1;  ///< Clp gets costs in this unit, which the first columns settle.
  bool rows_have_changed_ = true;
  bool is_solvable_ = true;
};

}  // namespace trimpack::mip
