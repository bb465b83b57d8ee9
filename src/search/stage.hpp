// A strategy proposes jobs, reads their scores, and hands its best layouts on as starts for linearization.
#pragma once

#include <functional>
#include <memory>
#include <span>

#include "backend/backend.hpp"
#include "kernels/random.hpp"
#include "model/objective.hpp"

namespace trimpack::stages {

using kernels::Random;

/// A load of up to so many pieces is cheap to slide and to squeeze, and may get ahead by it.
inline constexpr int small_load = 100;

/// A back end with so many lanes is a GPU, or as good as one. It has work to spare, but no time for many
/// batches.
inline constexpr int wide_lanes = 64;

/// A load as the construction kernel left it, judged as if it had been pushed to its target.
struct BuiltLoad {
  std::shared_ptr<const PlacedBlocks> placements;
  Tally tally;
  Rank rank;
  double excess = infinity;  ///< Over the balance window. Linearization may still close a small one.
  bool is_of_walls = false;  ///< It has the seams at which regions are cut.
};

struct Start {
  std::int64_t index = 0;  ///< Of its trajectory.
  Layout layout;
  std::int64_t parent = -1;  ///< The trajectory that it was made from, if any.
  std::int64_t family = -1;  ///< The first of its ancestors. −1 founds a new family.
  BuiltLoad built;           ///< What that ancestor was built as, if it was built.
  double seconds = 0;        ///< That it took to make, where that is known.
  bool cut_short = false;    ///< The stop came before it was all that it would have been.
};

/// One of the best layouts so far, no two from the same family.
struct Elite {
  std::shared_ptr<const Layout> layout;
  Rank rank;
  std::int64_t index = 0;
  std::int64_t family = 0;
  BuiltLoad built;

  [[nodiscard]] Start child(std::int64_t child_index) const {
    return {child_index, *layout, index, family, built};
  }
};

/// Whether everything is loaded, so that all that is left to do is to make the load smaller.
inline bool is_compacting(std::span<const Elite> elites) {
  return !elites.empty() && elites[0].rank.complete();
}

/// One turn of a strategy on one back end.
struct Round {
  Backend& backend;
  const Stop& stop;
  /// Takes the indices of up to so many new trajectories. There are fewer when the run has had its count.
  std::function<std::vector<std::int64_t>(int)> claim;
  std::vector<Elite> elites;  ///< Best first.
  Rank bar;                   ///< A layout that is worse cannot enter the archive.
  std::uint64_t seed = 0;
  Random random;        ///< The round's own stream.
  int batch = 1;        ///< How many independent starts make a round.
  int lanes = 1;        ///< How many jobs keep the back end busy.
  int threads = 1;      ///< For work on the host. Must not change the starts.
  double effort = 0;    ///< In seconds.
  double speed = 0;     ///< Work that the back end does in a second.
  bool timed = false;   ///< If not, effort is measured in counted work, so that runs repeat.
  double progress = 0;  ///< Of the whole search, from 0 to 1.

  // So far.
  Stopwatch watch;
  std::int64_t work = 0;      ///< In constructions.
  double work_seconds = 0;    ///< That those took on the clock.
  double helper_seconds = 0;  ///< That other threads have worked in on_host().

  /// Depends on the seed and the start's index alone.
  [[nodiscard]] Random stream_of(std::int64_t index) const {
    return {seed, static_cast<std::uint64_t>(index)};
  }
  /// Any elite at first, and only the best at the end.
  [[nodiscard]] const Elite& pick_elite(Random& stream) const;
  [[nodiscard]] double seconds_spent() const {
    return timed ? watch.seconds() : static_cast<double>(work) / speed;
  }
  [[nodiscard]] bool has_time() const { return !stop() && seconds_spent() < effort; }
  [[nodiscard]] bool is_wide() const { return lanes >= wide_lanes; }
  void run(std::vector<Construction>& jobs);
  /// Books what the host has done towards its constructions.
  void count_in(std::int64_t host_work, double seconds) {
    work += host_work;
    work_seconds += seconds;
  }
  /// Calls body(0) … body(count − 1) on the round's threads.
  void on_host(std::size_t count, const std::function<void(int)>& body);
};

class Stage {
 public:
  Stage() = default;
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  virtual ~Stage() = default;

  [[nodiscard]] virtual std::string_view name() const = 0;
  /// Its claim on time before results speak. Zero while it has nothing to work from.
  [[nodiscard]] virtual double prior(std::span<const Elite> /*elites*/) const { return 1; }
  /// What a round has cost in a run without a clock, where one that just uses its effort costs 1.
  [[nodiscard]] virtual double counted_cost(const Round& round) const {
    return std::max(1.0, round.seconds_spent() / round.effort);
  }
  /// May be empty, if nothing better than before was found.
  virtual std::vector<Start> propose(Round& round) = 0;
};

}  // namespace trimpack::stages
