#include "shipment/portfolio.hpp"

#include "model/units.hpp"
#include "search/pacing.hpp"
#include "shipment/flight/stow.hpp"
#include "shipment/model/groups.hpp"
#include "shipment/model/plans.hpp"
#include "shipment/stages/consignment.hpp"
#include "shipment/stages/finish.hpp"
#include "shipment/stages/sequence.hpp"

namespace trimpack::shipment {

ShipmentPortfolio::ShipmentPortfolio(const Search& search, const ShipmentModel& model, Findings& findings,
                                     Backends backend)
    : search_(search),
      model_(model),
      findings_(findings),
      filler_{model, backend, has_few_kinds(model) && !is_independent() ? &findings.load_pool() : nullptr} {
  opener_ = stages_.emplace_back(make_sequence(filler_)).get();
  swaps_ = stages_.emplace_back(make_swaps(filler_, fresh_start_)).get();
  for (const auto make : {make_columns, make_regroup, make_positions, make_ballast, make_consign, make_level})
    stages_.push_back(make(filler_));
  together_ = stages_.emplace_back(make_together(filler_, findings)).get();
  // The first stage makes the first shipment, and so it cannot be left out.
  std::vector<std::string_view> names{finish_stage};
  for (const auto& stage : std::span(stages_).subspan(1)) names.push_back(stage->name());
  require_known_stages(search.options(), names);
  std::erase_if(stages_, [&](const auto& stage) {
    const bool goes = is_independent() || is_left_out(search.options(), stage->name());
    if (goes && stage.get() == swaps_) swaps_ = nullptr;
    if (goes && stage.get() == together_) together_ = nullptr;
    return goes;
  });
  if (is_independent()) opener_ = stages_.emplace_back(make_restart(filler_)).get();
}

const Incumbent& ShipmentPortfolio::catch_up(Round& round) {
  claimed_ = round.claim(is_independent() ? 1 : 0);
  if (claimed_.empty()) {
    rival_ = findings_.incumbent(search_);
    return *rival_;
  }
  // An independent trajectory must depend neither on the others nor on the machine.
  const LoopTuning& tuning = model_.tuning.shipment_loop;
  make_untimed(round, tuning, search_.options(), tuning.least_untimed_effort);
  round.random = round.stream_of(claimed_.front());
  rival_ = std::make_shared<Incumbent>();
  return *rival_;
}

std::optional<std::string> ShipmentPortfolio::make_loadable(Shipment& loads, Round& round) const {
  cheapen(loads, filler_, round);
  std::optional<std::string> obstacle;
  bool is_first_pass = true;
  // Verifying and stowing may take pieces out, and so break a bundle again.
  do {
    if (has_broken_bundles(model_, loads)) {
      Consignment consignment(filler_, std::move(loads), round.random);
      consignment.mend(is_first_pass, round);
      if (is_first_pass) consignment.pour_loose_pieces(round);
      loads = consignment.shipment();
    }
    verify_loads(model_, loads, round);
    obstacle = stow(loads, rival_->rank, filler_, round);
    is_first_pass = false;
  } while (!obstacle && has_broken_bundles(model_, loads));
  deal_items(model_, loads);
  return obstacle;
}

std::vector<Outcome> ShipmentPortfolio::settle(std::optional<Shipment> loads, const ShipmentStage& stage,
                                               Round& round, const Stop& /*stop*/) {
  if (!loads || (is_independent() && claimed_.empty())) return {};
  const bool cut_short = round.stop();
  // A shipment that the clock has cut short is not worth verifying, unless it is needed.
  if (cut_short && !Leftovers(model_, *loads).rank().better_than(rival_->rank)) return {};
  std::optional<std::string> obstacle = make_loadable(*loads, round);
  const bool is_from_nothing = &stage == opener_;
  if (!is_from_nothing && &stage != swaps_ &&
      !rival_->rank_by_cost.better_than(Leftovers(model_, *loads).rank()))
    fresh_start_ = *loads;

  if (!is_independent()) claimed_ = round.claim(1);
  if (claimed_.empty()) return {};
  std::vector<Outcome> outcomes(1);
  outcomes[0].cut_short = is_independent() ? round.stop() : cut_short;
  outcomes[0].record = {.index = claimed_.front(),
                        .parent = is_from_nothing ? -1 : rival_->index,
                        .seconds = round.watch.seconds()};
  obstacle ? findings_.note_obstacle(std::move(*obstacle)) : report(std::move(*loads), round, outcomes[0]);
  if (!obstacle && &stage == together_) findings_.note_unsplit(outcomes[0].record);
  return outcomes;
}

void ShipmentPortfolio::report(Shipment loads, const Round& round, Outcome& outcome) {
  Record& record = outcome.record;
  Incumbent judged = findings_.judge(std::move(loads), record.index);
  record.ending = outcome.cut_short ? Ending::unconverged : Ending::converged;
  record.objective = tidy(judged.ground_cost + certain_penalties(model_) + judged.flight_cost);
  record.rank = judged.rank;
  record.value = std::max(model_.value - judged.lost_value, 0.0);
  for (const PackedHold& load : judged.loads) {
    record.pieces += pieces_in(load.contents);
    record.signature += kernels::scramble(load.signature());
  }
  if (!round.bar.better_than(record.rank)) outcome.plan = to_plan(model_, judged.loads, outcome.cut_short);
  findings_.offer(std::move(judged));
}

/// The end of the run is for finishing the loads, once there are any. Until then the run may go on a little
/// past its time.
double ShipmentPortfolio::closing_seconds(double limit, double /*settling_seconds*/) const {
  const FinishTuning& tuning = model_.tuning.finish;
  const std::shared_ptr<const Incumbent> best = findings_.incumbent(search_);
  if (best->index < 0) return -tuning.grace;
  return std::min(tuning.most_of_the_run * limit,
                  seconds_to_finish(model_.pieces, best->loads.size()) / search_.options().threads);
}

bool ShipmentPortfolio::is_done() const {
  if (!ends_at_small_loads_) return false;
  const std::shared_ptr<const Incumbent> best = findings_.incumbent(search_);
  return best->index >= 0 && has_small_loads(model_, best->loads);
}

}  // namespace trimpack::shipment
