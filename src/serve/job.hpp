// A run of the search in the background, which any thread may watch, stop and continue.
#pragma once

#include <atomic>
#include <mutex>
#include <thread>
#include <unordered_set>

#include "io/json_node.hpp"
#include "search/search.hpp"
#include "serve/pins.hpp"

namespace trimpack::serve {

class Job final : private Companion {
 public:
  /// The options name the job's store, which it removes in the end. Throws InputError if the run cannot
  /// begin.
  Job(std::string title, Pins pins, std::optional<Plan> own_plan, Options options);
  ~Job() override;

  /// Begins the run, or goes on with it for so many seconds. The job must not be running.
  void start(std::optional<double> more_seconds = {});
  /// Ends the run soon, with its best plan.
  void stop() { is_stopped_ = true; }
  [[nodiscard]] bool is_running() const;
  [[nodiscard]] const std::string& store() const { return options_.store; }

  /// Returns the state, and the figures of the search.
  [[nodiscard]] io::Json summary() const;
  /// Adds the best plan so far, as its file would have it.
  [[nodiscard]] io::Json with_plan() const;
  /// Adds what the page shows. It leaves out what the page has from an earlier version, which is 0 for none.
  [[nodiscard]] io::Json view(std::int64_t known_version) const;

 private:
  struct State {
    bool is_running = false;
    std::string error;
    std::int64_t version = 1;  ///< It rises whenever the plan or the statistics change.
    std::shared_ptr<const Plan> plan;
    Progress progress;
    std::size_t distinct = 0;
    std::vector<std::array<double, 3>>
        optima;  ///< The time, the pieces and the objective of a sample of them.
    std::shared_ptr<const io::Json> statistics;
    std::vector<std::string> notes;
  };

  void run(Options options);
  void after_round(std::vector<Record>& records, Archive& archive, Stop& stop) override;
  [[nodiscard]] State state() const;
  [[nodiscard]] io::Json summary_of(const State& state) const;
  template <class Change>
  void update(const Change& change);

  std::string title_;
  Pins pins_;
  std::optional<Plan> own_plan_;  ///< The plan in which the user has set the pins.
  Options options_;
  std::atomic<bool> is_stopped_ = false;
  // Only the run uses these two.
  std::unordered_set<std::uint64_t> seen_;
  std::size_t sample_stride_ = 1;
  mutable std::mutex guard_;  ///< It guards the state.
  State state_;
  std::thread thread_;
};

}  // namespace trimpack::serve
