#include "shipment/stages/reach.hpp"

namespace trimpack::shipment {

Reach ReachFinder::draw(const Incumbent& best, kernels::Random& random) {
  is_on_trial_ = false;
  if (model_.groups == 0 || model_.keeps_bundles_together()) return {};
  if (best.loads.empty()) return {tuning_.first_holds, tuning_.steepest};
  // Another cost is first tried for with all the choice that there is.
  const bool is_new = best.rank_by_cost.better_than(aim_);
  if (is_new)
    std::tie(aim_, length_, step_) = std::tuple(best.rank_by_cost, tuning_.first_length, tuning_.first_step);
  if (best.may_cost_less && (is_new || random.chance(tuning_.chance_of_the_full_reach))) return {};
  is_on_trial_ = true;
  double fill = 0;
  for (const PackedHold& load : best.loads)
    fill += fill_of(model_, load) / static_cast<double>(best.loads.size());
  // Flatter prices cost fewer splits than a longer offer does for the same fill, so they come first.
  const double holds = fill * (1 + tuning_.noise * std::pow(random.uniform(), 2) +
                               tuning_.most_surplus * std::pow(length_, 3));
  return {holds, tuning_.steepest * std::pow(std::max(1 - length_ / tuning_.flat_from, 0.0), 1.5)};
}

void ReachFinder::learn(const Rank& rank) {
  if (!is_on_trial_) return;
  length_ = std::clamp(length_ + (aim_.better_than(rank) ? step_ : -step_), 0.0, 1.0);
  step_ = std::max(step_ * tuning_.shrinking, tuning_.least_step);
}

}  // namespace trimpack::shipment
