#include "starts/catalog.hpp"

#include <bit>
#include <bitset>
#include <cmath>
#include <set>
#include <unordered_set>

#include "kernels/random.hpp"

namespace trimpack::starts {
namespace {

/// More blocks slow every move down, and no longer add much.
constexpr std::size_t block_budget = 10'000;
constexpr std::size_t pairing_budget = 4'000'000;

class BlockMaker {
 public:
  BlockMaker(const Instance& instance, const Vec3& room) : instance_(instance), room_(room) {}

  std::vector<Block> make() && {
    std::size_t poses = 0;
    for (const Kind& kind : instance_.kinds) poses += kind.count > 1 ? kind.poses.size() : 0;
    const std::size_t allowance =
        std::max<std::size_t>(4, 2 * block_budget / std::max<std::size_t>(poses, 1));
    // Bearing limits and clearances are followed for single grids only.
    const bool combine = !instance_.limits_bearing && instance_.gap == 0;
    for (int kind = 0; kind < std::ssize(instance_.kinds); ++kind) {
      if (!instance_.kinds[kind].fixed.empty()) continue;
      for (int pose = 0; pose < std::ssize(instance_.kinds[kind].poses); ++pose) {
        add_grids(kind, pose, allowance);
        if (combine && blocks_.size() < block_budget) add_pinwheels(kind, pose);
      }
    }
    if (combine) add_pairs();
    return std::move(blocks_);
  }

 private:
  [[nodiscard]] Brick grid(int kind, int pose, const std::array<int, 3>& count, const Vec3& at = {}) const {
    const Point& size = instance_.kinds[kind].poses[pose].size;
    const double gap = instance_.gap;
    return {Box::at(at, {count[0] * (size[0] + gap), count[1] * (size[1] + gap), count[2] * size[2]}), kind,
            pose, count};
  }

  [[nodiscard]] int how_many(double length, double pitch, int most) const {
    return static_cast<int>(std::min<double>(most, (length + instance_.tolerance) / pitch));
  }

  [[nodiscard]] int tallest_stack(const Kind& kind) const {
    if (!kind.stackable || kind.floor_only) return 1;
    return kind.mass > 0 ? static_cast<int>(std::min<double>(kind.count, 1 + kind.top_load / kind.mass))
                         : kind.count;
  }

  /// Keeps a block unless it needs more than there is, or repeats another.
  void add(std::vector<Brick> bricks, double looseness) {
    Block block;
    block.looseness = looseness;
    for (const Brick& brick : bricks) {
      const Kind& kind = instance_.kinds[brick.kind];
      for (int k = 0; k < 3; ++k) block.size[k] = std::max(block.size[k], brick.box.high[k]);
      block.volume += brick.pieces() * kind.volume;
      block.mass += brick.pieces() * kind.mass;
      block.pieces += brick.pieces();
      block.floor_only = block.floor_only || kind.floor_only;
      auto need = std::ranges::lower_bound(block.needs, brick.kind, {}, &Need::kind);
      if (need == block.needs.end() || need->kind != brick.kind)
        need = block.needs.insert(need, {brick.kind, 0});
      need->count += brick.pieces();
      if (need->count > kind.count) return;
    }
    if (block.mass > instance_.payload) return;
    std::uint64_t identity = block.pieces == 1 ? bricks[0].pose : 0;
    for (const double length : block.size) {
      identity = kernels::hash_pair(identity, std::bit_cast<std::uint32_t>(static_cast<float>(length)));
    }
    for (const Need& need : block.needs)
      identity = kernels::hash_pair(kernels::hash_pair(identity, need.kind), need.count);
    if (!seen_.insert(identity).second) return;
    block.bricks = std::move(bricks);
    blocks_.push_back(std::move(block));
  }

