// Which strategy goes next.
#pragma once

#include "hold/stages/stages.hpp"
#include "trimpack/solve.hpp"

namespace trimpack {

/// The strategies of one loop. Time goes to those that are paying off.
class Portfolio {
 public:
  /// Throws InputError if `without` names no strategy, or all that could begin.
  Portfolio(const Instance& instance, const std::optional<blocks::Catalog>& catalog, const Options& options,
            bool is_helper);

  stages::Stage& next(std::span<const stages::Elite> elites, int lanes);
  /// Books the round that the last strategy has had.
  void credit(double cost, bool improved);
  /// How many cheap starts the last strategy is given.
  int& batch() { return accounts_[current_].batch; }

 private:
  struct Account {
    double debt = 0;     ///< Its cost so far, divided by its share at the time.
    double success = 1;  ///< A moving average of whether its rounds improved the best plan.
    double prior = 0;
    double share = 0;
    int batch = 1;
  };

  /// The first in the list that suits the problem.
  stages::Stage& opener(std::span<const stages::Elite> elites);

  bool is_timed_;
  std::optional<stages::BuildContext> context_;
  std::vector<std::unique_ptr<stages::Stage>> strategies_;
  std::vector<Account> accounts_;
  std::size_t current_ = 0;
  double last_cost_ = 0;
};

}  // namespace trimpack
