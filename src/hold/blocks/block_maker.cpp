#include "hold/blocks/block_maker.hpp"

#include <unordered_set>

#include "kernels/load/rules/bearing.hpp"
#include "kernels/load/rules/support.hpp"
#include "kernels/random.hpp"

namespace trimpack::blocks {
namespace {

using kernels::Brick;
using kernels::Int3;

class BlockMaker {
 public:
  BlockMaker(const Instance& instance, const Grid& grid, OwnedTables& tables)
      : instance_(instance),
        grid_(grid),
        tables_(tables),
        room_(tables.scalars.room),
        payload_(grid.allowance().payload) {}

  std::vector<BlockFacts> make(std::size_t grids) && {
    const auto shared =
        std::ranges::count_if(tables_.shapes, [&](const auto& shape) { return kind_of(shape).count > 1; });
    const std::size_t grids_each = std::max<std::size_t>(8, grids / std::max<std::size_t>(shared, 1));
    const bool combine = instance_.freedoms.mix_blocks;
    for (int shape = 0; shape < std::ssize(tables_.shapes); ++shape) {
      if (!kind_of(tables_.shapes[shape]).fixed.empty()) continue;
      add_grids(shape, grids_each);
      if (combine && facts_.size() < instance_.tuning.blocks.most_blocks) add_pinwheels(shape);
    }
    if (combine) add_pairs();
    add_fixed_cargo();
    return std::move(facts_);
  }

 private:
  [[nodiscard]] const Kind& kind_of(const kernels::Shape& shape) const { return instance_.kinds[shape.kind]; }
  [[nodiscard]] kernels::Cuboid box_of(const Brick& brick) const {
    return brick.box(tables_.shapes[brick.shape]);
  }
  [[nodiscard]] std::span<const Brick> bricks_of(const kernels::Block& block) const {
    return std::span(tables_.bricks).subspan(block.first_brick, block.end_brick - block.first_brick);
  }

  [[nodiscard]] double density_of(std::span<const Need> needs) const {
    double mass = 0;
    double volume = 0;
    for (const Need& need : needs) {
      mass += need.count * instance_.kinds[need.kind].mass;
      volume += need.count * instance_.kinds[need.kind].volume;
    }
    return mass / volume;
  }

  void append(std::span<const Brick> bricks) {
    kernels::Block& block = tables_.blocks.emplace_back();
    block.first_brick = static_cast<int>(tables_.bricks.size());
    tables_.bricks.insert(tables_.bricks.end(), bricks.begin(), bricks.end());
    block.end_brick = static_cast<int>(tables_.bricks.size());
    double weight = 0;
    Vec3 moment{};
    for (const Brick& brick : bricks) {
      const kernels::Shape& shape = tables_.shapes[brick.shape];
      const Kind& kind = kind_of(shape);
      const Pose& pose = kind.poses[shape.pose];
      // Volume decides where nothing has any mass.
      const double own = brick.pieces() * (shape.mass + 1e-9 * kind.volume / instance_.room.volume());
      for (int k = 0; k < 3; ++k) {
        block.size[k] = std::max(block.size[k], box_of(brick).high[k]);
        moment[k] += own * (brick.low[k] + (brick.count[k] - 1) * 0.5 * shape.pitch[k] +
                            (pose.size[k] / 2 + pose.cg_offset[k]) / grid_.cell());
      }
      weight += own;
      block.pieces += brick.pieces();
      block.mass += brick.pieces() * shape.mass;
      block.stop = kind.stop;
      block.contents += brick.pieces() * kernels::scramble32(1U + shape.kind);
    }
    block.weight = std::max(static_cast<float>(weight), 1e-30F);
    for (int k = 0; k < 3; ++k) block.center[k] = static_cast<float>(moment[k] / weight);
  }

