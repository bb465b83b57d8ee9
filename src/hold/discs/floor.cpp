#include "hold/discs/floor.hpp"

namespace trimpack::discs {
namespace {

Box disc_at(const Vec2& center, double radius, double height) {
  return {
      {center[0] - radius, center[1] - radius, 0}, {center[0] + radius, center[1] + radius, height}, true};
}

}  // namespace

Floor::Floor(const Instance& instance, const Layout& base, const Vec2& size, std::span<const Tower> to_come)
    : instance(instance) {
  const Box& room = instance.room;
  planes_ = {{{-1, 0, 0}, -room.low[0]},
             {{0, -1, 0}, -room.low[1]},
             {{1, 0, 0}, room.low[0] + size[0]},
             {{0, 1, 0}, room.low[1] + size[1]}};
  for (Cut cut : instance.cuts) {
    cut.offset -= cut.normal[0] * mirrored(instance, 0) + cut.normal[2] * room.low[2];
    cut.normal[0] *= enters_at_min_x(instance.problem) ? -1 : 1;
    planes_.push_back(std::move(cut));
  }
  // A cell takes about one tower, unless that would make far more cells than there are bodies.
  const auto count = static_cast<double>(to_come.size() + 1);
  for (const Tower& tower : to_come) cell_ += (2 * tower.radius + instance.gap) / count;
  const double most_cells = 1000 + 16 * count;
  cell_ =
      std::max({cell_, std::sqrt(size[0] * size[1] / most_cells), std::max(size[0], size[1]) / most_cells});
  for (int k = 0; k < 2; ++k) slots_[k] = 1 + static_cast<int>(size[k] / cell_);
  cells_.resize(static_cast<std::size_t>(slots_[0]) * slots_[1]);
  for (const Box& closed : blocks::closed_volumes(instance)) {
    if (const Box box = on_the_floor(closed); box.high[2] > instance.tolerance) add(Body{box});
  }
  add_base(base);
}

Box Floor::on_the_floor(Box box) const {
  std::tie(box.low[0], box.high[0]) =
      std::minmax({mirrored(instance, box.low[0]), mirrored(instance, box.high[0])});
  box.low[2] -= instance.room.low[2];
  box.high[2] -= instance.room.low[2];
  return box;
}

void Floor::add_base(const Layout& base) {
  for (const Piece& piece : base) {
    Body body{on_the_floor(instance.box_of(piece)), instance.kinds[piece.kind].stop};
    // No tower goes under a piece. So one that is within another's outline adds nothing.
    body.box.low[2] = 0;
    body.box.high[2] = infinity;
    for (int k = 0; k < 2; ++k) {
      body.box.low[k] -= instance.gap / 2;
      body.box.high[k] += instance.gap / 2;
    }
    const auto leaves_it_out = [&](int number) {
      const Body& other = bodies_[number];
      return other.stop != body.stop || other.box.is_round ||
             !other.box.contains(body.box, instance.tolerance);
    };
    if (all_near(body.box, 0, leaves_it_out)) add(body);
  }
}

double Floor::inset(const Cut& plane, const Tower& tower) {
  const Vector& normal = plane.normal;
  return tower.radius * std::sqrt(normal[0] * normal[0] + normal[1] * normal[1]) +
         std::max(normal[2], 0.0) * tower.height;
}

Interval Floor::range_of(const Tower& tower, int axis) const {
  Interval range;
  for (const Cut& plane : planes_) {
    if (plane.normal[axis] == 0 || plane.normal[1 - axis] != 0) continue;
    const double limit = (plane.offset - inset(plane, tower)) / plane.normal[axis];
    range.intersect(plane.normal[axis] > 0 ? Interval{-infinity, limit} : Interval{limit, infinity});
  }
  return range;
}

bool Floor::is_free(const Tower& tower, const Vec2& center) const {
  const auto is_inside = [&](const Cut& plane) {
    return plane.normal[0] * center[0] + plane.normal[1] * center[1] + inset(plane, tower) <=
           plane.offset + instance.tolerance;
  };
  const auto is_clear = [&](int number) {
    const Body& body = bodies_[number];
    const double radius = body.box.radius();
    const auto gap = [&](int k) {
      return std::max({body.box.low[k] + radius - center[k], center[k] + radius - body.box.high[k], 0.0});
    };
    const double least = distance_from(body, tower) + radius - instance.tolerance;
    return gap(0) * gap(0) + gap(1) * gap(1) >= least * least || !is_in_the_way(body, tower);
  };
  const Box disc = disc_at(center, tower.radius, tower.height);
  return all_near(disc, instance.gap / 2, is_clear) && std::ranges::all_of(planes_, is_inside) &&
         (!instance.has_stops() || keeps_stops(tower, disc));
}

bool Floor::keeps_stops(const Tower& tower, const Box& disc) const {
  Box lane = disc;
  lane.low[0] = -infinity;
  lane.high[0] = infinity;
  return all_near(lane, 0, [&](int number) {
    const Body& body = bodies_[number];
    if (body.stop.value_or(tower.stop) == tower.stop ||
        body.box.overlap(disc, 1) <= instance.gap / 2 + instance.tolerance)
      return true;
    return (*body.stop < tower.stop) == (body.box.middle(0) < disc.middle(0));
  });
}

void Floor::add(const Tower& tower) {
  add(Body{disc_at(tower.center, tower.radius + instance.gap / 2, tower.height), tower.stop});
}

void Floor::add(Body body) {
  all_cells(body.box, 0, [&](int cell) {
    cells_[cell].push_back(static_cast<int>(bodies_.size()));
    return true;
  });
  bodies_.push_back(body);
}

void Floor::truncate(std::size_t bodies) {
  for (; bodies_.size() > bodies; bodies_.pop_back()) {
    all_cells(bodies_.back().box, 0, [&](int cell) {
      cells_[cell].pop_back();
      return true;
    });
  }
}

}  // namespace trimpack::discs
