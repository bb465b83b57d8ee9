#include "hold/discs/tower.hpp"

#include <list>

#include "kernels/load/rules/bearing.hpp"
#include "kernels/load/rules/stacking.hpp"

namespace trimpack::discs {

Stacker::Stacker(const blocks::Catalog& catalog)
    : instance(catalog.instance), shapes_(catalog.instance.kinds.size()) {
  for (const kernels::Shape& shape : catalog.tables->shapes) {
    const Kind& kind = instance.kinds[shape.kind];
    if (shape.diameter > 0 && kind.fixed.empty() && kind.loadable() > 0) shapes_[shape.kind] = &shape;
  }
}

bool Stacker::carries(const Tower& tower, const Storey& next) const {
  const std::size_t storeys = tower.storeys.size();
  const auto shape_at = [&](std::size_t n) -> const kernels::Shape& {
    return *(n < storeys ? tower.storeys[n] : next).shape;
  };
  if (storeys > 0) {
    const Storey& top = tower.storeys.back();
    if (!top.shape->stackable || kind_of(next).floor_only || kind_of(next).stop != tower.stop ||
        size_of(next)[0] > size_of(top)[0] || !kernels::Stacking::goes_with(*next.shape, *top.shape))
      return false;
  }
  return kernels::Bearing::allows_tower(storeys + 1, shape_at) &&
         kernels::Stacking::allows_tower(storeys + 1, shape_at);
}

std::vector<Tower> Stacker::stack(std::span<const Offer> offers, double ceiling) const {
  struct Lot {
    Storey storey;
    int count;
  };
  std::list<Lot> lots;
  double lowest = infinity;
  for (const auto& [kind, count, worth] : offers) {
    const Storey storey{shapes_[kind], worth};
    if (!takes(kind) || count == 0 || size_of(storey)[2] > ceiling + instance.tolerance ||
        !carries({}, storey))
      continue;
    lots.push_back({storey, count});
    lowest = std::min(lowest, size_of(storey)[2]);
  }
  // The widest go lowest, and of those the strongest.
  const auto precedence = [&](const Lot& lot) {
    const kernels::Shape& shape = *lot.storey.shape;
    return std::tuple(-kind_of(lot.storey).stop, shape.stack_class, shape.diameter,
                      kind_of(lot.storey).floor_only, kernels::Stacking::strength_of(shape),
                      kernels::Bearing::strength_of(shape), lot.storey.worth, shape.mass, shape.kind);
  };
  lots.sort([&](const Lot& one, const Lot& other) { return precedence(one) > precedence(other); });

  std::vector<Tower> towers;
  while (!lots.empty()) {
    const Storey& first = lots.front().storey;
    Tower& tower = towers.emplace_back(Tower{.radius = size_of(first)[0] / 2, .stop = kind_of(first).stop});
    const auto has_room_for = [&](double height) {
      return tower.height + height <= ceiling + instance.tolerance;
    };
    int misses = 0;
    for (auto lot = lots.begin(); lot != lots.end() && has_room_for(lowest) &&
                                  misses < instance.tuning.rows.most_kinds_for_a_storey;) {
      if (!has_room_for(size_of(lot->storey)[2]) || !carries(tower, lot->storey)) {
        ++misses;
        ++lot;
        continue;
      }
      misses = 0;
      tower.storeys.push_back(lot->storey);
      tower.height += size_of(lot->storey)[2];
      if (--lot->count == 0) lot = lots.erase(lot);
    }
  }
  return towers;
}

void Stacker::cut(Tower& tower, std::size_t storey, std::vector<Offer>& offers) const {
  for (; tower.storeys.size() > storey; tower.storeys.pop_back()) {
    const Storey& top = tower.storeys.back();
    tower.height -= size_of(top)[2];
    if (offers.empty() || offers.back().kind != top.shape->kind)
      offers.push_back({top.shape->kind, 0, top.worth});
    ++offers.back().count;
  }
}

}  // namespace trimpack::discs