  /// Keeps a block unless it needs more than there is, or repeats another.
  void add(std::span<const Brick> bricks, double looseness) {
    BlockFacts facts{.looseness = looseness};
    Int3 size{};
    int pieces = 0;
    std::int64_t mass = 0;
    double volume = 0;
    for (const Brick& brick : bricks) {
      const kernels::Shape& shape = tables_.shapes[brick.shape];
      auto need = std::ranges::lower_bound(facts.needs, shape.kind, {}, &Need::kind);
      if (need == facts.needs.end() || need->kind != shape.kind)
        need = facts.needs.insert(need, {shape.kind, 0});
      need->count += brick.pieces();
      if (need->count > kind_of(shape).count) return;
      for (int k = 0; k < 3; ++k) size[k] = std::max(size[k], box_of(brick).high[k]);
      mass += std::int64_t{brick.pieces()} * shape.mass;
      volume += 1.0 * brick.pieces() * shape.pitch[0] * shape.pitch[1] * shape.pitch[2];
      facts.footprint += 1.0 * brick.pieces() * shape.pitch[0] * shape.pitch[1];
      pieces += brick.pieces();
      facts.floor_only = facts.floor_only || kind_of(shape).floor_only;
      const auto solid = [&](int k) { return 1.0 * brick.count[k] * (shape.pitch[k] - tables_.scalars.gap); };
      if (brick.low[2] == 0) facts.base += static_cast<float>(solid(0) * solid(1));
    }
    if (mass > payload_) return;
    const bool is_single = bricks.size() == 1 && bricks[0].pieces() == 1;
    std::uint64_t identity = is_single || !instance_.freedoms.stack_at_will ? 1 + bricks[0].shape : 0;
    for (const int length : size) identity = kernels::hash_pair(identity, length);
    for (const Need& need : facts.needs)
      identity = kernels::hash_pair(kernels::hash_pair(identity, need.kind), need.count);
    if (!seen_.insert(identity).second) return;
    append(bricks);
    facts.footprint /= pieces;
    facts.density = density_of(facts.needs);
    facts_.push_back(std::move(facts));
    volumes_.push_back(volume);
  }

  /// Adds all the grids of a shape if they are few enough. Else the counts along each axis rise in ever
  /// larger steps.
  void add_grids(int index, std::size_t most_grids) {
    const kernels::Shape& shape = tables_.shapes[index];
    const int count = kind_of(shape).count;
    const Int3 most{room_[0] / shape.pitch[0], room_[1] / shape.pitch[1],
                    most_layers(instance_, shape, room_[2])};
    std::vector<Int3> grids;
    for (double growth = 1; grids.empty() || grids.size() > most_grids; growth *= 1.2) {
      const auto next = [&](int n, int last) {
        return n >= last ? n + 1 : std::clamp(static_cast<int>(n * growth), n + 1, last);
      };
      grids.clear();
      for (int z = 1; z <= most[2]; z = next(z, most[2])) {
        for (int y = 1, ys = std::min(most[1], count / z); y <= ys; y = next(y, ys)) {
          for (int x = 1, xs = std::min(most[0], count / z / y); x <= xs; x = next(x, xs))
            grids.push_back({x, y, z});
        }
      }
      if (grids.empty()) return;
    }
    for (const Int3& counts : grids) add(std::array{Brick{index, {}, counts}}, 0);
  }

  /// Four grids around a hole, each turned against the last, as large as the floor allows.
  void add_pinwheels(int index) {
    const kernels::Shape& shape = tables_.shapes[index];
    const int count = kind_of(shape).count;
    const auto [a, b, h] = shape.pitch;
    const auto siblings = std::span(tables_.shapes).subspan(index - shape.pose, kind_of(shape).poses.size());
    const auto turned = std::ranges::find(siblings, Int3{b, a, h}, &kernels::Shape::pitch);
    if (a <= b || turned == siblings.end()) return;
    const int other = index - shape.pose + turned->pose;
    for (int i = 1; i <= std::min(instance_.tuning.blocks.widest_wing, (room_[0] - b) / a); ++i) {
      for (int j = 1; j <= std::min(instance_.tuning.blocks.widest_wing, (room_[1] - a) / b); ++j) {
        const int k = std::min(count, (room_[0] - i * a) / b);
        const int l = std::min(count, (room_[1] - j * b) / a);
        const double hole = 1.0 * (i * a - k * b) * (l * a - j * b);
        const double per_layer = 2.0 * (i * j + 1.0 * k * l);
        if (hole <= 0 || hole >= 1.0 * a * b || per_layer > count) continue;
        for (const int z :
             {1, std::min(static_cast<int>(count / per_layer), most_layers(instance_, shape, room_[2]))}) {
          add(std::array<Brick, 4>{{{index, {}, {i, j, z}},
                                    {other, {i * a, 0, 0}, {k, l, z}},
                                    {index, {k * b, l * a, 0}, {i, j, z}},
                                    {other, {0, j * b, 0}, {k, l, z}}}},
              0);
        }
      }
    }
  }

  /// This only weeds out blocks that could never be placed. The kernel tests each piece where it goes.
  [[nodiscard]] bool can_stack(std::size_t lower, std::size_t upper) const {
    if (facts_[upper].floor_only) return false;
    const kernels::Block& below = tables_.blocks[lower];
    return instance_.freedoms.ignore_gravity ||
           std::ranges::all_of(bricks_of(tables_.blocks[upper]), [&](const Brick& brick) {
             const kernels::Rect base = box_of(brick).base();
             float area = 0;
             for (const Brick& top : bricks_of(below))
               area += box_of(top).high[2] == below.size[2] ? box_of(top).base().meet(base).area() : 0;
             // What is missing may all be under one piece.
             const float one_piece = base.area() / static_cast<float>(brick.count[0] * brick.count[1]);
             return brick.low[2] > 0 || base.area() - area <= one_piece - kernels::Support::least_area(
                                                                              tables_.scalars, one_piece);
           });
  }

