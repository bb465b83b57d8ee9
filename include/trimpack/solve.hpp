// Searches for the best plan of a problem.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "trimpack/plan.hpp"
#include "trimpack/problem.hpp"

namespace trimpack {

enum class Strategy : std::uint8_t {
  automatic,   ///< The best search there is. Its starts build on each other.
  multistart,  ///< Independent trajectories: the one to take statistics from.
  given,       ///< One trajectory from the items' `start`, as in the paper.
};

enum class BackendKind : std::uint8_t { automatic, cpu, cpu_dense, cuda, cuda_dense };

/// Where a part load goes along its hold.
enum class Stow : std::uint8_t {
  centre,  ///< Around its balance target.
  front,   ///< Against the end opposite the door.
  spread,  ///< From end to end.
};

struct Progress {
  double seconds = 0;
  std::int64_t starts = 0;
  int placed = 0;                   ///< The pieces in the best plan so far.
  std::optional<double> objective;  ///< The objective of the best plan so far.
};

struct Options {
  Strategy strategy = Strategy::automatic;
  BackendKind backend = BackendKind::automatic;
  /// The time limit, in seconds. With neither this nor `starts`, the search takes 5.
  std::optional<double> time;
  /// Alone, this sets no clock, and a seed then gives the same plan at any thread count.
  std::optional<std::int64_t> starts;
  std::uint64_t seed = 1;
  int threads = 0;           ///< The search takes all cores if this is 0.
  std::vector<int> devices;  ///< The GPUs to use. Empty takes all.
  int keep = 1;              ///< How many of the best distinct plans to return.
  std::string store;         ///< A new SQLite file that records every trajectory.
  bool resume = false;       ///< Carry on with an existing store.
  /// Stages that Strategy::automatic leaves out, to measure what each contributes: see docs/method.md.
  std::vector<std::string> without;
  /// Called on the calling thread about ten times a second. Returning false ends the search with the
  /// best plan so far.
  std::function<bool(const Progress&)> on_progress;
  /// How many jobs Strategy::automatic plans to run side by side. More make wider beams, and more frames and
  /// chains. 0 takes what each back end has, or 4 without a clock, so that the run is the same on all.
  int lanes = 0;
  /// This changes no rule or objective. Within the limits, it goes before the balance target along x.
  Stow stow = Stow::centre;
};

struct Result {
  Plan plan;
  std::vector<Plan> runners_up;  ///< Up to `keep` − 1 more, best first.
  /// Why a GPU was not used or was given up, and whether any load of the search has failed the verifier.
  std::vector<std::string> notes;
};

/// Every plan returned has passed verify(). Throws InputError for a bad problem or option, and
/// std::runtime_error if the back end is unusable or no valid plan was found.
[[nodiscard]] Result solve(const Problem& problem, const Options& options = {});

}  // namespace trimpack
