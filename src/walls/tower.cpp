#include "walls/tower.hpp"

#include "kernels/load/rules/support.hpp"

namespace trimpack::walls {
namespace {

/// If any order of some pieces keeps their top loads, then that by what each weighs and carries together
/// does.
std::int64_t strength_of(const kernels::Tables& tables, const Lot& lot) {
  if (lot.floor_only) return INT64_MAX;
  if (!lot.shape->stackable) return -1;
  return tables.limits_bearing && lot.shape->top_load < kernels::unlimited
             ? std::int64_t{lot.shape->top_load} + lot.shape->mass
             : INT32_MAX;
}

}  // namespace

bool Tower::carries(const Lot& lower, const Lot& upper) const {
  if (!lower.shape->stackable || upper.floor_only) return false;
  const auto base = [&](const Lot& lot) {
    return kernels::Rect{{}, {lot.shape->pitch[0] - tables_.gap, lot.shape->pitch[1] - tables_.gap}};
  };
  return !tables_.gravity() ||
         base(lower).meet(base(upper)).area() >= kernels::Support::least_area(tables_, base(upper).area());
}

bool Tower::bears(const Lot& lot, std::size_t storey) const {
  std::int64_t above = 0;
  for (std::size_t n = storeys_.size() + 1; n-- > 0;) {
    const kernels::Shape& shape = *(n == storey ? lot : *storeys_[n > storey ? n - 1 : n]).shape;
    if (above > shape.top_load) return false;
    above += shape.mass;
    if (n == 0 && above > shape.floor_load) return false;
  }
  return true;
}

std::optional<std::size_t> Tower::storey_for(const Lot& lot) const {
  if (lot.height > headroom_) return std::nullopt;
  for (int k = 0; k < 2 && tables_.gravity() && !storeys_.empty(); ++k) {
    // Every centre of gravity stays well over every piece.
    const int base = std::min(least_base_[k], lot.shape->pitch[k] - tables_.gap);
    if (std::max(furthest_center_[k], lot.shape->center[k]) > base - base / 32) return std::nullopt;
  }
  const std::int64_t strength = strength_of(tables_, lot);
  std::size_t storey = storeys_.size();
  while (storey > 0 && strength_of(tables_, *storeys_[storey - 1]) < strength) --storey;
  const bool fits = (storey == 0 || carries(*storeys_[storey - 1], lot)) &&
                    (storey == storeys_.size() || carries(lot, *storeys_[storey])) &&
                    (!tables_.limits_bearing || bears(lot, storey));
  return fits ? std::optional(storey) : std::nullopt;
}

void Tower::insert(const Lot& lot, std::size_t storey) {
  storeys_.insert(storeys_.begin() + static_cast<std::ptrdiff_t>(storey), &lot);
  headroom_ -= lot.height;
  for (int k = 0; k < 2; ++k) {
    least_base_[k] = std::min(least_base_[k], lot.shape->pitch[k] - tables_.gap);
    furthest_center_[k] = std::max(furthest_center_[k], lot.shape->center[k]);
  }
}

bool Tower::taper(bool upwards) {
  if (tables_.limits_bearing) return false;
  std::vector<const Lot*> sorted = storeys_;
  std::ranges::stable_sort(sorted, {}, [&](const Lot* lot) {
    return std::pair(!lot->floor_only, upwards ? -lot->width : lot->width);
  });
  const auto drops = [&](const Lot* lower, const Lot* upper) { return !carries(*lower, *upper); };
  if (std::ranges::adjacent_find(sorted, drops) != sorted.end()) return false;
  storeys_ = std::move(sorted);
  return true;
}

}  // namespace trimpack::walls