  void join(std::size_t first, std::size_t second, int axis) {
    const kernels::Block& a = tables_.blocks[first];
    const kernels::Block& b = tables_.blocks[second];
    if (a.stop != b.stop) return;
    Int3 size{};
    for (int k = 0; k < 3; ++k) size[k] = k == axis ? a.size[k] + b.size[k] : std::max(a.size[k], b.size[k]);
    const double looseness = 1 - (volumes_[first] + volumes_[second]) / (1.0 * size[0] * size[1] * size[2]);
    if (looseness > loosest_block || size[axis] > room_[axis]) return;
    if (axis == 2) {
      if (!can_stack(first, second)) return can_stack(second, first) ? join(second, first, axis) : void();
    } else if (!instance_.freedoms.ignore_gravity && a.size[2] != b.size[2]) {
      return;  // A step in the top would carry nothing.
    }
    Int3 shift{};
    shift[axis] = a.size[axis];
    joined_.assign(bricks_of(a).begin(), bricks_of(a).end());
    for (const Brick& brick : bricks_of(b)) joined_.push_back(brick.moved(shift));
    add(joined_, std::max(looseness, 1e-9));
  }

  void add_pairs() {
    std::size_t tried = 0;
    std::array<std::vector<int>, 3> sizes;
    std::vector<std::uint8_t> joints;
    for (std::size_t second = 0;
         second < facts_.size() && facts_.size() < instance_.tuning.blocks.most_blocks &&
         tried < instance_.tuning.blocks.most_pairs_tried;
         tried += ++second) {
      const Int3 own = tables_.blocks[second].size;
      for (int k = 0; k < 3; ++k) sizes[k].push_back(own[k]);
      find_joints(sizes, own, joints);
      for (std::size_t first = 0; first <= second; ++first) {
        for (int axis = 0; joints[first] >> axis != 0 && facts_.size() < instance_.tuning.blocks.most_blocks;
             ++axis) {
          if ((joints[first] >> axis & 1) != 0) join(first, second, axis);
        }
      }
    }
  }

  /// Sets, for each block, a bit for every axis across which its face is much like that of the given size.
  static void find_joints(const std::array<std::vector<int>, 3>& sizes, const Int3& size,
                          std::vector<std::uint8_t>& joints) {
    constexpr int alike_parts = static_cast<int>(1 / (3 * loosest_block));
    const std::array columns{sizes[0].data(), sizes[1].data(), sizes[2].data()};
    const Int3 own = size;
    const std::size_t count = sizes[0].size();
    joints.resize(count);
    std::uint8_t* const out = joints.data();
    for (std::size_t n = 0; n < count; ++n) {
      const auto alike = [&](int k) {
        return static_cast<int>(std::abs(columns[k][n] - own[k]) <= own[k] / alike_parts);
      };
      out[n] = (alike(1) & alike(2)) | (alike(0) & alike(2)) << 1 | (alike(0) & alike(1)) << 2;
    }
  }

  void add_fixed_cargo() {
    for (int index = 0; index < std::ssize(tables_.shapes); ++index) {
      const kernels::Shape& shape = tables_.shapes[index];
      const Vector& center = kind_of(shape).fixed;
      if (center.empty()) continue;
      const Box box = instance_.box_of({shape.kind, 0, {center[0], center[1], center[2]}});
      tables_.fixed.push_back({static_cast<int>(tables_.blocks.size()), grid_.cuboid(box).low});
      append(std::array{Brick{index}});
    }
    sort_along(2, tables_.fixed);
  }

  const Instance& instance_;
  const Grid& grid_;
  OwnedTables& tables_;
  Int3 room_;
  int payload_;
  std::vector<BlockFacts> facts_;
  std::vector<double> volumes_;  ///< The volume of each block's pieces, in cells.
  std::unordered_set<std::uint64_t> seen_;
  std::vector<Brick> joined_;
};

}  // namespace

int most_layers(const Instance& instance, const kernels::Shape& shape, int height) {
  const Kind& kind = instance.kinds[shape.kind];
  if (kind.floor_only) return 1;
  return std::min(
      {kind.count, height / shape.pitch[2], shape.max_layers, kernels::Bearing::tallest_stack(shape)});
}

std::vector<BlockFacts> make_blocks(const Instance& instance, const Grid& grid, std::size_t grids,
                                    OwnedTables& tables) {
  return BlockMaker(instance, grid, tables).make(grids);
}

}  // namespace trimpack::blocks
