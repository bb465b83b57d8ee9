// Pieces that stand side by side keep a gap between them. A construction keeps this by making the gap a part
// of each piece.
#pragma once

#include "kernels/load/rule.hpp"

namespace trimpack::kernels {

struct PieceClearance : Rule {
  static bool is_in_force(const Instance& instance) { return instance.gap > 0; }

  /// Too few pinwheels and pairs would still be supported across the gaps.
  static void restrict(const Instance& /*instance*/, Freedoms& freedoms) { freedoms.mix_blocks = false; }
};

}  // namespace trimpack::kernels
