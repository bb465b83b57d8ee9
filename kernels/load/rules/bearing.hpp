// What pieces and the floor may carry. Mass passes down in proportion to contact area.
//
// Each stack lists its load paths: the stacks with a limit that a weight on it reaches, itself included, and
// with what share. So neither asking nor adding has to walk through the load.
#pragma once

#include "kernels/load/rule.hpp"
#include "kernels/load/stacks.hpp"
#include "model/units.hpp"

namespace trimpack::kernels {

class Bearing : public Rule {
 public:
  static bool is_in_force(const Instance& instance) {
    const auto has_limit = [](const Kind& kind) {
      const auto is_limited = [](const Pose& pose) { return pose.top_load < infinity; };
      return !kind.stackable || std::ranges::any_of(kind.poses, is_limited);
    };
    return instance.problem.hold.max_floor_load || instance.loads_any(has_limit);
  }

  /// Top loads depend on the turn, and so they are a part of each pose instead.
  static void add_traits(const Item& item, std::vector<double>& traits) {
    traits.push_back(is_stackable(item) ? 1 : 0);
  }

  static void restrict(const Instance& instance, Freedoms& freedoms) {
    if (instance.problem.hold.max_floor_load) freedoms.touch_down = false;
    freedoms.keep_contacts();
  }

  static void describe_problem(const Instance& /*instance*/, Tables& tables) { tables.limits_bearing = true; }

  static void describe_shapes(const Instance& instance, const MassScale& scale, std::span<Shape> shapes) {
    const double metre = si_factor(instance.problem.units.length);
    for (Shape& shape : shapes) {
      const Kind& kind = instance.kinds[shape.kind];
      const Pose& pose = kind.poses[shape.pose];
      shape.stackable = kind.stackable;
      shape.top_load = scale.limit(pose.top_load);
      if (const auto limit = instance.problem.hold.max_floor_load)
        shape.floor_load = scale.limit(*limit * pose.base() * metre * metre);
    }
  }

  /// If any order of the pieces in a tower keeps their top loads, then that with the strongest lowest does.
  static std::int64_t strength_of(const Shape& shape) {
    if (!shape.stackable) return -1;
    return shape.top_load < unlimited ? std::int64_t{shape.top_load} + shape.mass : INT32_MAX;
  }

  /// Returns whether a tower on the floor keeps its limits. shape_at(0) is its lowest piece.
  template <class ShapeAt>
  static bool allows_tower(std::size_t storeys, const ShapeAt& shape_at) {
    std::int64_t above = 0;
    for (std::size_t n = storeys; n-- > 0;) {
      const Shape& shape = shape_at(n);
      if (above > shape.top_load) return false;
      above += shape.mass;
    }
    return above <= shape_at(0).floor_load;
  }

  TRIMPACK_HD Bearing(Arenas& arenas, const Tables& tables)
      : Bearing(arenas, tables.limits_bearing ? arenas.capacity : TableCapacity{}) {}

  /// How many pieces of a shape can be on top of each other.
  TRIMPACK_HD static int tallest_stack(const Shape& shape) {
    if (!shape.stackable) return 1;
    return shape.mass > 0 ? 1 + shape.top_load / shape.mass : unlimited;
  }

  /// Returns one over the most that can still be put on a stack.
  [[nodiscard]] TRIMPACK_HD float strain(const Stacks& stacks, int stack) const {
    constexpr float no_room = 1e6F;
    if (!stacks.is_stackable(stack)) return no_room;
    float most = 0;
    TRIMPACK_SHORT_LOOP
    for (const Path& path : paths_of(stack)) {
      const int spare = spare_[path.onto];
      most = greater(most, spare > 0 ? path.share / real(spare) : no_room);
    }
    return most;
  }

  /// A quick test for blocks. `worst` is the largest product of a contact's area and its stack's strain.
  template <class Floats>
  TRIMPACK_HD static auto may_carry(Floats mass, Floats area, Floats worst) {
    return mass * worst <= area * 1.0001F;
  }

  /// Whether there is room for the paths of the next stack.
  [[nodiscard]] TRIMPACK_HD bool has_room(const Stacks& stacks, const NewStack& stack) const {
    int needed = first_path(stacks.count) + 1;
    TRIMPACK_SHORT_LOOP
    for (const int below : stack.supports) needed += paths_of(below).size;
    return needed <= most_paths_;
  }

