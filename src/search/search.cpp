#include "search/search.hpp"

#include <future>
#include <utility>

#include "backend/hardware.hpp"
#include "model/bounds.hpp"
#include "search/pacing.hpp"
#include "search/pipeline.hpp"
#include "search/planning.hpp"
#include "search/portfolio.hpp"

namespace trimpack {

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

/// strategy → batches of jobs → starts → linearization → verify → archive, which seeds the next
/// round.
class Search::Loop {
 public:
  Loop(Search& search, Dispatcher& backend)
      : search_(search),
        backend_(backend),
        number_(search.loops_.size()),
        portfolio_(search.instance_, search.catalog_, search.options_),
        pipeline_(search.instance_, search.options_),
        pacing_(search.instance_, search.options_,
                backend.is_helper() ? helper_threads(search.options_.threads) : search.options_.threads) {}

  void run(const Share& share, const Stop& stop) {
    // A run without a clock ends if this many rounds in a row bring no start.
    constexpr int most_barren_rounds = 200;
    backend_.await_devices(stop);
    const Stopwatch watch;
    for (int barren_rounds = 0; has_work() && barren_rounds < most_barren_rounds;) {
      const Stop last_call(&stop, pacing_.closing_seconds(stop));
      const bool is_barren = play_round(share, last_call, stop) == 0;
      barren_rounds = is_barren && !stop.limit() ? barren_rounds + 1 : 0;
      if (last_call()) break;
    }
    host_seconds_ += watch.seconds() - backend_.seconds_running();
  }

  [[nodiscard]] Usage usage() const {
    Usage usage = backend_.usage();
    usage.host_seconds = host_seconds_;
    return usage;
  }

 private:
  [[nodiscard]] bool has_work() const {
    const std::scoped_lock lock(search_.guard_);
    const Ledger& ledger = *search_.ledger_;
    return !backend_.is_retired() && search_.work_left_ > 0 &&
           (ledger.has_new() || (!backend_.is_helper() && ledger.has_open()));
  }

  strategies::Round begin_round(const Share& share, const Stop& stop) {
    const auto claim = [this](int count) {
      const std::scoped_lock lock(search_.guard_);
      return search_.ledger_->claim(count, !backend_.is_helper());
    };
    const std::scoped_lock lock(search_.guard_);
    const Archive& archive = search_.archive_;
    // A resumed run must not repeat the rounds that it began with.
    const std::uint64_t stream =
        kernels::hash_pair(kernels::hash_pair(share.first, share.done.size()), number_);
    return {.backend = backend_,
            .stop = stop,
            .claim = claim,
            .elites = archive.elites(),
            .bar = archive.bar(),
            .seed = search_.options_.seed,
            .random = {kernels::hash_pair(search_.options_.seed, stream), pacing_.rounds()},
            .progress = search_.ledger_->progress()};
  }

  /// The strategy ends by `last_call`, and linearization by `stop`. Returns how many starts it made.
  std::size_t play_round(const Share& share, const Stop& last_call, const Stop& stop) {
    strategies::Round round = begin_round(share, last_call);
    strategies::Strategy& strategy = portfolio_.next(round.elites);
    pacing_.plan(round, portfolio_.batch());
    std::vector<strategies::Start> starts = strategy.propose(round);
    const std::size_t count = starts.size();
    const double seconds_each =
        round.watch.seconds() * round.threads / static_cast<double>(std::max<std::size_t>(count, 1));
    for (strategies::Start& start : starts) start.seconds = start.seconds > 0 ? start.seconds : seconds_each;

    const Stopwatch settling;
    std::vector<Outcome> outcomes = pipeline_.run(std::move(starts), round, stop);
    for (Outcome& outcome : outcomes) {
      outcome.record.generator = strategy.name();
      outcome.record.clock = share.clock + stop.elapsed();
    }
    // What a retired helper has left undone is for the cores to take over.
    if (backend_.is_retired()) outcomes.clear();
    const bool improved = search_.book(std::move(outcomes), round.work);

    portfolio_.credit(round.timed ? round.watch.seconds() : strategy.counted_cost(round), improved);
    pacing_.measure(round, count, settling.seconds());
    portfolio_.batch() = pacing_.next_batch(round, count);
    host_seconds_ += round.helper_seconds;
    return count;
  }

