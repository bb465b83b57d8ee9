#include "mip/linear_program.hpp"

#include <CbcEventHandler.hpp>
#include <CbcHeuristic.hpp>
#include <CbcModel.hpp>
#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <OsiClpSolverInterface.hpp>

#include <cmath>
#include <utility>

namespace trimpack::mip {
namespace {

// Clp asserts that costs are under 1e25, and it multiplies several numbers of a program with each other.
constexpr double largest = 1e12;

class SimplexStop final : public ClpEventHandler {
 public:
  explicit SimplexStop(const Stop* stop) : stop_(stop) {}
  [[nodiscard]] ClpEventHandler* clone() const override { return new SimplexStop(*this); }
  int event(Event which) override {
    return which == endOfIteration && stop_ != nullptr && (*stop_)() ? 0 : -1;
  }

 private:
  const Stop* stop_;
};

class BranchingStop final : public CbcEventHandler {
 public:
  explicit BranchingStop(const Stop& stop) : stop_(&stop) {}
  [[nodiscard]] CbcEventHandler* clone() const override { return new BranchingStop(*this); }
  using CbcEventHandler::event;
  CbcAction event(CbcEvent which) override { return which == node && (*stop_)() ? stop : noAction; }

 private:
  const Stop* stop_;
};

/// COIN's own handler prints to the standard output, and aborts after a severe message.
class Silence final : public CoinMessageHandler {
 public:
  Silence() { setLogLevel(0); }
  [[nodiscard]] CoinMessageHandler* clone() const override { return new Silence(*this); }
  int print() override { return 0; }
  void checkSeverity() override {}
};

}  // namespace

LinearProgram::LinearProgram(std::span<const Interval> rows, const Settings& settings)
    : messages_(std::make_unique<Silence>()), simplex_(std::make_unique<ClpSimplex>()) {
  simplex_->passInMessageHandler(messages_.get());
  simplex_->setPrimalTolerance(settings.tolerance);
  if (settings.is_a_choice) {
    simplex_->setPerturbation(50);
    simplex_->scaling(0);
  }
  simplex_->resize(static_cast<int>(rows.size()), 0);
  for (int row = 0; row < std::ssize(rows); ++row) set_row(row, rows[row]);
}

LinearProgram::~LinearProgram() = default;

double LinearProgram::screened(double number) {
  if (std::abs(number) <= largest) return number;
  is_solvable_ = false;
  return 0;
}

double LinearProgram::screened_limit(double limit) {
  return std::isinf(limit) ? std::copysign(COIN_DBL_MAX, limit) : screened(limit);
}

void LinearProgram::set_row(int row, const Interval& limits) {
  simplex_->setRowBounds(row, screened_limit(limits.low), screened_limit(limits.high));
  rows_have_changed_ = true;
}

void LinearProgram::add(Column column) {
  column.most = screened_limit(column.most);
  for (Term& term : column.terms) term.factor = screened(term.factor);
  waiting_.push_back(std::move(column));
}

void LinearProgram::add_waiting() {
  if (simplex_->numberColumns() == 0) {
    for (const Column& column : waiting_) {
      if (std::isfinite(column.cost)) cost_unit_ = std::max(cost_unit_, 2 * std::abs(column.cost) / largest);
    }
  }
  std::vector<double> most;
  std::vector<double> costs;
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> rows;
  std::vector<double> factors;
  for (const Column& column : std::exchange(waiting_, {})) {
    if (column.is_whole) whole_.push_back(simplex_->numberColumns() + static_cast<int>(costs.size()));
    most.push_back(column.most);
    costs.push_back(screened(column.cost / cost_unit_));
    for (const auto& [row, factor] : column.terms) {
      rows.push_back(row);
      factors.push_back(factor);
    }
    starts.push_back(static_cast<CoinBigIndex>(rows.size()));
  }
  if (!costs.empty())
    simplex_->addColumns(static_cast<int>(costs.size()), nullptr, most.data(), costs.data(), starts.data(),
                         rows.data(), factors.data());
}

bool LinearProgram::relax(const Stop& stop) {
  const bool is_unchanged = waiting_.empty() && !rows_have_changed_;
  add_waiting();
  if (!is_solvable_) return false;
  if (is_unchanged && simplex_->isProvenOptimal()) return true;
  const SimplexStop handler(&stop);
  const SimplexStop none(nullptr);
  simplex_->passInEventHandler(&handler);
  std::exchange(rows_have_changed_, false) ? simplex_->dual() : simplex_->primal();
  simplex_->passInEventHandler(&none);
  return simplex_->isProvenOptimal();
}

double LinearProgram::objective() const { return cost_unit_ * simplex_->objectiveValue(); }

std::span<const double> LinearProgram::values() const {
  return {simplex_->primalColumnSolution(), static_cast<std::size_t>(simplex_->numberColumns())};
}

double LinearProgram::dual(int row) const { return cost_unit_ * simplex_->dualRowSolution()[row]; }

LinearProgram::Solution LinearProgram::solve(double cutoff, int most_nodes, const Stop& stop) {
  if (!relax(stop)) return {};
  if (objective() >= cutoff) return {.bound = objective()};
  OsiClpSolverInterface solver(new ClpSimplex(*simplex_), true);
  solver.passInMessageHandler(messages_.get());
  for (const int column : whole_) solver.setInteger(column);
  CbcModel model(solver);
  model.passInMessageHandler(messages_.get());
  model.setMaximumNodes(most_nodes);
  model.setNumberStrong(0);
  model.setNumberBeforeTrust(0);
  if (cutoff < infinity) model.setCutoff(cutoff / cost_unit_);
  const BranchingStop handler(stop);
  model.passInEventHandler(&handler);
  CbcRounding rounding(model);
  model.addHeuristic(&rounding);
  model.branchAndBound();
  Solution solution{
      .bound = std::max(objective(), std::min(cost_unit_ * model.getBestPossibleObjValue(), cutoff))};
  if (const double* const best = model.bestSolution())
    solution.values.assign(best, best + model.getNumCols());
  return solution;
}

}  // namespace trimpack::mip
