#include "search/pacing.hpp"

#include <utility>

namespace trimpack {
namespace {

/// A run without a clock has this many lanes, whatever it runs on.
constexpr int untimed_lanes = 4;

}  // namespace

Pacing::Pacing(const Instance& instance, const Options& options, int threads)
    : instance_(instance), options_(options), threads_(threads), speed_(kernels::core_speed * threads) {}

int Pacing::lanes(const stages::Round& round) const {
  if (options_.lanes > 0) return options_.lanes;
  return round.stop.limit() ? round.backend.lanes() : untimed_lanes;
}

void Pacing::plan(stages::Round& round, int batch) {
  const Stop& stop = round.stop;
  ++rounds_;
  round.threads = threads_;
  round.timed = stop.limit().has_value();
  if (const auto limit = stop.limit()) {
    // Short rounds at first, so that every strategy is tried early; never so long that the last one matters.
    constexpr double rounds_per_run = 40;
    round.effort = std::min({0.002 + stop.elapsed() / 6, *limit / rounds_per_run, 1.0});
    // But long enough that settling their results takes little of the time.
    constexpr double settlings_in_a_round = 12;
    constexpr double fewest_rounds = 10;
    round.effort =
        std::max(round.effort, std::min(settlings_in_a_round * settling_seconds_, *limit / fewest_rounds));
    round.progress = *limit > 0 ? stop.elapsed() / *limit : 1;
    round.speed = speed_;
  } else {
    round.effort =
        std::min(2e-4 * static_cast<double>(rounds_), std::clamp(1e-4 * instance_.pieces, 0.004, 0.1));
    round.speed = kernels::core_speed * untimed_lanes;
  }
  round.lanes = lanes(round);
  // Independent starts do not depend on the batch that they are in, so that may follow the clock.
  const bool adapts = round.timed || options_.strategy == Strategy::multistart;
  round.batch = adapts ? std::max(batch, round.backend.lanes())
                       : std::max(std::clamp(512 / (instance_.pieces + 1), 4, 64), round.lanes);
}

double Pacing::closing_seconds(const Stop& stop) const {
  if (!instance_.is_load() || options_.strategy != Strategy::automatic || !stop.limit()) return 0;
  // Some loads take more steps to slide than others.
  constexpr double settlings = 1.5;
  return std::min(settlings * settling_seconds_, *stop.limit() / 2);
}

void Pacing::measure(const stages::Round& round, std::size_t starts, double settling_seconds) {
  constexpr double memory = 0.5;
  if (round.work == 0) return;
  speed_ = memory * speed_ + (1 - memory) * static_cast<double>(round.work) / round.work_seconds;
  if (starts == 0) return;
  settling_seconds_ = memory * (settling_seconds_ > 0 ? settling_seconds_ : settling_seconds) +
                      (1 - memory) * settling_seconds;
}

/// Batches grow until the wait for their slowest trajectory no longer counts, and every lane has work. But
/// what the stop cuts short is lost, so the last ones shrink.
int Pacing::next_batch(const stages::Round& round, std::size_t starts) const {
  constexpr std::size_t most_pieces_in_a_batch = 2'000'000;
  const double seconds = round.watch.seconds();
  const double seconds_left = round.stop.limit().value_or(infinity) - round.stop.elapsed();
  if (seconds > seconds_left)
    return std::max(1, static_cast<int>(round.batch * std::max(seconds_left, 0.0) / seconds));
  const double long_enough = options_.strategy == Strategy::multistart ? 0.2 : round.effort / 2;
  const bool too_small =
      seconds < long_enough || (round.batch < 16 * round.backend.lanes() && seconds < 4 * long_enough);
  const bool may_grow = std::cmp_equal(starts, round.batch) &&
                        starts * instance_.pieces < most_pieces_in_a_batch && 2 * seconds < seconds_left;
  return too_small && may_grow ? 2 * round.batch : round.batch;
}

}  // namespace trimpack
