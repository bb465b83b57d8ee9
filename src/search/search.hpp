// What a run needs of a search, be it for one hold or for a shipment.
#pragma once

#include <mutex>

#include "backend/dispatcher.hpp"
#include "search/archive.hpp"
#include "search/ledger.hpp"
#include "search/self_checks.hpp"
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

/// What a search is given besides its problem. All that it refers to must outlive the search.
struct SearchSetup {
  const Options& options;  ///< Its `threads` must not be 0.
  Backends backends;
  std::size_t plans = 1;  ///< How many of the best plans the archive keeps.
  const Tuning& tuning = default_tuning();
  std::int64_t most_work = INT64_MAX;  ///< The search also ends when it has done this much counted work.
  /// Whether a small load gets an exact search. Only the process that returns the plan can use its proof.
  bool proves = false;
};

/// Runs a loop on each back end, around one archive.
class Search {
 public:
  Search(const SearchSetup& setup, Archive archive)
      : setup_(setup),
        archive_(std::move(archive)),
        rejections_(setup.tuning.checks),
        work_left_(setup.most_work) {}
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  virtual ~Search() = default;

  void run(const Assignment& assignment, Stop& stop, std::span<Companion* const> companions);
  /// Gives the plans that will be returned a polish that is not worth giving to any other. Returns whether it
  /// has.
  virtual bool finish(const Stop& /*stop*/) { return false; }

  [[nodiscard]] const Options& options() const { return setup_.options; }
  /// The archive must not be used while the search runs.
  [[nodiscard]] Archive& archive() { return archive_; }
  [[nodiscard]] Rejections& rejections() { return rejections_; }
  [[nodiscard]] Usage usage() const;
  /// Any thread may ask for the progress.
  [[nodiscard]] Progress progress() const;

  /// Returns an objective that no plan with the same pieces can beat.
  [[nodiscard]] virtual double lower_bound(const Plan& plan) const = 0;
  /// Returns whether nothing more can be loaded, and the objective meets that bound.
  [[nodiscard]] virtual bool is_optimal(const Optimum& optimum) const = 0;
  /// Returns whether the bounds can rise while the best plan stays the same.
  [[nodiscard]] virtual bool bounds_may_rise() const { return false; }
  /// Returns whether it is proven that no plan loads all the cargo.
  [[nodiscard]] virtual bool cannot_all_fit() const { return false; }
  /// Returns the least cost that was found for the same cargo with its groups together, if a plan splits any.
  [[nodiscard]] virtual std::optional<double> cost_together(const Optimum& /*optimum*/) const {
    return std::nullopt;
  }
  /// Returns the plan to fall back on if no trajectory has given one.
  [[nodiscard]] virtual std::optional<Plan> plan_of_nothing() const = 0;

  // The rest is for the loops and their portfolios, which call it from their own threads.

  /// Returns whether a loop on this back end has any trajectory left to run.
  [[nodiscard]] bool has_work(const Dispatcher& backend) const;
  /// Returns round number `count` of the loop with this number, still without its sizes.
  Round begin_round(Dispatcher& backend, std::size_t number, std::uint64_t count, const Stop& stop);
  /// Takes the outcomes of a stage's round into the archive. Returns whether the best plan has improved.
  bool book(std::vector<Outcome> outcomes, std::string_view stage, std::int64_t work);
  /// Adds what has been done apart from the jobs of the search's own back ends.
  void add_usage(const Usage& usage);
  [[nodiscard]] Elites elites() const;
  /// Returns the best plan of the archive if it beats a rank.
  [[nodiscard]] std::optional<Optimum> best_beyond(const Rank& rank) const;

 protected:
  /// Runs the loop of the back end with this number, once that is open.
  virtual void run_loop(std::size_t number, const Stop& stop) = 0;

  [[nodiscard]] const SearchSetup& setup() const { return setup_; }
  /// Returns the threads that the loop of a back end has for its work on the host.
  [[nodiscard]] int threads_for(const Dispatcher& backend) const;

 private:
  /// Returns whether the run would end with a worse plan without this outcome.
  [[nodiscard]] bool is_needed(const Outcome& outcome) const;
  [[nodiscard]] bool is_proven();

  SearchSetup setup_;
  mutable std::mutex guard_;  ///< It guards all the members that follow.
  Archive archive_;
  Rejections rejections_;
  std::int64_t work_left_;
  Usage usage_;
  std::optional<Ledger> ledger_;
  const Assignment* assignment_ = nullptr;
  std::span<Companion* const> companions_;
  Stop* stop_ = nullptr;
  std::optional<std::int64_t> last_checked_;  ///< The last best plan that was held against the bound.
  Progress progress_;
};

}  // namespace trimpack
