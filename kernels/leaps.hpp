// A frame that hovers around a load changes its shape only slowly. Few pieces pack well in only a few shapes,
// which lie far apart, so their frame also leaps: any side moves far out, and any side some way in.
#pragma once

#include "kernels/lanes.hpp"

namespace trimpack::kernels {

/// Returns the odds that a side is the one to move, where its edge has this part of the frame's cost. A box
/// of given volume costs least when all its edges cost the same, so the dearest edge is the likeliest to
/// shrink, and the cheapest to grow, except in a leap.
TRIMPACK_HD inline float odds_of_side(float part, bool shrinks, bool is_leap) {
  const float fourth = part * part * part * part;
  const float eighth = fourth * fourth + 1e-30F;
  return is_leap ? 1 : shrinks ? eighth : 1 / eighth;
}

/// The default is a frame that never leaps.
struct Leaps {
  float share_of_patience = 1;  ///< The frame gives way after this share of the usual passes.
  float chance = 0;             ///< It does so by a leap this often, and otherwise by a small step.
  float reach = 0;              ///< A side moves out by up to this share of its edge.
  float back = 0;               ///< The side that moves in goes this part of that way.

  [[nodiscard]] TRIMPACK_HD bool is_time_to_give_way(int passes, int usual_passes) const {
    return real(passes) > share_of_patience * real(usual_passes);
  }

  /// Makes a leap or a small step with move_a_side(share, is_leap), whose share is negative for a move
  /// inwards.
  template <class MoveASide>
  TRIMPACK_HD void give_way(Random32& random, float small_step, const MoveASide& move_a_side) const {
    const float leap = chance > 0 && random.uniform() < chance ? reach * random.uniform() : 0;
    move_a_side(leap > 0 ? leap : small_step, leap > 0);
    if (leap > 0) move_a_side(-back * leap, true);
  }
};

}  // namespace trimpack::kernels
