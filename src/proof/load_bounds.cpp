#include "proof/load_bounds.hpp"

#include "proof/hold_bounds.hpp"

namespace trimpack::proof {

double LoadBounds::objective(const std::vector<int>& counts) const {
  double value = 0;
  for (std::size_t kind = 0; kind < counts.size(); ++kind)
    value += counts[kind] * instance_.kinds[kind].value;
  const Proof known = proof();
  const std::scoped_lock lock(guard_);
  if (last_counts_ != counts) last_bound_ = objective_bound(instance_, last_counts_.emplace(counts));
  return known.is_fullest(value) ? std::max(last_bound_, known.least_objective) : last_bound_;
}

bool LoadBounds::may_settle(double value) const {
  return proof().is_fullest(value) || (instance_.kinds.size() == 1 && Proof{most_value()}.is_fullest(value));
}

double LoadBounds::objective_of_fullest(const std::vector<int>& counts) const {
  return instance_.kinds.size() == 1 ? objective(counts) : proof().least_objective;
}

bool LoadBounds::cannot_all_fit() const {
  const auto never_loads = [](const Kind& kind) { return kind.loadable() < kind.count; };
  return std::ranges::any_of(instance_.kinds, never_loads) ||
         !Proof{instance_.value}.is_fullest(most_value());
}

double LoadBounds::most_value() const {
  const std::scoped_lock lock(guard_);
  if (!value_bound_) value_bound_ = value_bound(instance_);
  return std::min(*value_bound_, proof().most_value);
}

}  // namespace trimpack::proof
