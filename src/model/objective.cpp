#include "model/objective.hpp"

#include <cmath>

#include "kernels/trim_penalty.hpp"
#include "model/axles.hpp"

namespace trimpack {
namespace {

double spread_cost(const Instance& instance, const Tally& tally, int k) {
  const Problem& problem = instance.problem;
  if (instance.is_load()) return instance.extent_weight(k) * tally.extent(k);
  const double xi1 = hold_min(problem, k) - tally.low[k];
  const double xi2 = tally.high[k] - problem.hold.max[k];
  if (problem.model == Model::symmetric) return paper_c1(problem, k) * std::max(xi1, xi2);  // (7)
  return paper_c1(problem, k) * xi1 + paper_c2(problem, k) * xi2;                           // (8)
}

}  // namespace

Tally::Tally() {
  low.fill(infinity);
  high.fill(-infinity);
}

Tally::Tally(const Instance& instance, const Layout& layout) : Tally() {
  for (const Piece& piece : layout) {
    const Pose& pose = instance.pose_of(piece);
    Point from{};
    Point to{};
    for (int k = 0; k < instance.dims; ++k) {
      from[k] = piece.center[k] - pose.size[k] / 2;
      to[k] = piece.center[k] + pose.size[k] / 2;
    }
    add(instance, instance.kinds[piece.kind], pose, 1, from.data(), to.data());
  }
}

void Tally::add(const Instance& instance, const Kind& kind, const Pose& pose, int count, const double* from,
                const double* to) {
  pieces += count;
  mass += count * kind.mass;
  volume += count * kind.volume;
  value += count * kind.value;
  for (int k = 0; k < instance.dims; ++k) {
    const double center = (from[k] + to[k]) / 2 + (k < 3 ? pose.cg_offset[k] : 0);
    low[k] = std::min(low[k], from[k]);
    high[k] = std::max(high[k], to[k]);
    moment[k] += count * kind.mass * center;
    volume_moment[k] += count * kind.volume * center;
  }
  if (instance.problem.hold.axles.empty()) return;
  by_stop.resize(instance.stops);
  Part& part = by_stop[kind.stop];
  part.pieces += count;
  part.mass += count * kind.mass;
  part.moment += count * kind.mass * ((from[0] + to[0]) / 2 + pose.cg_offset[0]);
}

void Tally::shift(int axis, double way) {
  low[axis] += way;
  high[axis] += way;
  moment[axis] += way * mass;
  volume_moment[axis] += way * volume;
  for (Part& part : by_stop) part.moment += axis == 0 ? way * part.mass : 0;
}

double objective(const Instance& instance, const Tally& tally) {
  const Problem& problem = instance.problem;
  double sum = 0;
  for (int k = 0; k < instance.dims && tally.pieces > 0; ++k) {
    sum += spread_cost(instance, tally, k);
    if (const auto target = balance_target(problem, k, tally.mass)) {
      const double offset = (tally.center_of_gravity(k) - *target) * objective_scale(problem);
      sum += problem.balance.weight * offset * offset;
    }
  }
  return sum;
}

double marginal_extent_cost(const Instance& instance, const Tally& tally, int axis) {
  const Problem& problem = instance.problem;
  const auto target = balance_target(problem, axis, tally.mass);
  const bool has_floor = instance.is_load() ? axis == 2 : paper_alpha(problem, axis) == 0;
  if (!target || !has_floor) return instance.extent_weight(axis);
  const double height = tally.center_of_gravity(axis) - tally.low[axis];
  const double offset = std::max(0.0, hold_min(problem, axis) + height - *target);
  const double stiffness = problem.balance.weight * std::pow(objective_scale(problem), 2);
  return instance.extent_weight(axis) + 2 * stiffness * offset * height / tally.extent(axis);
}

Interval balance_window(const Instance& instance, const Tally& tally, int axis) {
  Interval window = balance_window(instance.problem, axis, tally.mass);
  if (axis > 0) return window;
  tally.for_each_leg([&](int /*stop*/, const Tally::Part& aboard) {
    if (aboard.pieces == tally.pieces) return;
    const Interval own = axle_window(instance.problem.hold, aboard.mass);
    const double lead = aboard.mass > 0 ? tally.center_of_gravity(0) - aboard.moment / aboard.mass : 0;
    window.intersect({own.low + lead, own.high + lead});
  });
  return window;
}

std::optional<double> balance_aim(const Instance& instance, const Tally& tally, int axis) {
  const Interval window = balance_window(instance, tally, axis);
  if (window.low > window.high) return (window.low + window.high) / 2;
  if (const auto target = balance_target(instance.problem, axis, tally.mass)) return window.clamp(*target);
  if (window.high < infinity) return (window.low + window.high) / 2;
  return std::nullopt;
}

double window_excess(const Instance& instance, const Tally& tally) {
  double sum = 0;
  for (int k = 0; k < instance.dims && tally.pieces > 0; ++k) {
    const double excess = balance_window(instance, tally, k).distance(tally.center_of_gravity(k));
    if (excess > instance.tolerance) sum += excess / hold_size(instance.problem, k);
  }
  return sum;
}

bool prefers_trim(const Instance& instance, const Tally& tally, int axis) {
  constexpr int fewest_pieces = 30;
  const Problem& problem = instance.problem;
  return instance.is_load() && axis < 2 && tally.pieces >= fewest_pieces && has_masses(problem) &&
         problem.balance.weight > 0 && balance_target(problem, axis, tally.mass) &&
         balance_window(problem, axis, tally.mass).high == infinity;
}

double trim_offset(const Instance& instance, const Tally& tally, int axis) {
  if (!prefers_trim(instance, tally, axis)) return 0;
  const double target = balance_target(instance.problem, axis, tally.mass).value_or(0);
  return std::abs(tally.center_of_gravity(axis) - target) / hold_size(instance.problem, axis);
}

Rank::Rank(const Instance& instance, const Tally& tally) : worth(2) {
  const double along = trim_offset(instance, tally, 0);
  const double across = trim_offset(instance, tally, 1);
  const double penalized = objective(instance, tally) * (1 + kernels::complete_load_penalty(along, across));
  cost = std::round(penalized / resolution) * resolution;
  if (tally.pieces == instance.pieces) return;
  const double share = tally.value / instance.value * (1 - kernels::partial_load_penalty(along, across));
  worth = std::min(1.0, std::round(share / resolution) * resolution);
}

}  // namespace trimpack
