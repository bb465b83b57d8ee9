// Decides how long and how wide the rounds of one loop are, from the measured speed of its back end.
#pragma once

#include "search/round.hpp"
#include "trimpack/solve.hpp"

namespace trimpack {

/// Gives a round the sizes that it has on any machine: it is measured in counted work, and takes this effort.
void make_untimed(Round& round, const LoopTuning& tuning, const Options& options, double effort);

class Pacing {
 public:
  /// The problem has so many pieces, and the loop so many stages and threads.
  Pacing(const LoopTuning& tuning, const Options& options, int pieces, std::size_t stages, int threads);

  /// Sets all the sizes of the next round but its batch.
  void plan(Round& round);
  /// Returns how many independent starts a stage is to make in that round.
  [[nodiscard]] int batch_for(const Round& round, std::size_t stage) const;
  /// Learns from a round that has made so many starts, and has taken so long to verify them.
  void measure(const Round& round, std::size_t stage, std::size_t starts, double settling_seconds);

  /// Returns how many rounds have been planned.
  [[nodiscard]] std::uint64_t rounds() const { return rounds_; }
  /// Returns how long it usually takes to get what a round has built into the archive.
  [[nodiscard]] double settling_seconds() const { return settling_seconds_; }

 private:
  [[nodiscard]] double timed_effort(double elapsed, double limit) const;
  [[nodiscard]] int next_batch(const Round& round, std::size_t starts) const;

  const LoopTuning& tuning_;
  const Options& options_;
  int pieces_;
  int threads_;
  double speed_;
  double settling_seconds_ = 0;
  std::uint64_t rounds_ = 0;
  std::vector<int> batches_;  ///< The size of each stage's next batch.
};

}  // namespace trimpack
