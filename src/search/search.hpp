// The search: one loop for each back end, around one archive.
#pragma once

#include <mutex>

#include "backend/dispatcher.hpp"
#include "blocks/catalog.hpp"
#include "search/archive.hpp"
#include "search/ledger.hpp"
#include "trimpack/solve.hpp"

namespace trimpack {

/// Whoever else takes part in a run: a store, or other machines.
class Companion {
 public:
  Companion() = default;
  Companion(const Companion&) = delete;
  Companion& operator=(const Companion&) = delete;
  virtual ~Companion() = default;

  /// Called after each round, once its records are in the archive, and by one loop at a time. May add to
  /// both, and may stop the run.
  virtual void after_round(std::vector<Record>& records, Archive& archive, Stop& stop) = 0;
};

class Search {
 public:
  /// `options.threads` must be resolved. The first back end is no helper. A search also ends when it has done
  /// `most_work` in constructions.
  Search(const Instance& instance, const Options& options,
         std::span<const std::unique_ptr<Dispatcher>> backends, Archive& archive, std::int64_t most_work);
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  ~Search();

  void run(const Share& share, Stop& stop, std::span<Companion* const> companions);
  /// May be called from any thread.
  [[nodiscard]] Progress progress() const;
  /// Once it has run.
  [[nodiscard]] Usage usage() const;

 private:
  class Loop;

  /// Takes a round's outcomes into the archive. Returns whether the best plan improved.
  bool book(std::vector<Outcome> outcomes, std::int64_t work);
  /// Whether the run would end with a worse plan without it.
  [[nodiscard]] bool is_needed(const Outcome& outcome) const;
  [[nodiscard]] bool is_proven();

  const Instance& instance_;
  const Options& options_;
  double setup_seconds_ = 0;
  std::optional<blocks::Catalog> catalog_;
  std::vector<std::unique_ptr<Loop>> loops_;

  mutable std::mutex guard_;  ///< Of all that follows.
  Archive& archive_;
  std::optional<Ledger> ledger_;
  std::span<Companion* const> companions_;
  Stop* stop_ = nullptr;
  std::int64_t work_left_;
  std::int64_t last_checked_ = -1;  ///< The last best plan that was held against the bound.
  Progress progress_;
};

/// No plan that loads the same pieces has a smaller objective.
double lower_bound_of(const Instance& instance, const Plan& plan);

/// Whether nothing more can be loaded, and the objective meets its lower bound.
bool is_optimal(const Instance& instance, const Optimum& optimum);

}  // namespace trimpack
