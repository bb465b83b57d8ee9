// The archive keeps the best distinct optima of a run.
#pragma once

#include <vector>

#include "search/specimens.hpp"

namespace trimpack {

struct Optimum {
  Record record;
  Plan plan;
};

/// Keeps the best distinct plans, a diverse set of loads to go on from, and the counts.
class Archive {
 public:
  /// Two optima with one signature are the same if their objectives are within the tolerance. Only a search
  /// for one hold has an instance, and elites.
  Archive(std::size_t capacity, double tolerance, const Instance* instance = nullptr)
      : instance_(instance), capacity_(capacity), tolerance_(tolerance) {}

  [[nodiscard]] double tolerance() const { return tolerance_; }
  /// Replaces a plan by a verified one of the same rank.
  void revise(std::size_t place, Plan plan) { optima_[place].plan = std::move(plan); }

  /// Raises the capacity, if need be, so that the next plan displaces none.
  void make_room() { capacity_ = std::max(capacity_, optima_.size() + 1); }
  /// From now on, an archive for one hold also keeps specimens.
  void keep_specimens() {
    if (instance_ != nullptr) specimens_.emplace(*instance_);
  }
  [[nodiscard]] std::optional<Specimens>& specimens() { return specimens_; }
  [[nodiscard]] const std::optional<Specimens>& specimens() const { return specimens_; }
  void count(const Record& record);
  /// A layout that is worse than this is kept neither as an optimum nor as an elite.
  [[nodiscard]] Rank bar() const;
  /// Returns whether the outcome is the new best.
  bool offer(Outcome outcome);

  [[nodiscard]] const std::vector<Optimum>& optima() const { return optima_; }
  [[nodiscard]] const Elites& elites() const { return elites_; }
  [[nodiscard]] std::int64_t starts() const { return starts_; }
  [[nodiscard]] std::int64_t failed() const { return failed_; }
  /// Returns the median over the trajectories that loaded the most pieces, and are not of a superseded
  /// generator.
  [[nodiscard]] std::optional<double> median_objective() const;

 private:
  static constexpr std::size_t most_elites = 8;

  void offer_elite(Outcome& outcome);

  const Instance* instance_;
  std::size_t capacity_;
  double tolerance_;
  std::vector<Optimum> optima_;  ///< The best optimum comes first.
  Elites elites_;
  std::optional<Specimens> specimens_;
  /// The pieces that each valid trajectory has loaded, and its objective.
  std::vector<std::pair<int, double>> objectives_;
  std::int64_t starts_ = 0;
  std::int64_t failed_ = 0;
};

}  // namespace trimpack
