#include "hold/search.hpp"

#include "hold/blocks/realize.hpp"
#include "hold/stages/built_starts.hpp"
#include "proof/hold_bounds.hpp"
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
  for (const auto& backend : setup.backends)
    portfolios_.emplace_back(*this, *instance_, catalog_, backend->is_helper());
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
  if (!instance_->is_load() || options().strategy == Strategy::given) return std::nullopt;
  return to_plan(*instance_, instance_->fixed_layout());
}

}  // namespace trimpack
