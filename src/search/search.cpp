#include "search/search.hpp"

#include <future>

namespace trimpack {

void Search::run(const Assignment& assignment, Stop& stop, std::span<Companion* const> companions) {
  ledger_.emplace(assignment,
                  options_.strategy == Strategy::given ? 1 : options_.starts.value_or(INT64_MAX / 2));
  companions_ = companions;
  stop_ = &stop;
  // Helpers end when the first loop does, and that must not look like a stop of the whole run to other
  // machines.
  Stop helpers_stop(&stop);
  std::vector<std::future<void>> helpers;
  for (std::size_t number = 1; number < backends_.size(); ++number)
    helpers.push_back(
        std::async(std::launch::async, [&, number] { run_loop(number, assignment, helpers_stop); }));
  try {
    run_loop(0, assignment, stop);
  } catch (...) {
    helpers_stop.request();
    throw;
  }
  helpers_stop.request();
  for (std::future<void>& helper : helpers) helper.get();
}

bool Search::has_work(const Dispatcher& backend) const {
  const std::scoped_lock lock(guard_);
  return !backend.is_retired() && (ledger_->has_new() || (!backend.is_helper() && ledger_->has_open()));
}

stages::Round Search::begin_round(Dispatcher& backend, std::size_t number, std::uint64_t count,
                                  const Assignment& assignment, const Stop& stop) {
  const auto claim = [this, &backend](int wanted) {
    const std::scoped_lock lock(guard_);
    return ledger_->claim(wanted, !backend.is_helper());
  };
  const std::scoped_lock lock(guard_);
  // A resumed run must not repeat the rounds that it began with.
  const std::uint64_t stream =
      kernels::hash_pair(kernels::hash_pair(assignment.first, assignment.done.size()), number);
  return {.backend = backend,
          .stop = stop,
          .claim = claim,
          .elites = archive_.elites(),
          .bar = archive_.bar(),
          .seed = options_.seed,
          .random = {kernels::hash_pair(options_.seed, stream), count},
          .progress = ledger_->progress()};
}

bool Search::is_needed(const Outcome& outcome) const {
  if (!outcome.plan || archive_.optima().empty()) return outcome.plan.has_value();
  return options_.strategy == Strategy::automatic &&
         precedes(outcome.record, archive_.optima().front().record);
}

bool Search::book(std::vector<Outcome> outcomes) {
  const std::scoped_lock lock(guard_);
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
  return std::exchange(last_checked_, best.record.index) != best.record.index && is_optimal(best);
}

Progress Search::progress() const {
  const std::scoped_lock lock(guard_);
  return progress_;
}

}  // namespace trimpack
