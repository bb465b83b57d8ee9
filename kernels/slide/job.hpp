// One step of the linearization of a load: its pieces slide along one axis.
//
// Every row then says that one piece may gain at most so much on another, or go at most so far. Side 0 is
// the lower side, which pushes upwards, and side 1 the upper one.
#pragma once

#include "kernels/portable.hpp"

namespace trimpack::kernels {

/// A piece that is pushed along once the slack has been taken up.
struct Lead {
  int piece = 0;
  double slack = 0;
};

/// The step minimizes extent_weight·extent + stiffness·(shift − aim)², where `shift` is how far the centre of
/// gravity moves. That has to end in its window, or as near to it as it can get.
struct SlideTask {
  int pieces = 0;
  double length = 0;  ///< The length of the hold. Nothing moves further.
  double extent_weight = 0;
  double stiffness = 0;
  /// The move that would put the centre of gravity on target. With no stiffness, it only breaks ties.
  double aim = 0;
  double window_low = -HUGE_VAL;
  double window_high = HUGE_VAL;
};

/// The arrays of a job. `figures` has `columns` arrays, each with one number for each piece.
struct SlideMemory {
  static constexpr int columns = 6;

  const int* first = nullptr;
  const Lead* leads = nullptr;  ///< No slack is negative, and no lag or travel.
  double* figures = nullptr;
  int pieces = 0;

  /// Returns where each piece's leads begin, which are the pieces that it pushes away from this side. One
  /// more entry ends the last list.
  [[nodiscard]] TRIMPACK_HD const int* first_leads(int side) const { return first + side * (pieces + 1); }
  /// How far each piece moves, which is the job's result.
  [[nodiscard]] TRIMPACK_HD double* move() const { return figures; }
  /// Each piece's share of the mass.
  [[nodiscard]] TRIMPACK_HD double* weight() const { return figures + pieces; }
  /// How far the load's side on this side can move in before the piece has to.
  [[nodiscard]] TRIMPACK_HD double* lag(int side) const { return figures + (2 + side) * pieces; }
  /// How far the piece can move towards this side before something firm stops it.
  [[nodiscard]] TRIMPACK_HD double* travel(int side) const { return figures + (4 + side) * pieces; }
};

}  // namespace trimpack::kernels
