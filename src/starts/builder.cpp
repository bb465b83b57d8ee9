#include "starts/builder.hpp"

#include "starts/site.hpp"

namespace trimpack::starts {
namespace {

bool ends_at(const Brick& brick, double height, double tolerance) {
  return std::abs(brick.box.high[2] - height) <= tolerance;
}

}  // namespace

Builder::Builder(const Instance& instance, const Catalog& catalog, Recipe recipe, Goal goal)
    : instance_(&instance),
      catalog_(&catalog),
      recipe_(std::move(recipe)),
      goal_(std::move(goal)),
      menu_(instance, catalog, recipe_, goal_) {
  if (instance.gravity()) recipe_.both_ends[2] = false;
  set_frame(goal_.frame);
}

void Builder::set_frame(const Box& frame) {
  frame_ = goal_.frame = frame;
  frame_.high[0] += instance_->gap;
  frame_.high[1] += instance_->gap;
}

bool Builder::survey(const Stowage& load, Space& space) const {
  const double tolerance = instance_->tolerance;
  const Box& box = space.box;
  space.footing = box;
  if (instance_->gravity() && box.low[2] > instance_->room.low[2] + tolerance) {
    Box tops = Box::nothing();
    for (const Brick& brick : load.bricks) {
      if (ends_at(brick, box.low[2], tolerance) && brick.box.overlap(box, 0) > tolerance &&
          brick.box.overlap(box, 1) > tolerance && instance_->kinds[brick.kind].stackable) {
        tops.include(brick.box);
      }
    }
    for (int k = 0; k < 2; ++k) {
      space.footing.low[k] = std::max(box.low[k], tops.low[k]);
      space.footing.high[k] = std::min(box.high[k], tops.high[k]);
      if (!(space.footing.size(k) >= instance_->support * catalog_->smallest[k] - tolerance)) return false;
    }
  }
  space.distance = 0;
  for (int k = 0; k < 3; ++k) {
    const double from_low = space.footing.low[k] - frame_.low[k];
    const double from_high = frame_.high[k] - space.footing.high[k];
    space.at_high_end[k] = recipe_.both_ends[k] && from_high < from_low - tolerance;
    space.distance += recipe_.pace[k] * (space.at_high_end[k] ? from_high : from_low);
  }
  return true;
}

void Builder::carve(Stowage& load, const Box& taken) const {
  const double tolerance = instance_->tolerance;
  // A remnant on one side of the box can only lie inside a space that touches the box on that side.
  thread_local std::array<std::vector<Box>, 6> remnants;
  thread_local std::array<std::vector<Box>, 6> neighbours;
  for (int side = 0; side < 6; ++side) {
    remnants[side].clear();
    neighbours[side].clear();
  }
  std::vector<Space>& spaces = load.spaces;
  load.work += 1000 + 10 * std::ssize(spaces) + 10 * std::ssize(load.bricks);
  for (std::size_t i = spaces.size(); i-- > 0;) {
    const Box box = spaces[i].box;
    const double depth = box.depth(taken);
    if (depth < -tolerance) continue;
    if (depth <= tolerance) {
      for (int k = 0; k < 3; ++k) {
        if (box.high[k] <= taken.low[k] + tolerance) neighbours[k].push_back(box);
        if (box.low[k] >= taken.high[k] - tolerance) neighbours[3 + k].push_back(box);
      }
      if (instance_->gravity() && box.low[2] >= taken.high[2] - tolerance) survey(load, spaces[i]);
      continue;
    }
    for (int k = 0; k < 3; ++k) {
      const double shortest = catalog_->smallest[k] - tolerance;
      if (taken.low[k] - box.low[k] >= shortest) remnants[k].emplace_back(box).high[k] = taken.low[k];
      if (box.high[k] - taken.high[k] >= shortest) remnants[3 + k].emplace_back(box).low[k] = taken.high[k];
    }
    spaces[i] = spaces.back();
    spaces.pop_back();
  }
  for (int side = 0; side < 6; ++side) {
    std::ranges::sort(remnants[side], std::greater<>(), [](const Box& box) { return box.volume(); });
    for (const Box& box : remnants[side]) {
      if (std::ranges::any_of(neighbours[side],
                              [&](const Box& other) { return other.contains(box, tolerance); }))
        continue;
      neighbours[side].push_back(box);
      if (Space space{box, box}; survey(load, space)) spaces.push_back(space);
    }
  }
}

void Builder::record(Stowage& load, const Brick& brick) const {
  const Kind& kind = instance_->kinds[brick.kind];
  if (instance_->limits_bearing) load.bearing.add(*instance_, brick);
  load.bricks.push_back(brick);
  int& left = load.left[brick.kind];
  menu_.deplete(load.stock, brick.kind, left, left - brick.pieces());
  left -= brick.pieces();
  const Vec3 high{brick.box.high[0] - instance_->gap, brick.box.high[1] - instance_->gap, brick.box.high[2]};
  load.tally.add(*instance_, kind, kind.poses[brick.pose], brick.pieces(), brick.box.low.data(), high.data());
}

void Builder::block_off(Stowage& load, Box obstacle) const {
  // Pieces keep no clearance from an obstacle, so theirs may reach into it.
  for (int k = 0; k < 2; ++k) obstacle.low[k] += std::min(instance_->gap, obstacle.size(k) / 2);
  carve(load, obstacle);
}

Stowage Builder::begin() const {
  Stowage load;
  load.left = goal_.counts;
  load.stock = menu_.full_stock();
  if (Space all{frame_, frame_}; survey(load, all)) load.spaces.push_back(all);
  if (!instance_->has_obstacles) return load;
  for (const Box& obstacle : instance_->keep_out) block_off(load, obstacle);
  Layout fixed = instance_->fixed_layout();
  std::ranges::sort(fixed, {}, [&](const Piece& piece) { return instance_->box_of(piece).low[2]; });
  for (const Piece& piece : fixed) {
    const Brick brick = brick_of(*instance_, piece);
    record(load, brick);
    carve(load, brick.box);
    if (const auto& door = instance_->problem.hold.door) {
      Box behind = instance_->box_of(piece);
      Box under = behind;
      (door->at_min_x ? behind.high[0] : behind.low[0]) =
          door->at_min_x ? frame_.high[0] : instance_->room.low[0];
      under.low[2] = instance_->room.low[2];
      block_off(load, behind);
      block_off(load, under);
    }
  }
  return load;
}

void Builder::restore(Stowage& load, std::vector<Brick> bricks) const {
  const double tolerance = instance_->tolerance;
  if (instance_->gravity() || instance_->limits_bearing) {
    std::ranges::stable_sort(bricks, {}, [](const Brick& brick) { return brick.box.low[2]; });
  }
  std::vector<const Brick*> tops;
  for (const Brick& brick : bricks) {
    if (brick.pieces() > load.left[brick.kind] || !frame_.contains(brick.box, tolerance)) continue;
    if (instance_->gravity() && brick.box.low[2] > instance_->room.low[2] + tolerance) {
      tops.clear();
      for (const Brick& below : load.bricks) {
        if (ends_at(below, brick.box.low[2], tolerance)) tops.push_back(&below);
      }
      if (!is_supported(*instance_, brick, tops)) continue;
    }
    if (instance_->limits_bearing && !load.bearing.can_carry(*instance_, brick)) continue;
    record(load, brick);
    carve(load, brick.box);
  }
}

void Builder::find_moves(Stowage& load, std::size_t most, const Noise& noise,
                         std::vector<Move>& moves) const {
  const double tolerance = instance_->tolerance;
  std::vector<Space>& spaces = load.spaces;
  moves.clear();
  if (std::ranges::all_of(load.stock, [](std::uint64_t word) { return word == 0; })) return;
  while (!spaces.empty()) {
    Space* next = spaces.data();
    for (Space& space : spaces) {
      if (space.distance > next->distance + tolerance) continue;
      if (space.distance < next->distance - tolerance || space.box.volume() > next->box.volume())
        next = &space;
    }
    load.work += 200 + 2 * std::ssize(spaces) + 2 * std::ssize(load.stock);
    load.work += rank_moves({*instance_, *catalog_, recipe_, menu_, frame_, load, *next}, most, noise, moves);
    if (!moves.empty()) return;
    *next = spaces.back();
    spaces.pop_back();
  }
}

void Builder::apply(Stowage& load, const Move& move) const {
  for (const Brick& brick : move.block->bricks) record(load, brick.moved(move.low));
  carve(load, Box::at(move.low, move.block->size));
}

void Builder::finish(Stowage& load, const Noise& noise, const Stop& stop) const {
  constexpr int moves_between_looks_at_the_clock = 32;
  thread_local std::vector<Move> moves;
  for (int done = 1; done % moves_between_looks_at_the_clock != 0 || !stop(); ++done) {
    find_moves(load, 1, noise, moves);
    if (moves.empty()) return;
    apply(load, moves[0]);
  }
}

Layout to_layout(const Instance& instance, const std::vector<Brick>& bricks) {
  Layout layout;
  for (const Brick& brick : bricks) {
    const Point& size = instance.kinds[brick.kind].poses[brick.pose].size;
    for (int n = 0; n < brick.pieces(); ++n) {
      Piece piece{brick.kind, brick.pose, {}};
      for (int k = 0, rest = n; k < 3; rest /= brick.count[k++]) {
        piece.center[k] = brick.box.low[k] + (rest % brick.count[k]) * brick.pitch(k) + size[k] / 2;
      }
      layout.push_back(piece);
    }
  }
  return layout;
}

}  // namespace trimpack::starts
