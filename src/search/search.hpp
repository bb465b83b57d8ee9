// The loop: starts → batch of trajectories → settle → verify → archive, which seeds new starts.
#pragma once

#include <mutex>

#include "search/pipeline.hpp"
#include "search/portfolio.hpp"

namespace trimpack {

/// Whoever else takes part in a run: a store, or other machines.
class Companion {
 public:
  Companion() = default;
  Companion(const Companion&) = delete;
  Companion& operator=(const Companion&) = delete;
  virtual ~Companion() = default;

  /// Called after each round, once its records are in the archive. May add to both, and may stop the run.
  virtual void after_round(std::vector<Record>& records, Archive& archive, Stop& stop) = 0;
};

/// Which trajectories this process runs: every `step`-th from `first`, except those already `done`.
struct Share {
  int first = 0;
  int step = 1;
  std::vector<bool> done;
  double clock = 0;  ///< Seconds that earlier parts of the run have taken.
};

class Search {
 public:
  /// `options.threads` must be resolved.
  Search(const Instance& instance, const Options& options, Backend& backend, Archive& archive);

  void run(const Share& share, Stop& stop, std::span<Companion* const> companions);
  /// May be called from any thread.
  [[nodiscard]] Progress progress() const;

 private:
  [[nodiscard]] std::int64_t starts_left() const;
  [[nodiscard]] starts::Round plan_round(const Stop& stop);
  std::vector<Record> play(starts::Generator& generator, const starts::Round& round);
  void publish_progress();

  const Instance& instance_;
  const Options& options_;
  Backend& backend_;
  Archive& archive_;
  Share share_;
  Pipeline pipeline_;
  Portfolio portfolio_;
  std::int64_t next_index_ = 0;
  std::int64_t rounds_ = 0;
  mutable std::mutex progress_guard_;
  Progress progress_;
};

/// No plan that loads the same pieces has a smaller objective.
double lower_bound_of(const Instance& instance, const Plan& plan);

/// Whether nothing more can be loaded, and the objective meets its lower bound.
bool is_optimal(const Instance& instance, const Optimum& optimum);

}  // namespace trimpack
