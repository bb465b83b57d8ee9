// What it costs that one piece breaks the rules. Each cost grows with the breach, which leads the search
// towards a valid load, and is zero only if the rule is kept. Lengths count in mean edges.
//
// A rule that is not here is enforced when the host has a construction put the result back.
#pragma once

#include "kernels/jostle/forest.hpp"
#include "kernels/load/rules/contour.hpp"
#include "kernels/load/rules/stacking.hpp"
#include "kernels/load/rules/support.hpp"

namespace trimpack::kernels {

/// The faults that a piece can have by itself. A fault with another piece has the number of that piece.
struct Fault {
  enum : std::int8_t { sides = -1, ceiling = -2, support = -3, tipping = -4, overload = -5, balance = -6 };
};

/// Each cost takes weigh(piece, fault), and calls it once for each fault that it finds.
class Faults {
 public:
  TRIMPACK_HD explicit Faults(const Forest& forest)
      : forest_(forest), tables_(forest.tables), manner_(forest.task.manner), scale_(1 / forest.task.unit) {}

  /// Lists the pieces that a box overlaps, rests on or carries, or that it is in line with for another stop.
  /// The list lasts until the next call.
  template <class Team>
  [[nodiscard]] TRIMPACK_HD List<int> near(const Team& team, int piece, const Cuboid& box) const {
    const int stop = forest_.stops()[piece];
    const auto along = [&](const auto& at, int k) { return forest_.overlap(at, box, k); };
    const auto touches = [&](const auto& at) {
      return along(at, 0) & (at(forest_.low(2)) <= box.high[2]) & (at(forest_.high(2)) >= box.low[2]);
    };
    const auto blocks = [&](const auto& at) {
      const auto further_out = at(forest_.high(0)) > box.low[0];
      const auto further_in = at(forest_.low(0)) < box.high[0];
      const auto higher = at(forest_.high(2)) > box.low[2];
      const auto lower = at(forest_.low(2)) < box.high[2];
      return (along(at, 0) | along(at, 2)) &
             (((at(forest_.stops()) < stop) & higher & (tables_.door_at_min_x ? further_in : further_out)) |
              ((at(forest_.stops()) > stop) & lower & (tables_.door_at_min_x ? further_out : further_in)));
    };
    const auto list = [&](const auto& test) {
      int* const out = forest_.space.ints(Workspace::near);
      const auto is_near = [&](const auto& at) { return test(at) & along(at, 1) & (at.index() != piece); };
      return List<int>{out, team.select(forest_.task.pieces, is_near, out)};
    };
    return tables_.has_stops ? list([&](const auto& at) { return touches(at) | blocks(at); }) : list(touches);
  }

  /// Returns the area on which one piece rests on another.
  [[nodiscard]] TRIMPACK_HD float contact(int upper, int lower) const {
    const bool touches =
        forest_.is_level_on(upper, lower) && (forest_.is_loose(lower) || forest_.turn_of(lower).is_cargo);
    return touches ? forest_.base(upper).meet(forest_.base(lower)).area() : 0;
  }

  /// The cost of being outside the frame or the contour, or of being off the floor for a piece that may not.
  template <class Weigh>
  [[nodiscard]] TRIMPACK_HD float of_place(int piece, const Weigh& weigh) const {
    if (!forest_.is_loose(piece)) return 0;
    const Cuboid box = forest_.box(piece);
    const auto cost_of = [&](float out, int u, int v) {
      const float face = length(box.size(u)) * length(box.size(v));
      return out * (manner_.depth_cost + manner_.volume_cost * face);
    };
    const auto outside = [&](int k) {
      const Cuboid& frame = forest_.frame();
      return length(greater(box.high[k] - frame.high[k], 0) + greater(frame.low[k] - box.low[k], 0));
    };
    float sideways = cost_of(outside(0), 1, 2) + cost_of(outside(1), 0, 2);
    TRIMPACK_SHORT_LOOP
    for (const Plane& plane : tables_.contour) {
      const std::int64_t over = excess(tables_, plane, box);
      if (over > 0) sideways += cost_of(scale_ * real(over) / steepness(plane), 0, 1);
    }
    const float lifted = forest_.turn_of(piece).floor_only ? std::fabs(length(box.low[2])) : 0;
    const float of_sides = priced(sideways, piece, Fault::sides, weigh);
    return manner_.side_cost *
           (of_sides + priced(cost_of(outside(2) + lifted, 0, 1), piece, Fault::ceiling, weigh));
  }

