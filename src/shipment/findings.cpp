#include "shipment/findings.hpp"

#include "shipment/flight/routes.hpp"
#include "shipment/model/groups.hpp"
#include "shipment/model/plans.hpp"

namespace trimpack::shipment {
namespace {

/// Returns a mass that the heaviest of these holds has at least, however they share their cargo.
double least_heaviest(const ShipmentModel& model, const Shipment& loads) {
  double piece = 0;
  double tare = infinity;
  for (const PackedHold& load : loads) {
    tare = std::min(tare, model.types[load.type].listed.tare);
    for (const Need& need : load.contents) piece = std::max(piece, model.commodities[need.kind].mass);
  }
  return std::max(mean_gross_mass(model, loads), piece + tare);
}

}  // namespace

Incumbent Findings::judge(Shipment loads, std::int64_t index) const {
  const Leftovers leftovers(model_, loads);
  const int splits = splits_of(model_, loads);
  const bool is_cheapest =
      leftovers.rank().complete() && leftovers.cost() <= bounds_.cost(leftovers) + 100 * model_.resolution;
  const auto stowage = model_.airframe ? std::optional(stowage_of(model_, loads)) : std::nullopt;
  const double flying = stowage ? stowage->cost() : 0;
  // Pieces that trade places change the trim, and that counts for more than groups.
  const bool may_regroup = !stowage || stowage->trim_cost() <= model_.resolution;
  double heaviest = 0;
  for (const PackedHold& load : loads) heaviest = std::max(heaviest, gross_mass_of(model_, load));
  const bool evens = model_.problem.even_mass;
  const bool may_be_more_even = evens && heaviest > (1 + 1e-9) * least_heaviest(model_, loads);
  const double unevenness = evens     ? heaviest / (heaviest + model_.usual_mass)
                            : stowage ? stowage->unevenness()
                                      : 0;
  return {std::move(loads),
          leftovers.rank(splits, flying, unevenness),
          leftovers.rank(),
          !is_cheapest,
          may_regroup && splits > (leftovers.kinds().empty() ? bounds_.splits() : 0),
          index,
          flying,
          leftovers.cost(),
          leftovers.lost_value(),
          splits,
          heaviest,
          may_be_more_even};
}

void Findings::offer(Incumbent judged) {
  const std::scoped_lock lock(guard_);
  if (judged.rank.better_than(incumbent_->rank)) incumbent_ = std::make_shared<Incumbent>(std::move(judged));
}

std::shared_ptr<const Incumbent> Findings::known_incumbent() const {
  const std::scoped_lock lock(guard_);
  return incumbent_;
}

std::shared_ptr<const Incumbent> Findings::incumbent(const Search& search) {
  if (const auto better = search.best_beyond(known_incumbent()->rank))
    offer(judge(to_shipment(model_, better->plan), better->record.index));
  return known_incumbent();
}

void Findings::note_obstacle(std::string limit) {
  const std::scoped_lock lock(guard_);
  obstacle_ = std::move(limit);
}

const ShipmentModel& Findings::unsplit_model() {
  std::call_once(has_unsplit_model_, [&] { unsplit_model_.emplace(model_); });
  return unsplit_model_->model();
}

void Findings::note_unsplit(const Record& record) {
  const std::scoped_lock lock(guard_);
  if (record.rank.better_than(unsplit_.rank)) unsplit_ = record;
}

std::optional<double> Findings::unsplit_cost(const Rank& rank) const {
  const std::scoped_lock lock(guard_);
  return unsplit_.rank.worth >= std::max(rank.worth, 0.0) ? std::optional(unsplit_.objective) : std::nullopt;
}

std::optional<std::string> Findings::last_obstacle() const {
  const std::scoped_lock lock(guard_);
  return obstacle_;
}

}  // namespace trimpack::shipment
