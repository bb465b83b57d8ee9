#include "proof/hold_bounds.hpp"

#include <cmath>
#include <numeric>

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

/// The balance term that remains even if every piece lies against the hard wall nearest to the target.
double balance_bound(const Instance& instance, const std::vector<int>& counts, int k) {
  const Problem& problem = instance.problem;
  if (!instance.is_load() && paper_alpha(problem, k) != 0) return 0;
  double mass = 0;
  double inset = 0;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    double nearest = infinity;
    for (const Pose& pose : instance.kinds[i].poses) {
      nearest = std::min(nearest, pose.size[k] / 2 - (k < 3 ? std::abs(pose.cg_offset[k]) : 0));
    }
    if (counts[i] == 0) continue;
    mass += counts[i] * instance.kinds[i].mass;
    inset += counts[i] * instance.kinds[i].mass * nearest;
  }
  const auto target = balance_target(problem, k, mass);
  if (!target || mass == 0) return 0;
  const Interval reach{hold_min(problem, k) + inset / mass,
                       instance.is_load() ? problem.hold.max[k] - inset / mass : infinity};
  return problem.balance.weight * std::pow(reach.distance(*target) * objective_scale(problem), 2);
}

/// The knapsack bound for one resource. It takes whole pieces where all are alike in it and in value.
template <class Use>
double knapsack_bound(const Instance& instance, double capacity, Use use) {
  std::vector<const Kind*> kinds;
  for (const Kind& kind : instance.kinds) {
    if (kind.loadable() > 0) kinds.push_back(&kind);
  }
  std::ranges::sort(kinds, {}, [&](const Kind* kind) { return use(*kind) / kind->value; });
  const bool alike =
      std::ranges::all_of(kinds, [&](const Kind* kind) { return use(*kind) == use(*kinds[0]); });
  double value = 0;
  for (const Kind* kind : kinds) {
    const double room_for = use(*kind) > 0 ? std::max(capacity, 0.0) / use(*kind) : infinity;
    const double taken = std::min<double>(kind->count, alike ? std::floor(room_for + 1e-6) : room_for);
    value += taken * kind->value;
    capacity -= taken * use(*kind);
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

Point least_extents(const Instance& instance, const std::vector<int>& counts) {
  Point least{};
  for (std::size_t i = 0; i < counts.size(); ++i) {
    for (int k = 0; k < instance.dims && counts[i] > 0; ++k) {
      const auto edge = [k](const Pose& pose) { return pose.size[k]; };
      least[k] = std::max(least[k], edge(std::ranges::min(instance.kinds[i].poses, {}, edge)));
    }
  }
  return least;
}

double objective_bound(const Instance& instance, const std::vector<int>& counts) {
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
    bound += balance_bound(instance, counts, k);
  }
  return bound;
}

double value_bound(const Instance& instance) {
  if (!instance.is_load()) return instance.value;
  return std::min(
      knapsack_bound(instance, instance.room.volume(), [](const Kind& kind) { return kind.volume; }),
      knapsack_bound(instance, instance.payload, [](const Kind& kind) { return kind.mass; }));
}

}  // namespace trimpack
