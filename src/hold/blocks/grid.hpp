// The whole numbers that the construction kernel counts in.
//
// Where the pieces' edges have a common divisor, a cell divides it, and nothing is rounded. Otherwise lengths
// round down, so that whatever fits the hold also fits on the grid; hold/blocks/realize.hpp takes the
// rounding back.
#pragma once

#include "backend/construction.hpp"
#include "kernels/load/rule.hpp"
#include "search/tuning.hpp"

namespace trimpack::blocks {

/// How much mass may be loaded: in all, and into each zone.
struct Allowance {
  int payload = kernels::unlimited;
  std::vector<int> zones;
};

class Grid {
 public:
  explicit Grid(const Instance& instance);

  [[nodiscard]] double cell() const { return cell_; }
  [[nodiscard]] int cells(double length) const;
  /// Returns the cell of a position, clamped to the hold.
  [[nodiscard]] int coordinate(double position, int axis) const;
  /// Returns a position in cells, which may be outside the hold, as a target or a limit may be.
  [[nodiscard]] float place(double position, int axis) const;
  [[nodiscard]] double position(double coordinate, int axis) const {
    return origin_[axis] + coordinate * cell_;
  }
  [[nodiscard]] kernels::Cuboid cuboid(const Box& box) const;
  /// The room for pieces, with their clearance, that stay inside a box. Its place rounds, and not its size.
  [[nodiscard]] kernels::Cuboid frame(const Box& box) const;
  [[nodiscard]] int value(double amount) const;
  [[nodiscard]] int mass(double amount) const { return masses_.mass(amount); }
  [[nodiscard]] int mass_limit(double amount) const { return masses_.limit(amount); }
  /// Returns the limits on mass of the whole hold.
  [[nodiscard]] Allowance allowance() const;

  /// The hold, its limits, and the shapes of the pieces. The blocks are still to be added.
  [[nodiscard]] OwnedTables tables() const;

 private:
  [[nodiscard]] kernels::Shape shape(int kind, int pose) const;
  [[nodiscard]] kernels::Plane plane(const Cut& cut) const;
  [[nodiscard]] kernels::MassZone zone(const Zone& limit) const;

  const Instance& instance_;
  Vec3 origin_;
  double cell_ = 0;
  kernels::Int3 room_{};
  int drift_ = 0;  ///< How far a piece may end up from its place on the grid, in cells.
  kernels::MassScale masses_;
  double value_unit_ = 1;
};

/// A box with the clearance between pieces on its upper x and y side.
Box padded(const Instance& instance, Box box);

/// Returns where no piece may go: keep-out volumes, and what fixed cargo blocks from being loaded.
std::vector<Box> closed_volumes(const Instance& instance);
/// Returns the same for boxes that are padded with their clearance.
std::vector<Box> as_obstacles(const Instance& instance, std::vector<Box> closed);
inline std::vector<Box> obstacles_of(const Instance& instance) {
  return as_obstacles(instance, closed_volumes(instance));
}

}  // namespace trimpack::blocks
