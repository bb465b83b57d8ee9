#include "search/pacing.hpp"

#include <utility>

namespace trimpack {

void make_untimed(Round& round, const LoopTuning& tuning, const Options& options, double effort) {
  round.timed = false;
  round.effort = effort;
  round.lanes = options.lanes > 0 ? options.lanes : tuning.untimed_lanes;
  round.speed = kernels::core_speed * tuning.untimed_lanes;
}

Pacing::Pacing(const LoopTuning& tuning, const Options& options, int pieces, std::size_t stages, int threads)
    : tuning_(tuning),
      options_(options),
      pieces_(pieces),
      threads_(threads),
      speed_(kernels::core_speed * threads),
      batches_(stages, 1) {}

double Pacing::timed_effort(double elapsed, double limit) const {
  const double usual =
      std::min({0.002 + elapsed / tuning_.early_rounds, limit / tuning_.rounds_in_a_run, 1.0});
  return std::max(usual,
                  std::min(tuning_.settlings_in_a_round * settling_seconds_, limit / tuning_.fewest_rounds));
}

void Pacing::plan(Round& round) {
  ++rounds_;
  round.threads = threads_;
  if (const auto limit = round.stop.limit()) {
    round.timed = true;
    round.effort = timed_effort(round.stop.elapsed(), *limit);
    round.lanes = options_.lanes > 0 ? options_.lanes : round.backend.lanes();
    round.speed = speed_;
    round.progress = *limit > 0 ? round.stop.elapsed() / *limit : 1;
    return;
  }
  const double longest =
      std::clamp(tuning_.untimed_effort_for_a_piece * pieces_, tuning_.least_untimed_effort, 0.1);
  make_untimed(round, tuning_, options_,
               std::min(tuning_.untimed_growth * static_cast<double>(rounds_), longest));
}

int Pacing::batch_for(const Round& round, std::size_t stage) const {
  // Independent starts do not depend on the batch that they are in, so its size may follow the clock.
  const bool adapts = round.timed || options_.strategy == Strategy::multistart;
  return adapts ? std::max(batches_[stage], round.backend.lanes())
                : std::max(std::clamp(512 / (pieces_ + 1), 4, 64), round.lanes);
}

void Pacing::measure(const Round& round, std::size_t stage, std::size_t starts, double settling_seconds) {
  batches_[stage] = next_batch(round, starts);
  if (round.job_work == 0) return;
  const auto blend = [&](double known, double found) {
    return std::lerp(found, known, tuning_.memory_of_pace);
  };
  speed_ = blend(speed_, static_cast<double>(round.job_work) / round.job_seconds);
  if (starts > 0)
    settling_seconds_ = settling_seconds_ > 0 ? blend(settling_seconds_, settling_seconds) : settling_seconds;
}

/// Batches grow until the wait for their slowest trajectory no longer counts, and every lane has work. But
/// what the stop cuts short is lost, so the last ones shrink.
int Pacing::next_batch(const Round& round, std::size_t starts) const {
  const double seconds = round.watch.seconds();
  const double seconds_left = round.stop.limit().value_or(infinity) - round.stop.elapsed();
  if (seconds > seconds_left)
    return std::max(1, static_cast<int>(round.batch * std::max(seconds_left, 0.0) / seconds));
  const double long_enough = options_.strategy == Strategy::multistart ? 0.2 : round.effort / 2;
  const bool too_small =
      seconds < long_enough || (round.batch < 16 * round.backend.lanes() && seconds < 4 * long_enough);
  const bool may_grow = std::cmp_equal(starts, round.batch) &&
                        static_cast<double>(starts) * pieces_ < tuning_.most_pieces_in_a_batch &&
                        2 * seconds < seconds_left;
  return too_small && may_grow ? 2 * round.batch : round.batch;
}

}  // namespace trimpack
