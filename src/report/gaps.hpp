// The gaps in a load that have to be filled or blocked, so that it stays put.
#pragma once

#include <array>

#include "trimpack/plan.hpp"

namespace trimpack::report {

/// The CTU Code lets the gaps in any horizontal direction add up to so many metres.
inline constexpr double most_gaps = 0.15;

/// Free room between pieces and whatever is next in line with them: other pieces, an obstacle or the hold.
struct Gap {
  int axis = 0;
  double from = 0;
  double to = 0;
  double sum = 0;           ///< The largest sum of the gaps in any row that it is part of.
  std::vector<int> pieces;  ///< The placements that it lies next to.
};

struct Gaps {
  double limit = 0;  ///< This is `most_gaps` in the problem's unit, with a little for rounding.
  /// The largest sum of gaps in any row, along and across. A piece's row is the tightest chain of pieces
  /// through it from wall to wall, so the sum is how far that piece can slide.
  std::array<double, 2> sums{};
  /// The gaps of a centimetre or more. Those whose sum is over the limit come first, and then the widest.
  std::vector<Gap> list;
};

/// The placements must be those of a valid load in this hold.
Gaps find_gaps(const Hold& hold, LengthUnit unit, const std::vector<Placement>& placements);

}  // namespace trimpack::report
