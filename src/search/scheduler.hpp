// Chooses which stage of a loop plays next. Time goes to the stages that are paying off.
#pragma once

#include <span>
#include <vector>

#include "search/tuning/loop.hpp"

namespace trimpack {

class Scheduler {
 public:
  /// The first round goes to the stage numbered `first`, or to the next one that suits the problem.
  Scheduler(const LoopTuning& tuning, std::size_t stages, std::size_t first)
      : tuning_(tuning), accounts_(stages), current_(first % stages) {}

  /// Takes the present prior of each stage, and returns the number of the one that is owed most.
  std::size_t next(std::span<const double> priors, bool is_timed);
  /// Books the round that this stage has played.
  void credit(double cost, bool improved);

 private:
  struct Account {
    double debt = 0;     ///< What the stage's rounds have cost, each divided by its share at the time.
    double success = 1;  ///< A moving average of whether its rounds have improved the best plan.
    double prior = 0;
    double share = 0;
  };

  void choose_opener(std::span<const double> priors);
  void update_share(Account& account, double prior, bool is_timed) const;

  const LoopTuning& tuning_;
  std::vector<Account> accounts_;
  std::size_t current_;
  double last_cost_ = 0;
};

}  // namespace trimpack