  /// Returns an account with the contact, and with the costs that depend only on the pieces nearby.
  template <class Weigh>
  [[nodiscard]] TRIMPACK_HD Account of_neighbours(int piece, List<int> near, const Weigh& weigh) const {
    Account account;
    const Cuboid box = forest_.box(piece);
    TRIMPACK_SHORT_LOOP
    for (const int other : near) {
      account.contact += contact(piece, other);
      account.shared_cost += priced(of_pair(piece, box, other), piece, other, weigh);
    }
    if (tables_.gravity() && box.low[2] > 0 && forest_.is_loose(piece)) {
      const float missing = Support::least_area(tables_, forest_.base(piece).area()) - account.contact;
      account.own_cost =
          priced(manner_.support_cost * missing * scale_ * scale_, piece, Fault::support, weigh);
    }
    return account;
  }

  /// Finds the firm part of a piece from those of its supports, and adds the cost of tipping.
  template <class Weigh>
  TRIMPACK_HD void add_standing(int piece, List<int> near, const Weigh& weigh, Account& account) const {
    const Rect base = account.firm = forest_.base(piece);
    if (!tables_.gravity() || forest_.low(2)[piece] == 0) return;
    const auto firm_of = [&](int other) {
      return contact(piece, other) > 0 ? forest_.space.accounts()[other].firm : Rect{};
    };
    float area = 0;
    Rect ground = Rect::nothing();
    TRIMPACK_SHORT_LOOP
    for (const int other : near) {
      const Rect part = firm_of(other).meet(base);
      if (part.empty()) continue;
      area += part.area();
      ground = ground.join(part);
    }
    if (area >= (1 - area_slack) * base.area()) return;
    const Shape& shape = forest_.turn_of(piece).shape;
    Rect firm = base;
    TRIMPACK_SHORT_LOOP
    for (int quadrant = 0; quadrant < 4; ++quadrant)
      firm = firm.meet(firm_towards(quadrant, base, shape, near, firm_of));
    // A piece that tips stays all firm, so that its fault is not also that of all it carries.
    if (!firm.empty()) account.firm = firm;
    if (!firm.empty() || !forest_.is_loose(piece)) return;
    // The centre may be within the bounds of the firm ground, and still not firm.
    constexpr float least_way = 0.02F;
    constexpr float longest_way = 0.25F;
    float off = least_way;
    TRIMPACK_UNROLL
    for (int k = 0; k < 2; ++k) {
      const int center = base.low[k] + shape.center[k];
      off +=
          lesser(length(greater(greater(ground.low[k] - center, center - ground.high[k]), 0)), longest_way);
    }
    account.own_cost += priced(manner_.tipping_cost * off, piece, Fault::tipping, weigh);
  }

  /// Finds what a piece carries from the accounts of those on it, and the cost of that.
  template <class Weigh>
  TRIMPACK_HD void add_bearing(int piece, List<int> near, const Weigh& weigh, Account& account) const {
    const Shape& shape = forest_.turn_of(piece).shape;
    float wrongly_covered = 0;
    account.carried = 0;
    account.layers = 1;
    TRIMPACK_SHORT_LOOP
    for (const int other : near) {
      const float area = contact(other, piece);
      if (area == 0) continue;
      const Account& above = forest_.space.accounts()[other];
      const Shape& upper = forest_.turn_of(other).shape;
      account.carried += (real(upper.mass) + above.carried) * (area / above.contact);
      account.layers = greater(account.layers, above.layers + 1);
      if (!shape.stackable || above.layers >= shape.max_layers || !Stacking::may_rest(upper, shape))
        wrongly_covered += area;
    }
    const int limit = forest_.low(2)[piece] == 0 && shape.floor_load < unlimited
                          ? lesser(shape.top_load, shape.floor_load - shape.mass)
                          : shape.top_load;
    const float over = greater(account.carried - real(limit), 0.0F);
    const float breach = over / (over + real(greater(limit, 1))) + wrongly_covered * scale_ * scale_;
    account.bearing_cost = priced(manner_.overload_cost * breach, piece, Fault::overload, weigh);
  }

