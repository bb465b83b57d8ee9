#include "search/search.hpp"

#include <future>
#include <utility>

#include "backend/hardware.hpp"
#include "util/parallel.hpp"

namespace trimpack {

void Search::run(const Assignment& assignment, Stop& stop, std::span<Companion* const> companions) {
  ledger_.emplace(assignment,
                  options().strategy == Strategy::given ? 1 : options().starts.value_or(INT64_MAX / 2));
  assignment_ = &assignment;
  companions_ = companions;
  stop_ = &stop;
  // Helpers end when the first loop does, and that must not look like a stop of the whole run to other
  // machines.
  Stop helpers_stop(&stop);
  const auto open_and_run = [this](std::size_t number, const Stop& own_stop) {
    if (number > 0) unpin_thread();
    setup_.backends[number]->await_devices(own_stop);
    run_loop(number, own_stop);
  };
  std::vector<std::future<void>> helpers;
  for (std::size_t number = 1; number < setup_.backends.size(); ++number)
    helpers.push_back(std::async(std::launch::async, open_and_run, number, std::cref(helpers_stop)));
  try {
    open_and_run(0, stop);
  } catch (...) {
    helpers_stop.request();
    throw;
  }
  helpers_stop.request();
  for (std::future<void>& helper : helpers) helper.get();
}

bool Search::has_work(const Dispatcher& backend) const {
  const std::scoped_lock lock(guard_);
  return work_left_ > 0 && !backend.is_retired() &&
         (ledger_->has_new() || (!backend.is_helper() && ledger_->has_open()));
}

Round Search::begin_round(Dispatcher& backend, std::size_t number, std::uint64_t count, const Stop& stop) {
  const auto claim = [this, &backend](int wanted) {
    const std::scoped_lock lock(guard_);
    return ledger_->claim(wanted, !backend.is_helper());
  };
  const std::scoped_lock lock(guard_);
  // A resumed run must not repeat the rounds that it began with.
  const std::uint64_t stream =
      kernels::hash_pair(kernels::hash_pair(assignment_->first, assignment_->done.size()), number);
  return {.backend = backend,
          .stop = stop,
          .tuning = setup_.tuning,
          .claim = claim,
          .bar = archive_.bar(),
          .seed = options().seed,
          .random = {kernels::hash_pair(options().seed, stream), count},
          .progress = ledger_->progress()};
}

bool Search::is_needed(const Outcome& outcome) const {
  if (!outcome.plan || archive_.optima().empty()) return outcome.plan.has_value();
  return options().strategy == Strategy::automatic &&
         precedes(outcome.record, archive_.optima().front().record);
}

bool Search::book(std::vector<Outcome> outcomes, std::string_view stage, std::int64_t work) {
  const std::scoped_lock lock(guard_);
  work_left_ -= work;
  std::vector<Record> records;
  bool improved = false;
  for (Outcome& outcome : outcomes) {
    // A start that was cut short is left for a resumed run, unless its layout is needed now.
    if ((outcome.cut_short && !is_needed(outcome)) || !ledger_->close(outcome.record.index)) continue;
    outcome.record.generator = stage;
    outcome.record.clock = assignment_->clock + stop_->elapsed();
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
      options().strategy == Strategy::automatic && !options().starts && options().keep == 1;
  if (!may_end_early || archive_.optima().empty()) return false;
  const Optimum& best = archive_.optima().front();
  const bool is_new = std::exchange(last_checked_, best.record.index) != best.record.index;
  return (is_new || bounds_may_rise()) && is_optimal(best);
}

int Search::threads_for(const Dispatcher& backend) const {
  return backend.is_helper() ? helper_threads(options().threads) : options().threads;
}

void Search::add_usage(const Usage& usage) {
  const std::scoped_lock lock(guard_);
  usage_.add(usage);
}

Usage Search::usage() const {
  const std::scoped_lock lock(guard_);
  Usage usage = usage_;
  for (const auto& backend : setup_.backends) usage.add(backend->usage());
  return usage;
}

Elites Search::elites() const {
  const std::scoped_lock lock(guard_);
  return archive_.elites();
}

std::optional<Optimum> Search::best_beyond(const Rank& rank) const {
  const std::scoped_lock lock(guard_);
  const std::vector<Optimum>& optima = archive_.optima();
  if (optima.empty() || !optima.front().record.rank.better_than(rank)) return std::nullopt;
  return optima.front();
}

Progress Search::progress() const {
  const std::scoped_lock lock(guard_);
  return progress_;
}

}  // namespace trimpack
