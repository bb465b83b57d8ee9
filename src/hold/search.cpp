#include "hold/search.hpp"

#include "hold/blocks/realize.hpp"
#include "hold/stages/built_starts.hpp"
#include "search/loop.hpp"
#include "search/planning.hpp"

namespace trimpack {

HoldSearch::HoldSearch(std::unique_ptr<const Instance> instance, const SearchSetup& setup)
    : Search(setup, Archive(setup.plans, objective_tolerance(*instance), instance.get())),
      instance_(std::move(instance)) {
  const Stopwatch watch;
  if (instance_->is_load() && options().strategy != Strategy::given) catalog_.emplace(*instance_);
  if (options().strategy == Strategy::automatic) cargo_problem_ = stages::cargo_problem(*instance_);
  if (cargo_problem_) catalog_.emplace(cargo_.emplace(*cargo_problem_, setup.tuning));
  if (setup.proves && options().strategy == Strategy::automatic && proof::Prover::suits(*instance_))
    prover_.emplace(*instance_);
  for (const auto& backend : setup.backends) {
    proof::Prover* const prover = prover_ && portfolios_.empty() ? &*prover_ : nullptr;
    portfolios_.emplace_back(*this, *instance_, catalog_, prover, backend->is_helper());
  }
  add_usage({.host_seconds = watch.seconds()});
}

void HoldSearch::start_from(Plan plan) {
  Layout layout = to_layout(*instance_, plan);
  const Tally tally(*instance_, layout);
  const Record record{.index = -1,
                      .ending = Ending::unconverged,
                      .pieces = tally.pieces,
                      .value = tally.value,
                      .objective = plan.objective,
                      .rank = Rank(*instance_, tally)};
  BuiltLoad built = stages::judge(*catalog_, blocks::to_placements(*catalog_, layout));
  archive().offer({record, INT64_MAX, std::move(plan), std::move(layout), std::move(built)});
}

void HoldSearch::run_loop(std::size_t number, const Stop& stop) {
  Dispatcher& backend = *setup().backends[number];
  Loop(*this, portfolios_[number], setup().tuning.hold_loop, instance_->pieces,
       {backend, threads_for(backend), number})
      .run(stop);
}

double HoldSearch::lower_bound(const Plan& plan) const {
  const double bound = bounds_.objective(instance_->counts_in(to_layout(*instance_, plan)));
  // Rounding must not put the bound above a plan that meets it.
  return proof::meets(bound, plan.objective) ? std::min(bound, plan.objective) : bound;
}

bool HoldSearch::is_optimal(const Optimum& optimum) const {
  const Record& record = optimum.record;
  if (!record.rank.complete() && !bounds_.may_settle(record.value)) return false;
  const std::vector<int> counts = instance_->counts_in(to_layout(*instance_, optimum.plan));
  return proof::meets(record.objective, record.rank.complete() ? bounds_.objective(counts)
                                                               : bounds_.objective_of_fullest(counts));
}

std::optional<Plan> HoldSearch::plan_of_nothing() const {
  if (!instance_->is_load() || options().strategy == Strategy::given) return std::nullopt;
  return to_plan(*instance_, instance_->fixed_layout());
}

}  // namespace trimpack
