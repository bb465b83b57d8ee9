// What may rest on what: only pieces of one class, only fragile pieces on fragile ones, and only so many
// layers.
//
// No piece goes in under another. So each stack can be told, when it is added, how many more layers it takes.
#pragma once

#include <map>

#include "kernels/load/rules/round_bases.hpp"

namespace trimpack::kernels {

class Stacking : public Rule {
 public:
  static bool is_in_force(const Instance& instance) {
    return instance.loads_any([&](const Kind& kind) {
      const Item& item = instance.item_of(kind);
      return layers_of(item) < unlimited || item.fragile || !item.stack_class.empty();
    });
  }

  static void add_traits(const Item& item, std::vector<double>& traits) {
    traits.insert(traits.end(), {1.0 * layers_of(item), item.fragile ? 1.0 : 0.0,
                                 static_cast<double>(item.stack_class.size())});
    traits.insert(traits.end(), item.stack_class.begin(), item.stack_class.end());
  }

  static void restrict(const Instance& /*instance*/, Freedoms& freedoms) { freedoms.keep_contacts(); }

  static void describe_problem(const Instance& /*instance*/, Tables& tables) {
    tables.limits_stacking = true;
  }

  static void describe_shapes(const Instance& instance, const MassScale& /*scale*/, std::span<Shape> shapes) {
    std::map<std::string_view, int> classes;
    for (Shape& shape : shapes) {
      const Item& item = instance.item_of(instance.kinds[shape.kind]);
      shape.max_layers = layers_of(item);
      shape.stack_class =
          classes.try_emplace(item.stack_class, static_cast<int>(classes.size())).first->second;
      shape.fragile = item.fragile;
    }
  }

  /// The lower of the two is a shape, or the top of a stack.
  template <class Lower>
  TRIMPACK_HD static bool may_rest(const Shape& upper, const Lower& lower) {
    return goes_with(upper, lower) && RoundBases::may_rest(upper, lower);
  }
  /// Does the same for any bases.
  template <class Lower>
  TRIMPACK_HD static bool goes_with(const Shape& upper, const Lower& lower) {
    return upper.stack_class == lower.stack_class && (upper.fragile || !lower.fragile);
  }

  /// If any order of the pieces in a tower keeps this rule, then that with the strongest lowest does.
  static std::pair<bool, int> strength_of(const Shape& shape) {
    return {!shape.fragile, shape.stackable ? shape.max_layers : 1};
  }

  /// Returns whether a tower has no more layers than its pieces allow. shape_at(0) is its lowest piece.
  template <class ShapeAt>
  static bool allows_tower(std::size_t storeys, const ShapeAt& shape_at) {
    for (std::size_t n = 0; n < storeys; ++n) {
      if (static_cast<int>(storeys - n) > shape_at(n).max_layers) return false;
    }
    return true;
  }

  TRIMPACK_HD Stacking(Arenas& arenas, const Tables& tables)
      : tops_(arenas.scratch.array<Top>(tables.limits_stacking ? arenas.capacity.stacks : 0)) {}

  /// Returns whether so many layers of a shape may go onto a stack.
  [[nodiscard]] TRIMPACK_HD bool takes(int stack, const Shape& shape, int layers) const {
    const Top& top = tops_[stack];
    return layers <= top.layers_left && may_rest(shape, top);
  }

  /// Records the next stack. Returns whether it keeps the rule.
  template <class Team>
  TRIMPACK_HD bool add(const Team& team, const Stacks& stacks, const NewStack& stack) const {
    int layers = stack.shape.max_layers;
    bool allowed = stack.layers <= layers;
    TRIMPACK_SHORT_LOOP
    for (const int below : stack.supports) {
      allowed = allowed && takes(below, stack.shape, stack.layers);
      layers = lesser(layers, tops_[below].layers_left);
    }
    team.solo([&] {
      tops_[stacks.count] = {layers - stack.layers, stack.shape.stack_class, stack.shape.diameter,
                             stack.shape.fragile};
    });
    return allowed;
  }

 private:
  struct Top {
    int layers_left;
    int stack_class;
    int diameter;
    bool fragile;
  };

  /// A piece that takes nothing on top is left to the rule of bearing.
  static int layers_of(const Item& item) {
    return is_stackable(item) ? std::min(item.max_layers.value_or(unlimited), unlimited) : unlimited;
  }

  Array<Top> tops_;  ///< The top of each stack.
};

}  // namespace trimpack::kernels
