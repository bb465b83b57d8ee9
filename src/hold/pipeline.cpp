#include "hold/pipeline.hpp"

#include "hold/signature.hpp"
#include "search/planning.hpp"

namespace trimpack {

Pipeline::Pipeline(const Instance& instance, const Options& options, Rejections& rejections)
    : instance_(instance),
      linearization_((instance.is_load() ? make_slides : make_descents)(instance, options)),
      verifier_(instance.problem),
      rejections_(rejections) {}

void Pipeline::accept(const Start& start, Arrival arrival, Outcome& outcome) const {
  Plan plan = to_plan(instance_, arrival.layout);
  const Tally tally(instance_, arrival.layout);
  if (const Verdict verdict = verifier_.check(plan, Standard::loadable); !verdict.valid()) {
    // The balance window may be out of reach for any load, even for an empty one.
    const bool is_unbalanced = tally.pieces == 0 || window_excess(instance_, tally) > 0;
    if (!start.is_unchecked && !is_unbalanced) rejections_.add(verdict.faults.front());
    return;
  }
  Record& record = outcome.record;
  record.ending = arrival.has_converged ? Ending::converged : Ending::unconverged;
  record.pieces = tally.pieces;
  record.value = tally.value;
  record.objective = plan.objective;
  record.rank = Rank(instance_, tally);
  record.signature = signature_of(instance_, arrival.layout);
  plan.iterations = arrival.steps;
  outcome.plan = std::move(plan);
  outcome.layout = std::move(arrival.layout);
}

std::vector<Outcome> Pipeline::run(std::vector<Start> starts, Round& round, const Stop& stop) const {
  std::vector<Layout> layouts;
  layouts.reserve(starts.size());
  for (Start& start : starts) layouts.push_back(std::move(start.layout));
  std::vector<Arrival> arrivals = linearization_->run(std::move(layouts), round, stop);

  // Once time is up, only the first few starts are worth the time, and for a moment those that are finished.
  constexpr double moment = 0.1;
  const Stop overdue(&stop, -moment);
  std::vector<Outcome> outcomes(starts.size());
  round.on_host(starts.size(), [&](int n) {
    Start& start = starts[n];
    Outcome& outcome = outcomes[n];
    Record& record = outcome.record;
    record.index = start.index;
    record.parent = start.parent;
    record.iterations = arrivals[n].steps;
    record.seconds = start.seconds + arrivals[n].seconds;
    outcome.family = start.family < 0 ? record.index : start.family;
    outcome.cut_short = start.cut_short || arrivals[n].cut_short;
    if (n >= round.threads && (arrivals[n].cut_short || (outcome.cut_short ? stop() : overdue()))) {
      outcome.cut_short = true;
      return;
    }
    accept(start, std::move(arrivals[n]), outcome);
    if (record.pieces == start.built.tally.pieces) outcome.built = std::move(start.built);
    if (round.bar.better_than(record.rank)) outcome.plan.reset();
  });
  return outcomes;
}

}  // namespace trimpack
