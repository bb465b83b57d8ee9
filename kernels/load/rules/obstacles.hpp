// Cargo stays out of keep-out volumes, and cargo that is already loaded stays where it is. A construction
// keeps this by carving both out of its free spaces first.
#pragma once

#include "kernels/load/rule.hpp"

namespace trimpack::kernels {

struct Obstacles : Rule {
  static bool is_in_force(const Instance& instance) {
    return !instance.keep_out.empty() || instance.has_fixed_cargo();
  }

  static void add_traits(const Item& item, std::vector<double>& traits) {
    traits.push_back(item.pinned ? 1 : 0);
  }

  static void restrict(const Instance& instance, Freedoms& freedoms) {
    for (int k = 0; k < 3; ++k) freedoms.pin(k);
    freedoms.shuffle = false;
    // Moving the rest against that cargo would change the extents of the load.
    if (instance.has_fixed_cargo()) freedoms.move_whole = {};
  }
};

}  // namespace trimpack::kernels
