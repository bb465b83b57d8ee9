// A construction treats a standing cylinder as its bounding box. So it allows only contacts that are the same
// for both: a disc stands wholly on one piece, and only a disc of the same size stands on a disc.
#pragma once

#include "kernels/load/rule.hpp"
#include "kernels/load/stacks.hpp"

namespace trimpack::kernels {

struct RoundBases : Rule {
  static bool is_in_force(const Instance& instance) { return instance.has_discs(); }

  static void restrict(const Instance& /*instance*/, Freedoms& freedoms) {
    freedoms.keep_contacts();
    // The bounding boxes of nested discs overlap from the start.
    freedoms.shuffle = false;
  }

  /// The rule of stacking keeps the tops of the stacks, and asks may_rest() about them.
  static void describe_problem(const Instance& /*instance*/, Tables& tables) {
    tables.limits_stacking = true;
  }

  static void describe_shapes(const Instance& instance, const MassScale& /*scale*/, std::span<Shape> shapes) {
    for (Shape& shape : shapes)
      shape.diameter = instance.kinds[shape.kind].poses[shape.pose].is_round() ? shape.pitch[0] : 0;
  }

  /// The lower of the two is a shape, or the top of a stack.
  template <class Lower>
  TRIMPACK_HD static bool may_rest(const Shape& upper, const Lower& lower) {
    return lower.diameter == 0 || lower.diameter == upper.diameter;
  }

  TRIMPACK_HD static bool allows(const Stacks& stacks, const NewStack& stack) {
    if (stack.shape.diameter == 0 || stack.supports.size == 0) return true;
    return stacks.top(stack.supports[0]).meet(stack.box.base()) == stack.box.base();
  }
};

}  // namespace trimpack::kernels
