#include "hold/blocks/grid.hpp"

#include <cmath>

#include "kernels/load/load.hpp"

namespace trimpack::blocks {
namespace {

using kernels::whole_number_slack;

bool is_whole(double count) { return std::abs(count - std::round(count)) <= whole_number_slack; }

/// The power of ten of which a total is just under half of `unlimited`, which leaves room for rounding up.
double decimal_unit(double total) {
  return total > 0 ? std::pow(10.0, std::ceil(std::log10(2 * total / kernels::unlimited))) : 1;
}

}  // namespace

Box padded(const Instance& instance, Box box) {
  box.high[0] += instance.gap;
  box.high[1] += instance.gap;
  return box;
}

std::vector<Box> closed_volumes(const Instance& instance) {
  std::vector<Box> obstacles = instance.keep_out;
  const Box room = padded(instance, instance.room);
  for (const Piece& piece : instance.needs_order() ? instance.fixed_layout() : Layout{}) {
    Box behind = instance.box_of(piece).bounds();
    Box under = behind;
    const bool reversed = enters_at_min_x(instance.problem);
    (reversed ? behind.high[0] : behind.low[0]) = reversed ? room.high[0] : room.low[0];
    under.low[2] = room.low[2];
    if (is_aboard(instance.item_of(instance.kinds[piece.kind]))) obstacles.push_back(behind);
    obstacles.push_back(under);
  }
  return obstacles;
}

std::vector<Box> as_obstacles(const Instance& instance, std::vector<Box> closed) {
  // Pieces keep no clearance from an obstacle, so theirs may reach into it.
  for (Box& box : closed) {
    for (int k = 0; k < 2; ++k) box.low[k] += std::min(instance.gap, box.size(k) / 2);
  }
  return closed;
}

Grid::Grid(const Instance& instance) : instance_(instance), origin_(instance.room.low) {
  const Vec3 room = padded(instance, instance.room).size();
  const double finest = std::max(std::ranges::max(room), instance.tolerance) / kernels::most_cells;
  bool exact = instance.quantum >= finest;
  cell_ = exact ? std::ldexp(instance.quantum, -std::ilogb(instance.quantum / finest)) : finest;
  for (int k = 0; k < 3; ++k) room_[k] = cells(room[k]);

  std::vector<Box> pinned = obstacles_of(instance);
  for (const Piece& piece : instance.fixed_layout()) pinned.push_back(instance.box_of(piece));
  for (const Box& box : pinned) {
    for (int k = 0; k < 3; ++k)
      exact = exact && is_whole((box.low[k] - origin_[k]) / cell_) &&
              is_whole((box.high[k] - origin_[k]) / cell_);
  }
  // Each piece of a row is short by less than a cell.
  drift_ = exact ? 0 : 2 + std::min(instance.pieces, 1000);

  masses_.unit = decimal_unit(std::min(instance.mass, instance.payload));
  value_unit_ = 2 * instance.value / kernels::unlimited;
}

int Grid::cells(double length) const {
  return static_cast<int>(std::clamp<double>(length / cell_ + whole_number_slack, 0, kernels::most_cells));
}

int Grid::coordinate(double position, int axis) const {
  return std::min(cells(position - origin_[axis]), room_[axis]);
}

float Grid::place(double position, int axis) const {
  return static_cast<float>(
      std::clamp<double>((position - origin_[axis]) / cell_, -kernels::nowhere_near, kernels::nowhere_near));
}

kernels::Cuboid Grid::cuboid(const Box& box) const {
  kernels::Cuboid cuboid;
  for (int k = 0; k < 3; ++k) {
    cuboid.low[k] = coordinate(box.low[k], k);
    cuboid.high[k] = coordinate(box.high[k], k);
  }
  return cuboid;
}

kernels::Cuboid Grid::frame(const Box& box) const {
  const Vec3 size = padded(instance_, box).size();
  kernels::Cuboid frame;
  for (int k = 0; k < 3; ++k) {
    const int length = std::min(cells(size[k]), room_[k]);
    frame.low[k] = std::min(coordinate(box.low[k], k), room_[k] - length);
    frame.high[k] = frame.low[k] + length;
  }
  return frame;
}

int Grid::value(double amount) const { return static_cast<int>(std::ceil(amount / value_unit_)); }

kernels::Shape Grid::shape(int kind, int pose) const {
  const Kind& pieces = instance_.kinds[kind];
  const Pose& turned = pieces.poses[pose];
  kernels::Shape shape{kind, pose};
  const Box box = padded(instance_, Box::at({}, to_vec3(turned.size)));
  for (int k = 0; k < 3; ++k) {
    int& pitch = shape.pitch[k] = cells(box.high[k]);
    // Rounding must not let one more into a row than there is room for.
    const double row = (padded(instance_, instance_.room).size(k) + instance_.tolerance) / box.high[k];
    if (const int row_on_grid = room_[k] / pitch; row_on_grid > row) ++pitch;
    if (k < 2)
      shape.center[k] =
          std::min(cells(turned.size[k] / 2 + turned.cg_offset[k]), pitch - cells(instance_.gap));
  }
  if (!pieces.fixed.empty()) {
    const kernels::Cuboid pinned = cuboid(
        padded(instance_, instance_.box_of({kind, 0, {pieces.fixed[0], pieces.fixed[1], pieces.fixed[2]}})));
    for (int k = 0; k < 3; ++k) shape.pitch[k] = pinned.size(k);
  }
  shape.mass = mass(pieces.mass);
  return shape;
}

kernels::Plane Grid::plane(const Cut& cut) const {
  const double scale =
      (1 << 30) / std::max({std::abs(cut.normal[0]), std::abs(cut.normal[1]), std::abs(cut.normal[2])});
  kernels::Plane plane;
  double offset = cut.offset * scale / cell_;
  for (int k = 0; k < 3; ++k) {
    const double slope = cut.normal[k] * scale;
    plane.normal[k] = static_cast<int>(std::lround(slope));
    // The normal's rounding is made up for at the middle of the hold, and forgiven everywhere else.
    const double error = plane.normal[k] - slope;
    offset +=
        (error + std::abs(error)) * room_[k] / 2 - slope * origin_[k] / cell_ - std::abs(slope) * drift_;
  }
  constexpr double far = 0x1p61;
  plane.offset = static_cast<std::int64_t>(std::clamp(offset + whole_number_slack * scale, -far, far));
  return plane;
}

kernels::MassZone Grid::zone(const Zone& limit) const {
  const bool ends_on_grid = is_whole((limit.to - origin_[0]) / cell_);
  return {coordinate(limit.from - drift_ * cell_, 0),
          coordinate(limit.to + (drift_ + (ends_on_grid ? 0 : 1)) * cell_, 0)};
}

Allowance Grid::allowance() const {
  Allowance whole{mass_limit(instance_.payload)};
  for (const Zone& limit : instance_.problem.hold.zones) whole.zones.push_back(mass_limit(limit.max_mass));
  return whole;
}

OwnedTables Grid::tables() const {
  const Hold& hold = instance_.problem.hold;
  OwnedTables tables;
  tables.scalars = {.room = room_, .gap = cells(instance_.gap)};
  for (int kind = 0; kind < std::ssize(instance_.kinds); ++kind) {
    for (int pose = 0; pose < std::ssize(instance_.kinds[kind].poses); ++pose)
      tables.shapes.push_back(shape(kind, pose));
  }
  kernels::Rules::for_each_in_force(instance_, [&]<class Rule> {
    Rule::describe_problem(instance_, tables.scalars);
    Rule::describe_shapes(instance_, masses_, tables.shapes);
  });
  for (const Box& obstacle : obstacles_of(instance_)) {
    kernels::Cuboid box = cuboid(obstacle);
    const auto is_inside = [&](int k) { return box.high[k] > 0 && box.low[k] < room_[k]; };
    if (is_inside(0) && is_inside(1) && is_inside(2)) tables.obstacles.push_back(box);
  }
  for (const Cut& cut : instance_.cuts) tables.contour.push_back(plane(cut));
  for (const Zone& limit : hold.zones) tables.zones.push_back(zone(limit));
  return tables;
}

}  // namespace trimpack::blocks