  /// The cost of the whole layout's centre of gravity being outside its window, if it has this moment.
  template <class Weigh>
  [[nodiscard]] TRIMPACK_HD float of_balance(const std::array<float, 3>& moment, const Weigh& weigh) const {
    const JostleTask& task = forest_.task;
    const Common& common = forest_.space.common();
    float cost = 0;
    TRIMPACK_UNROLL
    for (int k = 0; k < 3; ++k) {
      const float center = moment[k] / common.weight;
      const float highest =
          k == 2 ? lesser(task.window_high[k], common.limits.highest_center) : task.window_high[k];
      const float off = greater(center - highest, task.window_low[k] - center);
      // One piece moves the centre of gravity the less, the more pieces there are.
      cost += priced(manner_.balance_cost * off * scale_ * real(task.pieces), k, Fault::balance, weigh);
    }
    return cost;
  }

  /// The cost of the centre of gravity being outside its window on a later leg, if it has this moment there.
  template <class Weigh>
  [[nodiscard]] TRIMPACK_HD float of_leg(int leg, float moment, const Weigh& weigh) const {
    const LegWindow& window = forest_.task.leg_windows[leg];
    // Against the weight of the whole load, a move counts the same on every leg.
    const float off = greater(moment - window.weight * window.high, window.weight * window.low - moment) /
                      forest_.space.common().weight;
    return priced(manner_.balance_cost * off * scale_ * real(forest_.task.pieces), 3 + leg, Fault::balance,
                  weigh);
  }

 private:
  [[nodiscard]] TRIMPACK_HD float length(int cells) const { return real(cells) * scale_; }

  TRIMPACK_HD static float steepness(const Plane& plane) {
    float most = 0;
    TRIMPACK_UNROLL
    for (int k = 0; k < 3; ++k) most = greater(most, std::fabs(real(plane.normal[k])));
    return most;
  }

  template <class Weigh>
  [[nodiscard]] TRIMPACK_HD float priced(float breach, int piece, int fault, const Weigh& weigh) const {
    return breach > 0 ? (breach + manner_.fault_cost) * weigh(piece, fault) : 0;
  }

  /// The cost of overlap. Against a piece that leaves earlier, a piece also takes up the room under it and
  /// behind it, since it would be in the way of anything there.
  [[nodiscard]] TRIMPACK_HD float of_pair(int piece, const Cuboid& box, int other) const {
    const Cuboid theirs = forest_.box(other);
    Int3 shared{};
    TRIMPACK_UNROLL
    for (int k = 0; k < 3; ++k)
      shared[k] = lesser(box.high[k], theirs.high[k]) - greater(box.low[k], theirs.low[k]);
    int depth = lesser(greater(shared[0], shared[2]), shared[1]);
    const int later_by = forest_.stops()[other] - forest_.stops()[piece];
    if (later_by != 0 && forest_.turn_of(piece).is_cargo && forest_.turn_of(other).is_cargo) {
      const bool is_inner = (later_by > 0) != tables_.door_at_min_x;
      shared[0] = is_inner ? box.high[0] - theirs.low[0] : theirs.high[0] - box.low[0];
      shared[2] = later_by > 0 ? box.high[2] - theirs.low[2] : theirs.high[2] - box.low[2];
    }
    depth = lesser(depth, lesser(shared[0], shared[2]));
    if (depth <= 0 || lesser(piece, other) >= forest_.task.loose) return 0;
    // A blocked piece may be far away, which makes the fault no harder to mend.
    const auto side = [&](int k) { return length(lesser(shared[k], lesser(box.size(k), theirs.size(k)))); };
    return manner_.depth_cost * length(depth) + manner_.volume_cost * side(0) * side(1) * side(2);
  }

  const Forest& forest_;
  const Tables& tables_;
  const JostleManner& manner_;
  float scale_;
};

}  // namespace trimpack::kernels
