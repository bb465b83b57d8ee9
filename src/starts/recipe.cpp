#include "starts/recipe.hpp"

#include <cmath>
#include <numeric>

#include "starts/catalog.hpp"

namespace trimpack::starts {

Recipe::Recipe(const Instance& instance) {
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

void Recipe::mutate(Random& random) {
  const auto scaled = [&](double value, double low, double high) {
    return std::clamp(value * std::exp(random.uniform(-0.7, 0.7)), low, high);
  };
  const int axis = random.below(3);
  switch (random.below(11)) {
    case 0: pace[axis] = std::exp(random.uniform(-3, 3)); break;
    case 1: pace[axis] = scaled(pace[axis], 0.01, 100); break;
    case 2: both_ends[axis] = !both_ends[axis]; break;
    case 3: contact_power = scaled(contact_power, 0.5, 16); break;
    case 4: loss_power = scaled(loss_power, 0.2, 8); break;
    case 5: crowd_power = random.uniform(0, 1); break;
    case 6: level_bonus = scaled(level_bonus, 0.05, 4); break;
    case 7: looseness = std::array{0.0, 1e-6, loosest_block}[axis]; break;
    case 8:
      mass_price = std::clamp(mass_price + random.uniform(-0.3, 0.3), 0.0, 1.0);
      thrift = scaled(thrift, 0.5, 40);
      break;
    case 9: heavy_first = random.uniform(0, 1.5) * random.uniform(); break;
    default: {
      double& one = favour[random.below(favour.size())];
      one = scaled(scaled(one, 1e-3, 1e3), 1e-3, 1e3);
    }
  }
}

Recipe Recipe::plain(const Instance& instance) const {
  Recipe recipe(instance);
  recipe.mass_price = mass_price;
  recipe.thrift = thrift;
  return recipe;
}

Goal whole_load(const Instance& instance) {
  Goal goal{instance.room, {}};
  for (const Kind& kind : instance.kinds) goal.counts.push_back(kind.loadable());
  return goal;
}

std::vector<double> appetites(const Instance& instance, const Recipe& recipe, const Goal& goal) {
  constexpr double usual_fill = 0.9;
  const double price = instance.payload < infinity ? recipe.mass_price : 0;
  const auto yield = [&](int i) {
    const Kind& kind = instance.kinds[i];
    const double mass_share = price > 0 && kind.mass > 0 ? kind.mass / instance.payload : 0;
    return kind.value / ((1.001 - price) * kind.volume / instance.room.volume() + price * mass_share);
  };
  std::vector<int> order(instance.kinds.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, std::greater<>(), yield);
  std::vector<double> result = recipe.favour;
  double volume = 0;
  double mass = 0;
  double last_yield_to_fit = 0;
  for (const int i : order) {
    if (last_yield_to_fit > 0)
      result[i] *= std::max(1e-12, std::pow(yield(i) / last_yield_to_fit, recipe.thrift));
    result[i] *= std::pow(instance.kinds[i].mass / instance.kinds[i].volume + 1e-30, recipe.heavy_first);
    volume += goal.counts[i] * instance.kinds[i].volume;
    mass += goal.counts[i] * instance.kinds[i].mass;
    const bool full = volume > usual_fill * instance.room.volume() || mass > instance.payload;
    if (full && last_yield_to_fit == 0) last_yield_to_fit = yield(i);
  }
  return result;
}

}  // namespace trimpack::starts
