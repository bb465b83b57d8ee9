#include "blocks/preferences.hpp"

#include <cmath>
#include <numeric>

#include "blocks/catalog.hpp"

namespace trimpack::blocks {

double rescaled(double value, double low, double high, kernels::Random& random) {
  return std::clamp(value * std::exp(random.uniform(-0.7, 0.7)), low, high);
}

Preferences::Preferences(const Instance& instance) {
  // With many pieces of each kind, plain grids do better than mixed blocks.
  constexpr int many_per_kind = 6;
  if (instance.pieces < many_per_kind * std::ssize(instance.kinds)) looseness = loosest_block;
  double mass = 0;
  for (const Kind& kind : instance.kinds) {
    mass += kind.loadable() * kind.mass;
    // The floor runs out first, and nothing can be built on an unstackable piece.
    favour.push_back((kind.floor_only ? 8 : 1) * (kind.stackable ? 1 : 0.5));
  }
  if (mass > instance.payload) mass_price = 0.8;
}

void Preferences::mutate(kernels::Random& random) {
  switch (random.below(5)) {
    case 0: crowd_power = random.uniform(0, 1); break;
    case 1: looseness = std::array{0.0, 1e-6, loosest_block}[random.below(3)]; break;
    case 2:
      mass_price = std::clamp(mass_price + random.uniform(-0.3, 0.3), 0.0, 1.0);
      thrift = rescaled(thrift, 0.5, 40, random);
      break;
    case 3: heavy_first = random.uniform(0, 1.5) * random.uniform(); break;
    default: {
      double& one = favour[random.below(favour.size())];
      one = rescaled(rescaled(one, 1e-3, 1e3, random), 1e-3, 1e3, random);
    }
  }
}

Preferences Preferences::plain(const Instance& instance) const {
  Preferences defaults(instance);
  defaults.mass_price = mass_price;
  defaults.thrift = thrift;
  return defaults;
}

std::vector<double> Preferences::priorities(const Instance& instance, const std::vector<int>& counts) const {
  constexpr double usual_fill = 0.9;
  const double price = instance.payload < infinity ? mass_price : 0;
  std::vector<double> yield;
  yield.reserve(instance.kinds.size());
  for (const Kind& kind : instance.kinds) {
    const double mass_share = price > 0 && kind.mass > 0 ? kind.mass / instance.payload : 0;
    yield.push_back(kind.value /
                    ((1.001 - price) * kind.volume / instance.room.volume() + price * mass_share));
  }
  std::vector<int> order(instance.kinds.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, std::greater<>(), [&](int i) { return yield[i]; });
  std::vector<double> result = favour;
  double volume = 0;
  double mass = 0;
  double last_yield_to_fit = 0;
  for (const int i : order) {
    const Kind& kind = instance.kinds[i];
    if (last_yield_to_fit > 0) result[i] *= std::max(1e-12, std::pow(yield[i] / last_yield_to_fit, thrift));
    if (heavy_first > 0) result[i] *= std::pow(kind.mass / kind.volume + 1e-30, heavy_first);
    volume += counts[i] * kind.volume;
    mass += counts[i] * kind.mass;
    const bool full = volume > usual_fill * instance.room.volume() || mass > instance.payload;
    if (full && last_yield_to_fit == 0) last_yield_to_fit = yield[i];
  }
  return result;
}

}  // namespace trimpack::blocks
