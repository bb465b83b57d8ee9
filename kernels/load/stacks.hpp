// The stacks of a load, which is what the rules about standing on something work with. A stack is the pieces
// of a brick that are on top of each other, or a whole brick where no rule can tell its stacks apart.
#pragma once

#include "kernels/load/memory.hpp"

namespace trimpack::kernels {

struct Stacks {
  TRIMPACK_HD Stacks(Arenas& arenas, const Tables& tables)
      : boxes(arenas.scratch.boxes(arenas.capacity.stacks, tables.gravity() || tables.limits_contacts())) {}

  /// Holds in the lanes whose stack ends where the box begins, and is under some of it.
  [[nodiscard]] TRIMPACK_HD auto carrying(const Cuboid& box) const {
    return [this, &box](const auto& at) {
      return (at(boxes.high(2)) == box.low[2]) & boxes.overlap(at, box, 0) & boxes.overlap(at, box, 1);
    };
  }

  /// Returns whether a box goes in under a piece, which would change contacts that are already accounted for.
  /// So would a gap of a few cells above or below, which may close when the rounding of the grid is taken
  /// back.
  template <class Team>
  [[nodiscard]] TRIMPACK_HD bool makes_hidden_contact(const Team& team, const Cuboid& box) const {
    constexpr int few_cells = 64;
    const auto touches = [&](const auto& at) {
      const auto above = at(boxes.low(2)) - box.high[2];
      const auto below = box.low[2] - at(boxes.high(2));
      return (((above >= 0) & (above <= few_cells)) | ((below > 0) & (below <= few_cells))) &
             boxes.overlap(at, box, 0) & boxes.overlap(at, box, 1);
    };
    return !team.for_matches(count, touches, [](int) { return false; });
  }

  [[nodiscard]] TRIMPACK_HD Rect top(int stack) const { return boxes.get(stack).base(); }

  [[nodiscard]] TRIMPACK_HD auto stackable() const { return boxes[Boxes::first_own_column]; }
  [[nodiscard]] TRIMPACK_HD bool is_stackable(int stack) const { return stackable()[stack] != 0; }

  Boxes boxes;  ///< The box of each stack, without the clearance.
  int count = 0;
};

/// A stack that is about to be added, and those that it would rest on.
struct NewStack {
  Cuboid box;
  const Shape& shape;
  int layers;
  List<int> supports;
};

}  // namespace trimpack::kernels