  Search& search_;
  Dispatcher& backend_;
  std::size_t number_;
  Portfolio portfolio_;
  Pipeline pipeline_;
  Pacing pacing_;
  double host_seconds_ = 0;
};

Search::Search(const Instance& instance, const Options& options,
               std::span<const std::unique_ptr<Dispatcher>> backends, Archive& archive,
               std::int64_t most_work)
    : instance_(instance), options_(options), archive_(archive), work_left_(most_work) {
  const Stopwatch watch;
  if (instance.is_load() && options.strategy != Strategy::given) catalog_.emplace(instance);
  for (const auto& backend : backends) loops_.push_back(std::make_unique<Loop>(*this, *backend));
  setup_seconds_ = watch.seconds();
}

Search::~Search() = default;

void Search::run(const Share& share, Stop& stop, std::span<Companion* const> companions) {
  ledger_.emplace(share, options_.strategy == Strategy::given ? 1 : options_.starts.value_or(INT64_MAX / 2));
  companions_ = companions;
  stop_ = &stop;
  // Helpers end when the first loop does, and that must not look like a stop of the whole run to other
  // machines.
  Stop helpers_stop(&stop);
  std::vector<std::future<void>> helpers;
  for (const auto& loop : std::span(loops_).subspan(1))
    helpers.push_back(std::async(std::launch::async, [&] { loop->run(share, helpers_stop); }));
  try {
    loops_.front()->run(share, stop);
  } catch (...) {
    helpers_stop.request();
    throw;
  }
  helpers_stop.request();
  for (std::future<void>& helper : helpers) helper.get();
}

bool Search::is_needed(const Outcome& outcome) const {
  if (!outcome.plan || archive_.optima().empty()) return outcome.plan.has_value();
  return options_.strategy == Strategy::automatic &&
         precedes(outcome.record, archive_.optima().front().record);
}

bool Search::book(std::vector<Outcome> outcomes, std::int64_t work) {
  const std::scoped_lock lock(guard_);
  work_left_ -= work;
  std::vector<Record> records;
  bool improved = false;
  for (Outcome& outcome : outcomes) {
    // A start that was cut short is left for a resumed run, unless its layout is needed now.
    if ((outcome.cut_short && !is_needed(outcome)) || !ledger_->close(outcome.record.index)) continue;
    archive_.count(records.emplace_back(outcome.record));
    improved = archive_.offer(std::move(outcome)) || improved;
  }
  for (Companion* companion : companions_) companion->after_round(records, archive_, *stop_);
  if (is_proven()) stop_->request();
  progress_.starts = archive_.starts();
  if (!archive_.optima().empty()) {
    progress_.placed = archive_.optima().front().record.pieces;
    progress_.objective = archive_.optima().front().record.objective;
  }
  return improved;
}

bool Search::is_proven() {
  // With a count of starts or several plans asked for, the user wants more than the best one.
  const bool may_end_early =
      options_.strategy == Strategy::automatic && !options_.starts && options_.keep == 1;
  if (!may_end_early || archive_.optima().empty()) return false;
  const Optimum& best = archive_.optima().front();
  return std::exchange(last_checked_, best.record.index) != best.record.index && is_optimal(instance_, best);
}

Progress Search::progress() const {
  const std::scoped_lock lock(guard_);
  return progress_;
}

Usage Search::usage() const {
  Usage usage{.host_seconds = setup_seconds_};
  for (const auto& loop : loops_) usage.add(loop->usage());
  return usage;
}

}  // namespace trimpack
