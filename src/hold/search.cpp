#include "hold/search.hpp"

#include <future>
#include <utility>

#include "backend/hardware.hpp"
#include "hold/blocks/realize.hpp"
#include "hold/pipeline.hpp"
#include "hold/portfolio.hpp"
#include "proof/hold_bounds.hpp"
#include "search/pacing.hpp"
#include "search/planning.hpp"

namespace trimpack {

/// strategy → batches of jobs → starts → linearization → verify → archive, which seeds the next
/// round.
class HoldSearch::Loop {
 public:
  Loop(HoldSearch& search, Dispatcher& backend)
      : search_(search),
        backend_(backend),
        number_(search.loops_.size()),
        portfolio_(*search.instance_, search.catalog_, search.options_, backend.is_helper()),
        pipeline_(*search.instance_, search.options_),
        pacing_(*search.instance_, search.options_,
                backend.is_helper() ? helper_threads(search.options_.threads) : search.options_.threads) {}

  void run(const Assignment& assignment, const Stop& stop) {
    // A run without a clock ends if this many rounds in a row bring no start.
    constexpr int most_barren_rounds = 200;
    backend_.await_devices(stop);
    const Stopwatch watch;
    for (int barren_rounds = 0;
         search_.has_work(backend_) && search_.work_left_ > 0 && barren_rounds < most_barren_rounds;) {
      const Stop last_call(&stop, pacing_.closing_seconds(stop));
      const bool is_barren = play_round(assignment, last_call, stop) == 0;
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
  /// The strategy ends by `last_call`, and linearization by `stop`. Returns how many starts it made.
  std::size_t play_round(const Assignment& assignment, const Stop& last_call, const Stop& stop) {
    stages::Round round = search_.begin_round(backend_, number_, pacing_.rounds(), assignment, last_call);
    stages::Stage& strategy = portfolio_.next(round.elites, pacing_.lanes(round));
    pacing_.plan(round, portfolio_.batch());
    std::vector<stages::Start> starts = strategy.propose(round);
    const std::size_t count = starts.size();
    const double seconds_each =
        round.watch.seconds() * round.threads / static_cast<double>(std::max<std::size_t>(count, 1));
    for (stages::Start& start : starts) start.seconds = start.seconds > 0 ? start.seconds : seconds_each;

    const Stopwatch settling;
    std::vector<Outcome> outcomes = pipeline_.run(std::move(starts), round, stop);
    for (Outcome& outcome : outcomes) {
      outcome.record.generator = strategy.name();
      outcome.record.clock = assignment.clock + stop.elapsed();
    }
    // What a retired helper has left undone is for the cores to take over.
    if (backend_.is_retired()) outcomes.clear();
    search_.work_left_ -= round.work;
    const bool improved = search_.book(std::move(outcomes));

    portfolio_.credit(round.timed ? round.watch.seconds() : strategy.counted_cost(round), improved);
    pacing_.measure(round, count, settling.seconds());
    portfolio_.batch() = pacing_.next_batch(round, count);
    host_seconds_ += round.helper_seconds;
    return count;
  }

  HoldSearch& search_;
  Dispatcher& backend_;
  std::size_t number_;
  Portfolio portfolio_;
  Pipeline pipeline_;
  Pacing pacing_;
  double host_seconds_ = 0;
};

HoldSearch::HoldSearch(std::unique_ptr<const Instance> instance, const Options& options, Backends backends,
                       std::size_t plans, std::int64_t most_work)
    : Search(options, backends, Archive(plans, objective_tolerance(*instance), instance.get())),
      instance_(std::move(instance)),
      work_left_(most_work) {
  const Stopwatch watch;
  if (instance_->is_load() && options.strategy != Strategy::given) catalog_.emplace(*instance_);
  for (const auto& backend : backends) loops_.push_back(std::make_unique<Loop>(*this, *backend));
  setup_seconds_ = watch.seconds();
}

HoldSearch::~HoldSearch() = default;

void HoldSearch::start_from(Plan plan) {
  Layout layout = to_layout(*instance_, plan);
  const Tally tally(*instance_, layout);
  const Record record{.index = -1,
                      .ending = Ending::unconverged,
                      .pieces = tally.pieces,
                      .value = tally.value,
                      .objective = plan.objective,
                      .rank = Rank(*instance_, tally)};
  stages::BuiltLoad built = stages::judge(*catalog_, blocks::to_placements(*catalog_, layout));
  archive_.offer({record, INT64_MAX, std::move(plan), std::move(layout), std::move(built)});
}

void HoldSearch::run_loop(std::size_t number, const Assignment& assignment, const Stop& stop) {
  loops_[number]->run(assignment, stop);
}

double HoldSearch::lower_bound(const Plan& plan) const {
  return objective_bound(*instance_, instance_->counts_in(to_layout(*instance_, plan)));
}

bool HoldSearch::is_optimal(const Optimum& optimum) const {
  const Record& record = optimum.record;
  // Another choice of pieces of the same value might pack smaller, unless all pieces are alike.
  const bool only_choice = record.rank.complete() || (instance_->kinds.size() == 1 &&
                                                      record.value >= value_bound(*instance_) * (1 - 1e-12));
  if (!only_choice) return false;
  const double bound = lower_bound(optimum.plan);
  return record.objective <= bound + 1e-8 * std::abs(bound);
}

std::optional<Plan> HoldSearch::plan_of_nothing() const {
  if (!instance_->is_load() || options_.strategy == Strategy::given) return std::nullopt;
  return to_plan(*instance_, instance_->fixed_layout());
}

Usage HoldSearch::usage() const {
  Usage usage{.host_seconds = setup_seconds_};
  for (const auto& loop : loops_) usage.add(loop->usage());
  return usage;
}

}  // namespace trimpack