  /// Records the next stack and passes its mass down, even if that is too much. Returns whether it is not.
  template <class Team>
  TRIMPACK_HD bool add(const Team& team, const Stacks& stacks, const NewStack& stack) const {
    const int mass = stack.layers * stack.shape.mass;
    int spare =
        stack.shape.top_load < unlimited ? stack.shape.top_load - (mass - stack.shape.mass) : unlimited;
    if (stack.box.low[2] == 0 && stack.shape.floor_load < unlimited)
      spare = lesser(spare, stack.shape.floor_load - mass);
    bool allowed = spare >= 0;
    TRIMPACK_SHORT_LOOP
    for (const int below : stack.supports) allowed = allowed && stacks.is_stackable(below);
    const int carried = team.solo([&] {
      spare_[stacks.count] = spare;
      mass_[stacks.count] = mass;
      last_path_onto_[stacks.count] = -1;
      merge_paths(stacks, stack, spare < unlimited);
      return pass_down(stacks.count, 1) ? 1 : 0;
    });
    return allowed && carried != 0;
  }

  /// Takes back the masses of the stacks from `first` on.
  template <class Team>
  TRIMPACK_HD void remove(const Team& team, const Stacks& stacks, int first) const {
    team.solo([&] {
      for (int stack = first; stack < stacks.count; ++stack) pass_down(stack, -1);
    });
  }

 private:
  struct Path {
    int onto;
    float share;
  };

  TRIMPACK_HD Bearing(Arenas& arenas, const TableCapacity& capacity)
      : spare_(arenas.saved.array<int>(capacity.stacks)),
        mass_(arenas.scratch.array<int>(capacity.stacks)),
        end_path_(arenas.scratch.array<int>(capacity.stacks)),
        last_path_onto_(arenas.scratch.array<int>(capacity.stacks)),
        paths_(arenas.scratch.array<Path>(capacity.load_paths)),
        most_paths_(arenas.capacity.load_paths) {}

  [[nodiscard]] TRIMPACK_HD int first_path(int stack) const { return stack == 0 ? 0 : end_path_[stack - 1]; }
  [[nodiscard]] TRIMPACK_HD List<Path> paths_of(int stack) const {
    return {&paths_[0] + first_path(stack), end_path_[stack] - first_path(stack)};
  }

  TRIMPACK_HD void merge_paths(const Stacks& stacks, const NewStack& stack, bool has_limit) const {
    const Rect base = stack.box.base();
    float contact = 0;
    TRIMPACK_SHORT_LOOP
    for (const int below : stack.supports) contact += stacks.top(below).meet(base).area();
    const int first = first_path(stacks.count);
    int end = first;
    TRIMPACK_SHORT_LOOP
    for (const int below : stack.supports) {
      const float share = stacks.top(below).meet(base).area() / contact;
      TRIMPACK_SHORT_LOOP
      for (const Path& path : paths_of(below)) {
        int& known = last_path_onto_[path.onto];
        if (known < first || known >= end || paths_[known].onto != path.onto)
          paths_[known = end++] = {path.onto, 0};
        paths_[known].share += share * path.share;
      }
    }
    if (has_limit) paths_[end++] = {stacks.count, 1};
    end_path_[stacks.count] = end;
  }

  /// Returns whether every stack under it stays within its limit.
  TRIMPACK_HD bool pass_down(int stack, int sign) const {
    // Parts of a mass round up, but not for the error of a float: halves and thirds may meet a limit exactly.
    constexpr float rounding = 1 - 0x1p-22F;
    const int mass = mass_[stack];
    bool carried = true;
    TRIMPACK_SHORT_LOOP
    for (const Path& path : paths_of(stack)) {
      if (path.onto == stack) continue;
      const int part = convert<int>(std::ceil(real(mass) * path.share * rounding));
      spare_[path.onto] -= sign * (path.share >= 1 ? mass : part);
      carried = carried && spare_[path.onto] >= 0;
    }
    return carried;
  }

  // These arrays have an entry for each stack.
  Array<int> spare_;
  Array<int> mass_;
  Array<int> end_path_;
  Array<int> last_path_onto_;  ///< This is only a hint, which finds a path without a search.

  Array<Path> paths_;
  int most_paths_;
};

}  // namespace trimpack::kernels
