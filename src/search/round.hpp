// A round is one turn of one stage on one back end.
#pragma once

#include <functional>

#include "backend/backend.hpp"
#include "kernels/random.hpp"
#include "model/objective.hpp"
#include "search/tuning.hpp"

namespace trimpack {

using kernels::Random;

/// Returns what one move of jostling counts as, in a load of so many pieces.
inline int work_of_a_move(const JostleTuning& tuning, int pieces) {
  return tuning.work_of_a_move + tuning.work_for_a_piece * pieces;
}

/// What a stage has to work with in a round, and what it has used of that.
struct Round {
  Backend& backend;
  const Stop& stop;
  const Tuning& tuning = default_tuning();
  /// Takes the indices of up to so many new trajectories. There are fewer when the run has had its count.
  std::function<std::vector<std::int64_t>(int)> claim;
  Rank bar;  ///< A plan that is worse than this cannot enter the archive.
  std::uint64_t seed = 0;
  Random random;        ///< The round's own stream of random numbers.
  int batch = 1;        ///< How many independent starts make a round.
  int lanes = 1;        ///< How many jobs keep the back end busy.
  int threads = 1;      ///< The threads for work on the host. Their number must not change the result.
  double effort = 0;    ///< How many seconds the round should take.
  double speed = 0;     ///< The work that the back end does in a second.
  bool timed = false;   ///< If this is false, effort is measured in counted work, so that runs repeat.
  double progress = 0;  ///< How far the whole search has got, from 0 to 1.

  Stopwatch watch;
  std::int64_t work = 0;      ///< The counted work so far, of jobs and of the host.
  std::int64_t job_work = 0;  ///< The part of that work which jobs have done.
  double job_seconds = 0;     ///< The time on the clock that those jobs have taken.
  double helper_seconds = 0;  ///< The time that other threads have worked in on_host().

  /// Returns the random numbers of one trajectory, which depend on the seed and its index alone.
  [[nodiscard]] Random stream_of(std::int64_t index) const {
    return {seed, static_cast<std::uint64_t>(index)};
  }
  [[nodiscard]] double seconds_spent() const {
    return timed ? watch.seconds() : static_cast<double>(work) / speed;
  }
  [[nodiscard]] bool has_time() const { return !stop() && seconds_spent() < effort; }
  [[nodiscard]] bool is_wide() const { return lanes >= tuning.shares.wide_lanes; }
  /// Returns how many layouts to jostle side by side. Against a clock, several loops share a device.
  [[nodiscard]] int lines() const {
    return timed ? std::max(std::min(lanes, fewest_device_lanes), lanes / tuning.jostle.lanes_for_a_line)
                 : lanes;
  }

  /// Runs a batch on the back end, and counts its work.
  void run(std::vector<Construction>& jobs);
  /// Lets each job go on from where it is, for about so much work.
  void run(std::vector<Jostle>& jobs, double work_each);
  /// Calls body(0) … body(count − 1) on the round's threads.
  void on_host(std::size_t count, const std::function<void(int)>& body);
};

}  // namespace trimpack
