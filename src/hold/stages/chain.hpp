// Ruin and recreate towards one goal: a load that jobs take up where the last ones left it.
#pragma once

#include "hold/stages/goal.hpp"

namespace trimpack::stages {

class Chain {
 public:
  /// What of the start does not fit the goal's frame is dropped by the first job.
  Chain(Goal goal, std::shared_ptr<const PlacedBlocks> start)
      : goal_(std::move(goal)), load_(std::move(start)) {}

  [[nodiscard]] const Goal& goal() const { return goal_; }
  [[nodiscard]] float score() const { return score_; }
  /// Loads that have been built since its score last rose.
  [[nodiscard]] std::int64_t failures() const { return failures_; }
  [[nodiscard]] bool is_complete() const { return score_ > kernels::complete_score; }
  [[nodiscard]] const PlacedBlocks& load() const { return *load_; }

  [[nodiscard]] Construction job(const RuinTuning& tuning, const kernels::Weights& weights, double work,
                                 Random& random) const;
  /// A job that only puts the load back, and completes it once.
  [[nodiscard]] Construction completion(const kernels::Weights& weights, Random& random) const;
  /// Goes on from the best of some jobs. Returns whether its score rose.
  bool advance(std::span<Construction> jobs);

 private:
  Goal goal_;
  std::shared_ptr<const PlacedBlocks> load_;
  float score_ = no_score;
  std::int64_t failures_ = 0;
};

}  // namespace trimpack::stages
