// What a run needs of a search, be it for one hold or for a shipment.
#pragma once

#include <mutex>

#include "backend/dispatcher.hpp"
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

/// One loop for each back end, around one archive.
class Search {
 public:
  /// `options.threads` must be resolved. All must outlive this.
  Search(const Options& options, Backends backends, Archive archive)
      : options_(options), backends_(backends), archive_(std::move(archive)) {}
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  virtual ~Search() = default;

  void run(const Assignment& assignment, Stop& stop, std::span<Companion* const> companions);
  /// Does to the plans that will be returned what is not worth doing to any other. Returns whether it has.
  virtual bool finish(const Stop& /*stop*/) { return false; }

  /// Not while it runs.
  [[nodiscard]] Archive& archive() { return archive_; }
  [[nodiscard]] virtual Usage usage() const = 0;
  /// May be called from any thread.
  [[nodiscard]] Progress progress() const;

  /// No plan that loads the same pieces has a smaller objective.
  [[nodiscard]] virtual double lower_bound(const Plan& plan) const = 0;
  /// Whether nothing more can be loaded, and the objective meets that bound.
  [[nodiscard]] virtual bool is_optimal(const Optimum& optimum) const = 0;
  /// What to return if no trajectory has given a plan.
  [[nodiscard]] virtual std::optional<Plan> plan_of_nothing() const = 0;

 protected:
  /// On the back end of this number.
  virtual void run_loop(std::size_t number, const Assignment& assignment, const Stop& stop) = 0;

  /// Whether a loop on this back end has any trajectory left to run.
  [[nodiscard]] bool has_work(const Dispatcher& backend) const;
  /// Without its sizes. It is the `count`-th of the loop with this number.
  stages::Round begin_round(Dispatcher& backend, std::size_t number, std::uint64_t count,
                            const Assignment& assignment, const Stop& stop);
  /// Takes a round's outcomes into the archive. Returns whether the best plan improved.
  bool book(std::vector<Outcome> outcomes);

  const Options& options_;
  Backends backends_;
  mutable std::mutex guard_;  ///< Of all that follows.
  Archive archive_;

 private:
  /// Whether the run would end with a worse plan without it.
  [[nodiscard]] bool is_needed(const Outcome& outcome) const;
  [[nodiscard]] bool is_proven();

  std::optional<Ledger> ledger_;
  std::span<Companion* const> companions_;
  Stop* stop_ = nullptr;
  std::optional<std::int64_t> last_checked_;  ///< The last best plan that was held against the bound.
  Progress progress_;
};

}  // namespace trimpack
