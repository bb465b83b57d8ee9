// The shortcuts that the search may take on a problem.
//
// A shortcut changes a load without asking each rule again, so it is safe only if no rule forbids it. Each
// rule says once which freedoms it takes away, in its file in kernels/load/rules. Each shortcut asks for the
// freedom that it needs, and names no rule.
#pragma once

#include <array>

namespace trimpack {

struct Freedoms {
  /// One answer for each of x, y and z.
  using Axes = std::array<bool, 3>;
  static constexpr Axes every_axis{true, true, true};

  /// Any part of a load may be moved or mirrored along the axis, since no rule depends on where it is.
  Axes move_part = every_axis;
  /// The load may be moved along the axis as a whole, until it meets the hold or an obstacle.
  Axes move_whole = every_axis;
  /// A wall may be mirrored along the axis, if it stays clear of the contour and of obstacles.
  Axes mirror_wall = every_axis;
  /// Walls that follow each other along the axis may trade places.
  Axes reorder_walls = every_axis;
  /// The load may be cut at a seam across the axis, and its parts be rebuilt independently.
  Axes cut = every_axis;
  /// Such a cut may pass under cargo that is already loaded.
  bool cut_under_fixed_cargo = true;
  /// Walls may be moved and mirrored at all, while the cargo that is already loaded stays.
  bool move_walls = true;
  /// A wall may lie flat, as a layer.
  bool lay_walls_flat = true;

  /// A piece needs nothing under it, and cannot tip.
  bool ignore_gravity = true;
  /// Pieces may rise and sink, and so come to lie on others.
  bool change_heights = true;
  /// A load that hovers may be lowered, although some of it then comes to stand on the floor.
  bool touch_down = true;
  /// A piece may slide onto another, or shift its weight between those that it rests on.
  bool shift_weight = true;
  /// Mass may slide along the hold without overloading any stretch of it.
  bool shift_mass_along = true;
  /// Pieces may come to stand in each other's way to the door.
  bool block_the_way = true;
  /// The pieces of a tower may be stacked in any order.
  bool restack_tower = true;
  /// Two pieces of one size may trade places.
  bool swap_pieces = true;
  /// Pieces may be stacked into blocks of any height, and any turns that fill the same box are alike.
  bool stack_at_will = true;
  /// Blocks may be made of several kinds or turns, as pinwheels and pairs.
  bool mix_blocks = true;
  /// A layout whose pieces have been shuffled with regard only to overlap has a fair chance to be valid.
  bool shuffle = true;
  /// Such a layout is sure to be valid.
  bool trust_shuffle = true;

  /// Takes away all that moves cargo along an axis on which some rule depends on place.
  void pin(int axis) {
    move_part[axis] = reorder_walls[axis] = lay_walls_flat = trust_shuffle = false;
    if (axis == 0) mirror_wall[axis] = false;
  }
  /// Takes away all that can change which pieces rest on which.
  void keep_contacts() {
    // A contact may lie in any flat seam, and under a piece that bridges an upright one.
    cut[2] = cut_under_fixed_cargo = lay_walls_flat = false;
    change_heights = shift_weight = restack_tower = swap_pieces = false;
    stack_at_will = mix_blocks = trust_shuffle = false;
  }
  /// Returns 3 if pieces may move on every axis, and 2 if they keep their height.
  [[nodiscard]] int moving_axes() const { return change_heights ? 3 : 2; }
};

}  // namespace trimpack
