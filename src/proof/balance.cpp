#include "proof/balance.hpp"

#include <cmath>

#include "proof/reach.hpp"

namespace trimpack::proof {
namespace {

/// All the pieces of one kind.
struct Lot {
  double density = 0;
  double volume = 0;
  double half_height = infinity;
};

}  // namespace

double balance_bound(const Instance& instance, std::span<const int> counts, int axis) {
  const Problem& problem = instance.problem;
  if (!instance.is_load() && paper_alpha(problem, axis) != 0) return 0;
  double mass = 0;
  double inset = 0;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    if (counts[i] == 0) continue;
    double nearest = infinity;
    for (const Pose& pose : instance.kinds[i].poses)
      nearest = std::min(nearest, pose.size[axis] / 2 - (axis < 3 ? std::abs(pose.cg_offset[axis]) : 0));
    mass += counts[i] * instance.kinds[i].mass;
    inset += counts[i] * instance.kinds[i].mass * nearest;
  }
  const auto target = balance_target(problem, axis, mass);
  if (!target || mass == 0) return 0;
  const Interval reach{hold_min(problem, axis) + inset / mass,
                       instance.is_load() ? problem.hold.max[axis] - inset / mass : infinity};
  return problem.balance.weight * std::pow(reach.distance(*target) * objective_scale(problem), 2);
}

HeightCost::HeightCost(const Instance& instance, std::span<const int> counts)
    : least_(balance_bound(instance, counts, 2)), splits_(1) {
  std::vector<Lot> lots;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    if (counts[i] == 0) continue;
    const Kind& kind = instance.kinds[i];
    const double volume = volume_with_gap(instance, kind);
    Lot& lot = lots.emplace_back(Lot{kind.mass / volume, counts[i] * volume});
    double offset = infinity;
    for (const Pose& pose : kind.poses) {
      lot.half_height = std::min(lot.half_height, pose.size[2] / 2);
      offset = std::min(offset, pose.cg_offset[2]);
    }
    mass_ += counts[i] * kind.mass;
    splits_[0].as_pieces += counts[i] * kind.mass * offset;
  }
  const Problem& problem = instance.problem;
  const auto target = balance_target(problem, 2, mass_);
  if (!target || mass_ == 0) return;
  stiffness_ = problem.balance.weight * std::pow(objective_scale(problem), 2);
  target_ = *target - instance.room.low[2];

  std::ranges::sort(lots, std::greater<>(), &Lot::density);
  double volume = 0;
  double on_floor = 0;
  double area = 0;
  for (std::size_t n = 0; n < lots.size(); ++n) {
    const double step = lots[n].density - (n + 1 < lots.size() ? lots[n + 1].density : 0);
    volume += lots[n].volume;
    on_floor += lots[n].volume * lots[n].half_height;
    area = std::max(area, volume * volume / 2 / on_floor);
    splits_.back().area = area;
    splits_.back().as_liquid = step * volume * volume / 2;
    splits_.push_back({infinity, splits_.back().as_pieces + step * on_floor, 0});
  }
  for (std::size_t n = lots.size(); n > 0; --n) splits_[n - 1].as_liquid += splits_[n].as_liquid;
}

double HeightCost::at_moment(double moment) const {
  if (stiffness_ == 0) return least_;
  const double excess = std::max(moment / mass_ - target_, 0.0);
  return std::max(stiffness_ * excess * excess, least_);
}

double HeightCost::on_area(double area) const {
  if (stiffness_ == 0) return least_;
  const Split& split = *std::ranges::lower_bound(splits_, area, {}, &Split::area);
  return at_moment(split.as_pieces + split.as_liquid / area);
}

}  // namespace trimpack::proof