  /// All grids if they are few enough. Else the counts along each axis rise in ever larger steps.
  void add_grids(int kind, int pose, std::size_t allowance) {
    const int count = instance_.kinds[kind].count;
    const Brick single = grid(kind, pose, {1, 1, 1});
    std::array<int, 3> most{};
    for (int k = 0; k < 3; ++k) most[k] = how_many(room_[k], single.box.size(k), count);
    most[2] = std::min(most[2], tallest_stack(instance_.kinds[kind]));
    std::vector<std::array<int, 3>> shapes;
    for (double growth = 1; shapes.empty() || shapes.size() > std::max<std::size_t>(allowance, 8);
         growth *= 1.2) {
      const auto next = [&](int n, int last) {
        return n >= last ? n + 1 : std::clamp(static_cast<int>(n * growth), n + 1, last);
      };
      shapes.clear();
      for (int z = 1; z <= most[2]; z = next(z, most[2])) {
        for (int y = 1, ys = std::min(most[1], count / z); y <= ys; y = next(y, ys)) {
          for (int x = 1, xs = std::min(most[0], count / z / y); x <= xs; x = next(x, xs))
            shapes.push_back({x, y, z});
        }
      }
      if (shapes.empty()) return;
    }
    for (const auto& shape : shapes) add({grid(kind, pose, shape)}, 0);
  }

  /// Four grids around a hole, each turned against the last, as large as the floor allows.
  void add_pinwheels(int kind, int pose) {
    constexpr int widest_wing = 8;
    const Kind& pieces = instance_.kinds[kind];
    const double a = pieces.poses[pose].size[0];
    const double b = pieces.poses[pose].size[1];
    const double h = pieces.poses[pose].size[2];
    const auto turned = std::ranges::find(pieces.poses, Point{b, a, h}, &Pose::size);
    if (a <= b || turned == pieces.poses.end()) return;
    const int other = static_cast<int>(turned - pieces.poses.begin());
    const auto wheel = [&](int i, int j, int k, int l) {
      const double length = i * a + k * b;
      const double width = j * b + l * a;
      if (k < 1 || l < 1 || length > room_[0] + instance_.tolerance || width > room_[1] + instance_.tolerance)
        return;
      const double hole = (i * a - k * b) * (l * a - j * b);
      const double per_layer = 2.0 * (i * j + 1.0 * k * l);
      if (hole <= 0 || hole >= a * b || per_layer > pieces.count) return;
      const int layers =
          std::min(how_many(room_[2], h, static_cast<int>(pieces.count / per_layer)), tallest_stack(pieces));
      for (const int z : {1, layers}) {
        add({grid(kind, pose, {i, j, z}), grid(kind, other, {k, l, z}, {i * a, 0, 0}),
             grid(kind, pose, {i, j, z}, {k * b, l * a, 0}), grid(kind, other, {k, l, z}, {0, j * b, 0})},
            0);
      }
    };
    for (int i = 1; i <= widest_wing; ++i) {
      for (int j = 1; j <= widest_wing; ++j) {
        wheel(i, j, how_many(room_[0] - i * a, b, pieces.count), how_many(room_[1] - j * b, a, pieces.count));
      }
    }
  }

  [[nodiscard]] bool can_stack(const Block& lower, const Block& upper) const {
    if (upper.floor_only) return false;
    std::vector<const Brick*> tops;
    for (const Brick& brick : lower.bricks) {
      if (brick.box.high[2] >= lower.size[2] - instance_.tolerance) tops.push_back(&brick);
    }
    return !instance_.gravity() || std::ranges::all_of(upper.bricks, [&](const Brick& brick) {
      return brick.box.low[2] > 0 || is_supported(instance_, brick, tops);
    });
  }

  void join(std::size_t first, std::size_t second, int axis) {
    const Block& a = blocks_[first];
    const Block& b = blocks_[second];
    Vec3 size{};
    for (int k = 0; k < 3; ++k) size[k] = k == axis ? a.size[k] + b.size[k] : std::max(a.size[k], b.size[k]);
    const double looseness = 1 - (a.volume + b.volume) / (size[0] * size[1] * size[2]);
    if (looseness > loosest_block || size[axis] > room_[axis] + instance_.tolerance) return;
    if (axis == 2) {
      if (!can_stack(a, b)) return can_stack(b, a) ? join(second, first, axis) : void();
    } else if (instance_.gravity() && std::abs(a.size[2] - b.size[2]) > instance_.tolerance) {
      return;  // A step in the top would carry nothing.
    }
    Vec3 shift{};
    shift[axis] = a.size[axis];
    std::vector<Brick> bricks = a.bricks;
    for (const Brick& brick : b.bricks) bricks.push_back(brick.moved(shift));
    add(std::move(bricks), std::max(looseness, 1e-9));
  }

