// Some pieces have to stand on the floor. A construction keeps this by leaving their blocks out of the index
// row that it uses for raised spaces.
#pragma once

#include "kernels/load/rule.hpp"

namespace trimpack::kernels {

struct FloorOnly : Rule {
  static bool is_in_force(const Instance& instance) {
    return instance.loads_any([](const Kind& kind) { return kind.floor_only; });
  }

  static void add_traits(const Item& item, std::vector<double>& traits) {
    traits.push_back(item.floor_only ? 1 : 0);
  }

  static void restrict(const Instance& /*instance*/, Freedoms& freedoms) { freedoms.pin(2); }
};

}  // namespace trimpack::kernels
