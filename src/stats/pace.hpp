// What time buys: the gain of each doubling of a run, and how long runs take to reach a target.
#pragma once

#include <span>

#include "stats/optima.hpp"

namespace trimpack::stats {

/// The best loss at some time of a run.
struct Milestone {
  double seconds = 0;
  double loss = 0;
};

/// Returns the best at the end of a run, at half of its time, at a quarter and so on, the earliest first.
std::vector<Milestone> doublings_of(const Run& run, const Measure& measure);

/// The runs of one setting, which differ only in their seeds.
class Pace {
 public:
  Pace(std::span<const Run* const> runs, const Measure& measure) : runs_(runs), measure_(measure) {}

  /// Returns the loss that at least half of the runs reach.
  [[nodiscard]] double usual_best() const;
  /// Returns the time by which a run has reached a loss with this chance, which may be infinite.
  [[nodiscard]] double seconds_to(double target, double chance) const;
  /// Returns points of the form [seconds, chance of having reached the target].
  [[nodiscard]] Json curve(double target) const;

 private:
  [[nodiscard]] bool is_independent() const { return runs_.front()->header.strategy == "multistart"; }

  std::span<const Run* const> runs_;
  const Measure& measure_;
};

/// The trajectories of a run that are as good as a target.
struct Hits {
  Hits(const Run& run, const Measure& measure, double target);

  double count = 0;
  double first = infinity;  ///< The first of them ended so many seconds into the run.
};

}  // namespace trimpack::stats