  void add_pairs() {
    std::size_t tried = 0;
    for (std::size_t second = 0; second < blocks_.size() && tried < pairing_budget; ++second) {
      for (std::size_t first = 0; first <= second; ++first, ++tried) {
        if (blocks_.size() >= block_budget) return;
        const Vec3 a = blocks_[first].size;
        const Vec3 b = blocks_[second].size;
        const auto alike = [&](int k) { return std::abs(a[k] - b[k]) <= 3 * loosest_block * a[k]; };
        for (int axis = 0; axis < 3; ++axis) {
          if (alike((axis + 1) % 3) && alike((axis + 2) % 3)) join(first, second, axis);
        }
      }
    }
  }

  const Instance& instance_;
  Vec3 room_;
  std::vector<Block> blocks_;
  std::unordered_set<std::uint64_t> seen_;
};

}  // namespace

Brick Brick::moved(const Vec3& by) const {
  Brick brick = *this;
  for (int k = 0; k < 3; ++k) {
    brick.box.low[k] += by[k];
    brick.box.high[k] += by[k];
  }
  return brick;
}

double Brick::covered(int axis, double from, double to, double gap) const {
  from = std::max(from, box.low[axis]);
  to = std::min(to, box.high[axis]);
  if (gap == 0 || to <= from) return std::max(to - from, 0.0);
  const double step = pitch(axis);
  const auto up_to = [&](double position) {
    const double whole = std::floor((position - box.low[axis]) / step);
    return whole * (step - gap) + std::min(position - box.low[axis] - whole * step, step - gap);
  };
  return up_to(to) - up_to(from);
}

Brick brick_of(const Instance& instance, const Piece& piece) {
  Brick brick{instance.box_of(piece), piece.kind, piece.pose};
  brick.box.high[0] += instance.gap;
  brick.box.high[1] += instance.gap;
  return brick;
}

bool is_supported(const Instance& instance, const Brick& brick, const std::vector<const Brick*>& tops) {
  const double gap = instance.gap;
  const auto rests = [&](double x, double y, double length, double width, double share) {
    double area = 0;
    for (const Brick* top : tops)
      area += top->covered(0, x, x + length, gap) * top->covered(1, y, y + width, gap);
    return area >= (share - 1e-9) * length * width;
  };
  const Box& box = brick.box;
  if (gap == 0 && rests(box.low[0], box.low[1], box.size(0), box.size(1), 1)) return true;
  const double length = brick.pitch(0);
  const double width = brick.pitch(1);
  for (int i = brick.count[0] - 1; i >= 0; --i) {
    for (int j = brick.count[1] - 1; j >= 0; --j) {
      if (!rests(box.low[0] + i * length, box.low[1] + j * width, length - gap, width - gap,
                 instance.support))
        return false;
    }
  }
  return true;
}

Catalog::Catalog(const Instance& instance)
    : room{instance.room.size(0) + instance.gap, instance.room.size(1) + instance.gap, instance.room.size(2)},
      smallest{infinity, infinity, infinity},
      blocks(BlockMaker(instance, room).make()) {
  for (int k = 0; k < 3; ++k) {
    for (const Block& block : blocks) smallest[k] = std::min(smallest[k], block.size[k]);
    tabulate_rows(k, instance.quantum);
  }
}

void Catalog::tabulate_rows(int axis, double quantum) {
  constexpr std::size_t cells = 4096;
  cell_[axis] = std::max(quantum, std::abs(room[axis]) / cells);
  std::set<std::size_t> lengths;
  for (const Block& block : blocks) {
    if (block.pieces == 1) lengths.insert(std::max(1L, std::lround(block.size[axis] / cell_[axis])));
  }
  std::bitset<cells + 1> reachable = 1;
  for (const std::size_t length : lengths) {
    for (std::size_t row = length; row <= cells; row *= 2) reachable |= reachable << row;
  }
  for (std::size_t cell = 0; cell <= cells; ++cell) {
    usable_[axis].push_back(reachable[cell] ? static_cast<double>(cell) * cell_[axis] : usable_[axis].back());
  }
}

}  // namespace trimpack::starts
