#include "hold/walls/tower.hpp"

#include "kernels/load/rules/bearing.hpp"
#include "kernels/load/rules/stacking.hpp"
#include "kernels/load/rules/support.hpp"

namespace trimpack::walls {
namespace {

/// A tower has its strongest pieces lowest, and under all of them any that has to stand on the floor.
auto strength_of(const TurnedKind& turned) {
  return std::tuple(turned.floor_only, kernels::Stacking::strength_of(*turned.shape),
                    kernels::Bearing::strength_of(*turned.shape));
}

}  // namespace

bool Tower::carries(const TurnedKind& lower, const TurnedKind& upper) const {
  if (!lower.shape->stackable || upper.floor_only || !kernels::Stacking::may_rest(*upper.shape, *lower.shape))
    return false;
  const auto base = [&](const TurnedKind& turned) {
    return kernels::Rect{{}, {turned.shape->pitch[0] - tables_.gap, turned.shape->pitch[1] - tables_.gap}};
  };
  if (upper.shape->diameter > 0) return base(lower).meet(base(upper)) == base(upper);
  return freedoms_.ignore_gravity ||
         base(lower).meet(base(upper)).area() >= kernels::Support::least_area(tables_, base(upper).area());
}

bool Tower::bears(const TurnedKind& turned, std::size_t storey) const {
  const auto shape_at = [&](std::size_t n) -> const kernels::Shape& {
    return *(n == storey ? turned : *storeys_[n > storey ? n - 1 : n]).shape;
  };
  return kernels::Bearing::allows_tower(storeys_.size() + 1, shape_at) &&
         kernels::Stacking::allows_tower(storeys_.size() + 1, shape_at);
}

std::optional<std::size_t> Tower::storey_for(const TurnedKind& turned) const {
  if (turned.height > headroom_) return std::nullopt;
  for (int k = 0; k < 2 && !freedoms_.ignore_gravity && !storeys_.empty(); ++k) {
    // Every centre of gravity stays well over every piece.
    const int base = std::min(least_base_[k], turned.shape->pitch[k] - tables_.gap);
    if (std::max(furthest_center_[k], turned.shape->center[k]) > base - base / 32) return std::nullopt;
  }
  const auto strength = strength_of(turned);
  std::size_t storey = storeys_.size();
  while (storey > 0 && strength_of(*storeys_[storey - 1]) < strength) --storey;
  const bool fits = (storey == 0 || carries(*storeys_[storey - 1], turned)) &&
                    (storey == storeys_.size() || carries(turned, *storeys_[storey])) &&
                    (freedoms_.restack_tower || bears(turned, storey));
  return fits ? std::optional(storey) : std::nullopt;
}

void Tower::insert(const TurnedKind& turned, std::size_t storey) {
  storeys_.insert(storeys_.begin() + static_cast<std::ptrdiff_t>(storey), &turned);
  headroom_ -= turned.height;
  for (int k = 0; k < 2; ++k) {
    least_base_[k] = std::min(least_base_[k], turned.shape->pitch[k] - tables_.gap);
    furthest_center_[k] = std::max(furthest_center_[k], turned.shape->center[k]);
  }
}

bool Tower::taper(bool upwards) {
  if (!freedoms_.restack_tower) return false;
  std::vector<const TurnedKind*> sorted = storeys_;
  std::ranges::stable_sort(sorted, {}, [&](const TurnedKind* turned) {
    return std::pair(!turned->floor_only, upwards ? -turned->width : turned->width);
  });
  const auto drops = [&](const TurnedKind* lower, const TurnedKind* upper) {
    return !carries(*lower, *upper);
  };
  if (std::ranges::adjacent_find(sorted, drops) != sorted.end()) return false;
  storeys_ = std::move(sorted);
  return true;
}

}  // namespace trimpack::walls
