#include "shipment/findings.hpp"

#include "shipment/flight/routes.hpp"
#include "shipment/model/groups.hpp"
#include "shipment/model/plans.hpp"

namespace trimpack::shipment {

Incumbent Findings::judge(Shipment loads, std::int64_t index) const {
  const Leftovers leftovers(model_, loads);
  const int splits = splits_of(model_, loads);
  const bool is_cheapest =
      leftovers.rank().complete() && leftovers.cost() <= bounds_.cost(leftovers) + 100 * model_.resolution;
  const auto stowage = model_.airframe ? std::optional(stowage_of(model_, loads)) : std::nullopt;
  const double flying = stowage ? stowage->cost() : 0;
  // Pieces that trade places change the trim, and that counts for more than groups.
  const bool may_regroup = !stowage || stowage->trim_cost() <= model_.resolution;
  return {std::move(loads),
          leftovers.rank(splits, flying, stowage ? stowage->unevenness() : 0),
          leftovers.rank(),
          !is_cheapest,
          may_regroup && splits > (leftovers.kinds().empty() ? bounds_.splits() : 0),
          index,
          flying,
          leftovers.cost(),
          leftovers.lost_value()};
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

std::optional<std::string> Findings::last_obstacle() const {
  const std::scoped_lock lock(guard_);
  return obstacle_;
}

}  // namespace trimpack::shipment
