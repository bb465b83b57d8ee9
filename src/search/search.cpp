#include "search/search.hpp"

#include <utility>

#include "model/bounds.hpp"
#include "search/planning.hpp"

namespace trimpack {
namespace {

/// A run without a clock has this many chains, whatever the number of threads.
constexpr int untimed_workers = 4;
/// And it ends if this many rounds in a row bring no start.
constexpr int most_barren_rounds = 200;

}  // namespace

double lower_bound_of(const Instance& instance, const Plan& plan) {
  return objective_bound(instance, instance.counts_in(to_layout(instance, plan)));
}

bool is_optimal(const Instance& instance, const Optimum& optimum) {
  const Record& record = optimum.record;
  // Another choice of pieces of the same value might pack smaller, unless all pieces are alike.
  const bool only_choice = record.rank.complete() || (instance.kinds.size() == 1 &&
                                                      record.value >= value_bound(instance) * (1 - 1e-12));
  if (!only_choice) return false;
  const double bound = lower_bound_of(instance, optimum.plan);
  return record.objective <= bound + 1e-8 * std::abs(bound);
}

Search::Search(const Instance& instance, const Options& options, Backend& backend, Archive& archive)
    : instance_(instance),
      options_(options),
      backend_(backend),
      archive_(archive),
      pipeline_(instance, backend, options),
      portfolio_(instance, options.strategy, options.without) {}

/// In one unbroken run of indices from the next one.
std::int64_t Search::starts_left() const {
  const std::int64_t wanted =
      options_.strategy == Strategy::given ? 1 : options_.starts.value_or(INT64_MAX / 2);
  std::int64_t end = next_index_;
  while (end < std::ssize(share_.done) && !share_.done[end]) end += share_.step;
  end = end < std::ssize(share_.done) ? std::min(end, wanted) : wanted;
  return (end - next_index_ + share_.step - 1) / share_.step;
}

starts::Round Search::plan_round(const Stop& stop) {
  starts::Round round{archive_.elites(), options_.seed, next_index_, share_.step, rounds_++};
  round.stop = &stop;
  round.threads = options_.threads;
  round.timed = stop.limit().has_value();
  if (const auto limit = stop.limit()) {
    // Short rounds at first, so that every generator is tried early; never so long that the last one matters.
    constexpr double rounds_per_run = 40;
    round.effort = std::min({0.002 + stop.elapsed() / 6, *limit / rounds_per_run, 1.0});
    round.progress = *limit > 0 ? stop.elapsed() / *limit : 1;
    round.workers = options_.threads;
    round.lanes = backend_.lanes();
  } else {
    round.effort =
        std::min(2e-4 * static_cast<double>(rounds_), std::clamp(1e-4 * instance_.pieces, 0.004, 0.1));
    round.progress = static_cast<double>(next_index_) / static_cast<double>(options_.starts.value_or(1));
    round.workers = round.lanes = untimed_workers;
  }
  // Independent starts do not depend on the batch that they are in, so that may follow the clock.
  const bool adapts = round.timed || options_.strategy == Strategy::multistart;
  const int batch = adapts ? std::max(portfolio_.batch(), options_.threads)
                           : std::clamp(512 / (instance_.pieces + 1), 4, 64);
  round.batch = static_cast<int>(std::min<std::int64_t>(batch, starts_left()));
  return round;
}

std::vector<Record> Search::play(starts::Generator& generator, const starts::Round& round) {
  const Stopwatch watch;
  std::vector<starts::Start> starts = generator.propose(round);
  if (std::ssize(starts) > starts_left()) starts.resize(starts_left());
  const auto count = static_cast<int>(starts.size());
  const double seconds_per_start = watch.seconds() * round.threads / std::max(count, 1);
  next_index_ = round.index(count);

  std::vector<Record> records;
  bool improved = false;
  for (auto& [outcome, cut_short] : pipeline_.run(std::move(starts), round, archive_)) {
    Record& record = outcome.record;
    record.generator = generator.name();
    record.seconds += seconds_per_start;
    record.clock = share_.clock + round.stop->elapsed();
    // A start that was cut short is left for a resumed run, unless its layout is needed now.
    const bool needed =
        outcome.plan && (options_.strategy == Strategy::automatic || archive_.optima().empty());
    if (cut_short && !needed) continue;
    archive_.count(record);
    records.push_back(record);
    improved = archive_.offer(std::move(outcome)) || improved;
  }

  const double seconds = watch.seconds();
  portfolio_.credit(round.timed ? seconds : generator.counted_cost(), improved);
  // Batches grow until the wait for their slowest trajectory no longer counts, and every lane has work.
  constexpr std::int64_t most_pieces_in_a_batch = 2'000'000;
  const double long_enough = options_.strategy == Strategy::multistart ? 0.2 : round.effort / 2;
  const bool too_small =
      seconds < long_enough || (round.batch < 16 * backend_.lanes() && seconds < 4 * long_enough);
  if (too_small && count == round.batch && std::int64_t{count} * instance_.pieces < most_pieces_in_a_batch) {
    portfolio_.batch() = 2 * round.batch;
  }
  return records;
}

void Search::run(const Share& share, Stop& stop, std::span<Companion* const> companions) {
  share_ = share;
  next_index_ = share.first;
  // With a count of starts or several plans asked for, the user wants more than the best one.
  const bool may_end_early =
      options_.strategy == Strategy::automatic && !options_.starts && options_.keep == 1;
  std::int64_t checked = -1;
  int barren_rounds = 0;
  do {
    while (next_index_ < std::ssize(share_.done) && share_.done[next_index_]) next_index_ += share_.step;
    if (starts_left() <= 0) break;
    starts::Generator& generator = portfolio_.next(archive_.elites());
    std::vector<Record> records = play(generator, plan_round(stop));
    barren_rounds = records.empty() ? barren_rounds + 1 : 0;
    for (Companion* companion : companions) companion->after_round(records, archive_, stop);
    publish_progress();
    if (archive_.optima().empty() || !may_end_early) continue;
    const Optimum& best = archive_.optima().front();
    if (std::exchange(checked, best.record.index) != best.record.index && is_optimal(instance_, best))
      stop.request();
  } while (!stop() && (stop.limit() || barren_rounds < most_barren_rounds));
}

void Search::publish_progress() {
  const std::scoped_lock lock(progress_guard_);
  progress_.starts = archive_.starts();
  if (archive_.optima().empty()) return;
  progress_.placed = archive_.optima().front().record.pieces;
  progress_.objective = archive_.optima().front().record.objective;
}

Progress Search::progress() const {
  const std::scoped_lock lock(progress_guard_);
  return progress_;
}

}  // namespace trimpack
