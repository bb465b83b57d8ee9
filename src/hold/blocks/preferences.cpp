#include "hold/blocks/preferences.hpp"

#include <cmath>
#include <numeric>

#include "hold/blocks/catalog.hpp"
#include "search/tuning.hpp"

namespace trimpack::blocks {

double rescaled(double value, double low, double high, kernels::Random& random) {
  return std::clamp(value * std::exp(random.uniform(-0.7, 0.7)), low, high);
}

Preferences::Preferences(const Instance& instance) {
  if (instance.pieces < instance.tuning.blocks.many_per_kind * std::ssize(instance.kinds))
    looseness = loosest_block;
  // Among some hundreds of blocks there is always one that fits on top.
  if (!instance.freedoms.ignore_gravity)
    broad_first = std::clamp(1.2 - usual_block_count(instance) / 200.0, 0.0, 1.0);
  // The floor runs out first, and nothing can be built on an unstackable piece.
  for (const Kind& kind : instance.kinds)
    favour.push_back((kind.floor_only ? 8 : 1) * (kind.stackable ? 1 : 0.5));
  if (instance.is_over_payload()) mass_price = 0.8;
  if (instance.is_over_payload() || instance.volume > instance.tuning.blocks.roomy * instance.room.volume())
    return;
  crowd_power = 0.35;
  const Problem& problem = instance.problem;
  if (problem.balance.weight > 0 && balance_target(problem, 2, instance.mass) == hold_min(problem, 2))
    heavy_first = 0.4;
}

void Preferences::mutate(kernels::Random& random) {
  switch (random.below(broad_first > 0 ? 6 : 5)) {
    case 0: crowd_power = random.uniform(0, 1); break;
    case 1: looseness = std::array{0.0, 1e-6, loosest_block}[random.below(3)]; break;
    case 2:
      mass_price = std::clamp(mass_price + random.uniform(-0.3, 0.3), 0.0, 1.0);
      thrift = rescaled(thrift, 0.5, 40, random);
      break;
    case 3: heavy_first = random.uniform(0, 1.5) * random.uniform(); break;
    case 5: broad_first = rescaled(broad_first, 0.05, 2, random); break;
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

std::vector<double> Preferences::yields(const Instance& instance) const {
  const double price = instance.payload < infinity ? mass_price : 0;
  std::vector<double> yield;
  yield.reserve(instance.kinds.size());
  for (const Kind& kind : instance.kinds) {
    const double mass_share = price > 0 && kind.mass > 0 ? kind.mass / instance.payload : 0;
    yield.push_back(kind.value /
                    ((1.001 - price) * kind.volume / instance.room.volume() + price * mass_share));
  }
  return yield;
}

std::vector<int> best_first(const std::vector<double>& yields) {
  std::vector<int> order(yields.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, std::greater<>(), [&](int i) { return yields[i]; });
  return order;
}

Preferences::Choice Preferences::choose(const Instance& instance, const std::vector<int>& counts) const {
  const std::vector<double> yield = yields(instance);
  const std::vector<int> order = best_first(yield);
  Choice choice{std::vector<double>(order.size(), 1)};
  double last_yield_to_fit = 0;
  for (const int i : order) {
    if (last_yield_to_fit > 0) {
      choice.urgency[i] = std::max(1e-12, std::pow(yield[i] / last_yield_to_fit, thrift));
      continue;
    }
    const Kind& kind = instance.kinds[i];
    if (counts[i] == 0) continue;
    const double payload_left = instance.payload - choice.mass;
    const double taken = counts[i] * kind.mass > payload_left ? payload_left / kind.mass : counts[i];
    choice.volume += taken * kind.volume;
    choice.mass += taken * kind.mass;
    choice.is_over_payload = taken < counts[i];
    if (choice.is_over_payload || choice.volume > instance.tuning.blocks.usual_fill * instance.room.volume())
      last_yield_to_fit = yield[i];
  }
  return choice;
}

std::vector<double> Preferences::priorities(const Instance& instance, const std::vector<int>& counts) const {
  std::vector<double> result = choose(instance, counts).urgency;
  for (std::size_t i = 0; i < result.size(); ++i) {
    const Kind& kind = instance.kinds[i];
    result[i] *= favour[i] * (heavy_first > 0 ? std::pow(kind.mass / kind.volume + 1e-30, heavy_first) : 1);
  }
  return result;
}

}  // namespace trimpack::blocks
