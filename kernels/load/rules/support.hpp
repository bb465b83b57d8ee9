// Under gravity, each piece rests on enough of its base, and the load stands at every step of loading.
//
// Each stack has a firm rectangle, where any weight can be passed down to the floor. A piece is put only
// where its centre of gravity is over the firm parts of its supports. Equilibria add up, so the load then
// stands in any order that puts supports first, and whatever the masses are.
#pragma once

#include "kernels/load/rule.hpp"
#include "kernels/load/stacks.hpp"

namespace trimpack::kernels {

/// Areas are floats. Half of what the verifier forgives covers their rounding.
inline constexpr float area_slack = 5e-7F;

/// A piece's firm part is a rectangle around its centre of gravity, inside the convex hull of the firm
/// ground. It is spanned by one point of that ground in each quadrant. This returns the base, cut off at one
/// of those points, or an empty rectangle if the quadrant has none. firm_of(support) is the firm part of a
/// support.
template <class FirmOf>
TRIMPACK_HD Rect firm_towards(int quadrant, const Rect& base, const Shape& shape, List<int> supports,
                              const FirmOf& firm_of) {
  // The firm ground must reach this part of an edge past the centre of gravity, so that nothing teeters.
  constexpr int margin_parts = 128;
  const Int2 center{base.low[0] + shape.center[0], base.low[1] + shape.center[1]};
  const auto is_up = [&](int k) { return (quadrant >> k & 1) != 0; };
  const auto reach = [&](const Rect& rect, int k) {
    return is_up(k) ? rect.high[k] - center[k] : center[k] - rect.low[k];
  };
  const auto margin = [&](int k) { return lesser(base.size(k) / margin_parts, reach(base, k)); };
  Int2 furthest{-1, -1};
  float widest = -1;
  TRIMPACK_SHORT_LOOP
  for (const int below : supports) {
    const Rect ground = firm_of(below).meet(base);
    const Int2 reached{reach(ground, 0), reach(ground, 1)};
    const float spanned = real(reached[0]) * real(reached[1]);
    if (ground.empty() || reached[0] < margin(0) || reached[1] < margin(1) || spanned <= widest) continue;
    furthest = reached;
    widest = spanned;
  }
  if (widest < 0) return {};
  Rect firm = base;
  TRIMPACK_UNROLL
  for (int k = 0; k < 2; ++k) {
    firm.low[k] = is_up(k) ? base.low[k] : center[k] - furthest[k];
    firm.high[k] = is_up(k) ? center[k] + furthest[k] : base.high[k];
  }
  return firm;
}

class Support : public Rule {
 public:
  static bool is_in_force(const Instance& instance) { return instance.gravity(); }

  static void restrict(const Instance& /*instance*/, Freedoms& freedoms) {
    freedoms.pin(2);
    freedoms.move_whole[2] = freedoms.cut[2] = false;
    freedoms.ignore_gravity = freedoms.change_heights = freedoms.shuffle = false;
  }

  static void describe_problem(const Instance& instance, Tables& tables) {
    tables.support = std::max(static_cast<float>(instance.support), 1e-6F);
  }

  TRIMPACK_HD Support(Arenas& arenas, const Tables& tables)
      : firm_(arenas.scratch.array<Rect>(tables.gravity() ? arenas.capacity.stacks : 0)),
        quadrants_(arenas.scratch.array<Rect>(tables.gravity() ? 4 : 0)) {}

  /// The longest base that a footing of this length could carry.
  TRIMPACK_HD static float longest_base(const Tables& tables, int footing) {
    return real(footing) / (tables.support * (1 - 4 * area_slack)) + real(tables.gap);
  }

  /// A block needs this much of something under it.
  template <class Floats>
  TRIMPACK_HD static Floats least_area(const Tables& tables, Floats base) {
    return base * (tables.support - area_slack);
  }

  /// Whether all of a base is on firm ground, so that its stacks need not be told apart.
  [[nodiscard]] TRIMPACK_HD bool is_all_firm(const Rect& base, List<int> supports) const {
    float area = 0;
    TRIMPACK_SHORT_LOOP
    for (const int stack : supports) area += firm_[stack].meet(base).area();
    return area >= (1 - area_slack) * base.area();
  }

  template <class Team>
  TRIMPACK_HD void add_all_firm(const Team& team, const Stacks& stacks, const Rect& base) const {
    team.solo([&] { firm_[stacks.count] = base; });
  }

  /// Records the next stack. Returns whether it keeps the rule.
  template <class Team>
  TRIMPACK_HD bool add(const Team& team, const Tables& tables, const Stacks& stacks,
                       const NewStack& stack) const {
    const Rect base = stack.box.base();
    if (stack.box.low[2] == 0 || is_all_firm(base, stack.supports)) {
      add_all_firm(team, stacks, base);
      return true;
    }
    float area = 0;
    TRIMPACK_SHORT_LOOP
    for (const int below : stack.supports) area += stacks.top(below).meet(base).area();
    team.each(4, [&](int quadrant) {
      quadrants_[quadrant] =
          firm_towards(quadrant, base, stack.shape, stack.supports, [&](int below) { return firm_[below]; });
    });
    const Rect firm = quadrants_[0].meet(quadrants_[1]).meet(quadrants_[2]).meet(quadrants_[3]);
    team.solo([&] { firm_[stacks.count] = firm; });
    return area >= least_area(tables, base.area()) && !firm.empty();
  }

 private:
  Array<Rect> firm_;  ///< The firm rectangle of each stack.
  Array<Rect> quadrants_;
};

}  // namespace trimpack::kernels
