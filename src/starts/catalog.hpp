// Blocks: groups of pieces that a construction places in one move.
#pragma once

#include <vector>

#include "model/instance.hpp"

namespace trimpack::starts {

/// A full grid of identical pieces. Its box includes the clearance on the upper x and y side of each.
struct Brick {
  Box box;
  int kind = 0;
  int pose = 0;
  std::array<int, 3> count{1, 1, 1};

  [[nodiscard]] int pieces() const { return count[0] * count[1] * count[2]; }
  [[nodiscard]] double pitch(int axis) const { return box.size(axis) / count[axis]; }
  [[nodiscard]] Brick moved(const Vec3& by) const;
  /// How much of the range along x or y its pieces cover, without the `gap` between them.
  [[nodiscard]] double covered(int axis, double from, double to, double gap) const;
};

Brick brick_of(const Instance& instance, const Piece& piece);

/// Whether each bottom piece of the brick rests on enough of the `tops`, which end where it begins.
bool is_supported(const Instance& instance, const Brick& brick, const std::vector<const Brick*>& tops);

struct Need {
  int kind = 0;
  int count = 0;
};

struct Block {
  Vec3 size{};
  double volume = 0;  ///< Of its pieces.
  double mass = 0;
  int pieces = 0;
  bool floor_only = false;
  double looseness =
      0;  ///< Zero for grids and patterns of one kind. Else the empty share of its box, or more.
  std::vector<Brick> bricks;  ///< With the block's lower corner at the origin, from the bottom up.
  std::vector<Need> needs;    ///< Sorted by kind.
};

/// The loosest composite block that is made.
inline constexpr double loosest_block = 0.02;

struct Catalog {
  /// Makes grids of one kind, pinwheels, and blocks that are two others side by side or stacked.
  explicit Catalog(const Instance& instance);

  /// The longest row of pieces that fits in a length.
  [[nodiscard]] double usable(int axis, double length) const {
    const auto& table = usable_[axis];
    const auto cell = static_cast<std::size_t>(std::max(length, 0.0) / cell_[axis] + 1e-6);
    return cell < table.size() ? std::min(length, table[cell]) : length;
  }

  Vec3 room{};      ///< The size of the hold, with the clearance that the last piece does not need.
  Vec3 smallest{};  ///< No block is shorter.
  std::vector<Block> blocks;

 private:
  void tabulate_rows(int axis, double quantum);

  Vec3 cell_{};
  std::array<std::vector<double>, 3> usable_;
};

}  // namespace trimpack::starts
