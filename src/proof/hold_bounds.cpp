#include "proof/hold_bounds.hpp"

#include <cmath>

#include "proof/balance.hpp"
#include "proof/cheapest_box.hpp"
#include "proof/reach.hpp"
#include "proof/scales.hpp"

namespace trimpack {
namespace {

/// The part of a paper model's objective on one axis that does not grow with the extent, at its least.
double paper_constant(const Instance& instance, int k) {
  const Problem& problem = instance.problem;
  const double c1 = paper_c1(problem, k);
  const double c2 = paper_c2(problem, k);
  if (problem.model == Model::symmetric || paper_alpha(problem, k) == 0 || c1 == c2) {
    return -instance.extent_weight(k) * hold_size(problem, k);
  }
  // Unequal weights drag the load sideways until the balance term holds it.
  const double drag = c2 - c1;
  return c1 * hold_min(problem, k) - c2 * problem.hold.max[k] +
         drag * balance_target(problem, k, 0).value_or(0) - drag * drag / (4 * problem.balance.weight);
}

/// The knapsack bound for one resource. It takes whole pieces where all use as much of it.
template <class Use>
double knapsack_bound(const Instance& instance, double capacity, Use use) {
  struct Lot {
    double use;
    const Kind* kind;
  };
  std::vector<Lot> lots;
  for (const Kind& kind : instance.kinds) {
    if (kind.loadable() > 0) lots.push_back({use(kind), &kind});
  }
  std::ranges::sort(lots, {}, [](const Lot& lot) { return lot.use / lot.kind->value; });
  const bool alike = std::ranges::all_of(lots, [&](const Lot& lot) { return lot.use == lots[0].use; });
  double value = 0;
  for (const Lot& lot : lots) {
    const double room_for = lot.use > 0 ? std::max(capacity, 0.0) / lot.use : infinity;
    const double taken = std::min<double>(lot.kind->count, alike ? std::floor(room_for) : room_for);
    value += taken * lot.kind->value;
    capacity -= taken * lot.use;
  }
  return value;
}

}  // namespace

Point ideal_extents(int dims, double volume, const Point& weight, const Point& least, const Point& most) {
  // At the optimum, every extent that is not at a limit costs the same. Bisect on the logarithm of that cost.
  Point extents{};
  const auto volume_at = [&](double log_cost) {
    const double cost = std::exp(log_cost);
    double product = 1;
    for (int k = 0; k < dims; ++k) {
      product *= extents[k] = Interval{least[k], most[k]}.clamp(weight[k] > 0 ? cost / weight[k] : infinity);
    }
    return product;
  };
  Interval range{-100, 100};
  for (int halving = 0; halving < 60; ++halving) {
    const double middle = (range.low + range.high) / 2;
    (volume_at(middle) < volume ? range.low : range.high) = middle;
  }
  volume_at(range.low);
  return extents;
}

Point least_extents(const Instance& instance, std::span<const int> counts) {
  Point least{};
  for (std::size_t i = 0; i < counts.size(); ++i) {
    for (int k = 0; k < instance.dims && counts[i] > 0; ++k) {
      const auto edge = [k](const Pose& pose) { return pose.size[k]; };
      least[k] = std::max(least[k], edge(std::ranges::min(instance.kinds[i].poses, {}, edge)));
    }
  }
  return least;
}

double volume_bound(const Instance& instance, std::span<const int> counts) {
  double volume = 0;
  for (std::size_t i = 0; i < counts.size(); ++i) volume += counts[i] * instance.kinds[i].volume;
  if (volume == 0) return 0;
  Point weight{};
  Point most{};
  for (int k = 0; k < instance.dims; ++k) {
    weight[k] = instance.extent_weight(k);
    most[k] = instance.is_load() ? instance.room.size(k) : infinity;
  }
  const Point extents = ideal_extents(instance.dims, volume, weight, least_extents(instance, counts), most);
  double bound = 0;
  for (int k = 0; k < instance.dims; ++k) {
    if (weight[k] > 0) bound += weight[k] * extents[k];
    if (!instance.is_load()) bound += paper_constant(instance, k);
    bound += proof::balance_bound(instance, counts, k);
  }
  return bound;
}

double objective_bound(const Instance& instance, std::span<const int> counts) {
  const double plain = volume_bound(instance, counts);
  if (!instance.is_load() || std::ranges::all_of(counts, std::logical_not<>())) return plain;
  return std::max(plain, proof::cheapest_box(instance, counts) + proof::balance_bound(instance, counts, 0) +
                             proof::balance_bound(instance, counts, 1));
}

double value_bound(const Instance& instance) {
  if (!instance.is_load() || instance.pieces == 0) return instance.value;
  std::vector<int> counts;
  std::ranges::transform(instance.kinds, std::back_inserter(counts), &Kind::loadable);
  const Vec3 room = proof::reachable_room(instance, counts);
  const proof::ScaledCargo scaled(instance, counts, room);
  constexpr double leeway = 1 + 10 * proof::slack;
  return std::min(
      {knapsack_bound(instance, leeway * Box{{}, room}.volume(),
                      [&](const Kind& kind) { return proof::volume_with_gap(instance, kind); }),
       knapsack_bound(instance, leeway, [&](const Kind& kind) { return scaled.share_of(kind); }),
       knapsack_bound(instance, leeway * instance.payload, [](const Kind& kind) { return kind.mass; })});
}

}  // namespace trimpack
