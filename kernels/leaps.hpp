// A frame that hovers around a load changes its shape only slowly. Few pieces pack well in only a few shapes,
// which lie far apart, so their frame also leaps: any side moves far out, and any side some way in.
#pragma once

#include "kernels/lanes.hpp"

namespace trimpack::kernels {

/// The default is a frame that never leaps.
struct Leaps {
  float share_of_patience = 1;  ///< The frame gives way after this share of the usual passes.
  float chance = 0;             ///< It does so by a leap this often, and otherwise by a small step.
  float reach = 0;              ///< A side moves out by up to this share of its edge.
  float back = 0;               ///< The side that moves in goes this part of that way.

  [[nodiscard]] TRIMPACK_HD bool gives_way(int passes, int usual_passes) const {
    return real(passes) > share_of_patience * real(usual_passes);
  }

  /// Returns the share by which a side moves out, or 0 for no leap.
  [[nodiscard]] TRIMPACK_HD float draw(Random32& random) const {
    return chance > 0 && random.uniform() < chance ? reach * random.uniform() : 0;
  }
};

}  // namespace trimpack::kernels
