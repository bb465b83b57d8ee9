#include "starts/bearing.hpp"

#include <cmath>
#include <ranges>
#include <span>

#include "model/units.hpp"

namespace trimpack::starts {
namespace {

constexpr double rounding = 1 + 1e-11;

/// Mass per unit of length, where the brick has pieces.
double line_load(const Instance& instance, const Brick& brick) {
  return instance.kinds[brick.kind].mass * brick.count[1] * brick.count[2] / (brick.pitch(0) - instance.gap);
}

}  // namespace

void Bearing::rest(const Instance& instance, const std::vector<int>& near, double mass,
                   Addition& addition) const {
  const Box& box = addition.columns.back().box;
  const int index = static_cast<int>(columns_.size() + addition.columns.size()) - 1;
  const std::size_t first = addition.shares.size();
  double contact = 0;
  for (const int other : near) {
    const Column& column = columns_[other];
    const double along = box.overlap(column.box, 0);
    const double across = box.overlap(column.box, 1);
    if (std::min(along, across) <= instance.tolerance) continue;
    // Sliding in under a piece would shift loads that are already accounted for.
    const bool is_above = column.box.low[2] > box.low[2];
    addition.allowed = addition.allowed && column.stackable && !is_above;
    if (is_above) continue;
    addition.shares.push_back({index, other, along * across});
    contact += along * across;
  }
  for (Share& share : std::span(addition.shares).subspan(first)) {
    share.share /= contact;
    addition.extra_load[share.onto] += mass * share.share;
  }
}

Bearing::Addition Bearing::weigh(const Instance& instance, const Brick& brick) const {
  const Kind& kind = instance.kinds[brick.kind];
  const Vec3 size{brick.pitch(0) - instance.gap, brick.pitch(1) - instance.gap, brick.box.size(2)};
  const double mass = brick.count[2] * kind.mass;
  double spare = kind.top_load * rounding - (mass - kind.mass);
  if (brick.box.low[2] <= instance.room.low[2] + instance.tolerance) {
    const double area = size[0] * size[1] * std::pow(si_factor(instance.problem.units.length), 2);
    spare = std::min(spare, instance.problem.hold.max_floor_load.value_or(infinity) * area * rounding - mass);
  }
  Addition addition{spare >= 0, {}, {}, std::vector<double>(columns_.size())};
  std::vector<int> near;
  for (int i = 0; i < std::ssize(columns_); ++i) {
    if (columns_[i].box.depth(brick.box) >= -instance.tolerance) near.push_back(i);
  }
  for (int x = 0; x < brick.count[0]; ++x) {
    for (int y = 0; y < brick.count[1]; ++y) {
      const Vec3 low{brick.box.low[0] + x * brick.pitch(0), brick.box.low[1] + y * brick.pitch(1),
                     brick.box.low[2]};
      addition.columns.push_back({Box::at(low, size), spare, kind.stackable});
      rest(instance, near, mass, addition);
    }
  }
  for (const Share& share : std::views::reverse(shares_)) {
    addition.extra_load[share.onto] += addition.extra_load[share.from] * share.share;
  }
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    addition.allowed = addition.allowed && addition.extra_load[i] <= std::max(columns_[i].spare, 0.0);
  }
  return addition;
}

bool Bearing::can_carry(const Instance& instance, const Brick& brick) const {
  return weigh(instance, brick).allowed;
}

void Bearing::add(const Instance& instance, const Brick& brick) {
  const Addition addition = weigh(instance, brick);
  for (std::size_t i = 0; i < columns_.size(); ++i) columns_[i].spare -= addition.extra_load[i];
  columns_.insert(columns_.end(), addition.columns.begin(), addition.columns.end());
  shares_.insert(shares_.end(), addition.shares.begin(), addition.shares.end());
}

bool keeps_mass_profile(const Instance& instance, const std::vector<Brick>& placed, const Block& block,
                        const Vec3& low) {
  const Hold& hold = instance.problem.hold;
  const auto for_each_brick = [&](const auto& visit) {
    for (const Brick& brick : placed) visit(brick);
    for (const Brick& brick : block.bricks) visit(brick.moved(low));
  };
  const auto reaches = [&](double from, double to) { return from < low[0] + block.size[0] && to > low[0]; };
  for (const Zone& zone : hold.zones) {
    if (!reaches(zone.from, zone.to)) continue;
    double mass = 0;
    for_each_brick([&](const Brick& brick) {
      const double inside = brick.covered(0, zone.from, zone.to, instance.gap);
      if (inside > instance.tolerance) mass += inside * line_load(instance, brick);
    });
    if (mass > zone.max_mass * rounding) return false;
  }
  if (!hold.max_running_load) return true;
  std::vector<std::pair<double, double>> changes;
  for_each_brick([&](const Brick& brick) {
    if (!reaches(brick.box.low[0], brick.box.high[0])) return;
    changes.emplace_back(brick.box.low[0] + instance.tolerance, line_load(instance, brick));
    changes.emplace_back(brick.box.high[0] - instance.gap - instance.tolerance, -line_load(instance, brick));
  });
  std::ranges::sort(changes);
  const double limit = *hold.max_running_load * si_factor(instance.problem.units.length) * rounding;
  double load = 0;
  return std::ranges::all_of(changes, [&](const auto& change) { return (load += change.second) <= limit; });
}

}  // namespace trimpack::starts
