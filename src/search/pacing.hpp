// How long and how wide the rounds of one loop are, from the measured speed of its back end.
#pragma once

#include "search/stage.hpp"
#include "trimpack/solve.hpp"

namespace trimpack {

class Pacing {
 public:
  Pacing(const Instance& instance, const Options& options, int threads);

  /// How many jobs a round is to plan for.
  [[nodiscard]] int lanes(const stages::Round& round) const;
  /// Sets a round's sizes. `batch` is what next_batch() last said for its strategy.
  void plan(stages::Round& round, int batch);
  /// That have been planned.
  [[nodiscard]] std::uint64_t rounds() const { return rounds_; }
  /// How long before the stop the last round has to end, for its loads to be linearized and verified.
  [[nodiscard]] double closing_seconds(const Stop& stop) const;
  /// At the end of a round that made so many starts, and took so long to get them into the archive.
  void measure(const stages::Round& round, std::size_t starts, double settling_seconds);
  [[nodiscard]] int next_batch(const stages::Round& round, std::size_t starts) const;

 private:
  const Instance& instance_;
  const Options& options_;
  int threads_;
  double speed_;
  double settling_seconds_ = 0;  ///< That it takes to get a round's built loads into the archive.
  std::uint64_t rounds_ = 0;
};

}  // namespace trimpack
