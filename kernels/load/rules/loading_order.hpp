// There is an order in which no block goes under, or behind, one that is already in.
//
// Blocks are not placed in that order, so each has a rank in one such order. A new block mostly fits between
// those that have to come before it and those that have to come after. If not, the latter move back with all
// that they block, unless that closes a ring.
#pragma once

#include "kernels/load/memory.hpp"
#include "kernels/load/rule.hpp"

namespace trimpack::kernels {

class LoadingOrder : public Rule {
 public:
  static bool is_in_force(const Instance& instance) { return instance.needs_order(); }

  static void restrict(const Instance& /*instance*/, Freedoms& freedoms) {
    freedoms.mirror_wall[0] = freedoms.block_the_way = freedoms.trust_shuffle = false;
  }

  static void describe_problem(const Instance& instance, Tables& tables) {
    tables.needs_order = true;
    tables.door_at_min_x = enters_at_min_x(instance.problem);
  }

  /// Boxes do not overlap. So of two that share some width, one has to come first if it begins under the
  /// other's top and further in than its front, and it is not both wholly under and wholly behind it.
  template <class Ints, class Others>
  TRIMPACK_HD static auto is_before(const std::array<Ints, 6>& a, const std::array<Others, 6>& b,
                                    bool door_at_min_x) {
    const auto abreast = (a[1] < b[4]) & (a[4] > b[1]);
    const auto starts_lower = a[2] < b[5];
    const auto starts_further_in = door_at_min_x ? a[3] > b[0] : a[0] < b[3];
    const auto reaches_up = a[5] > b[2];
    const auto reaches_out = door_at_min_x ? a[0] < b[3] : a[3] > b[0];
    return abreast & starts_lower & starts_further_in & (reaches_up | reaches_out);
  }

  /// Where a block goes in the order.
  struct Slot {
    int after = -1;     ///< The block goes in after the one of this rank.
    int postponed = 0;  ///< How many blocks up to that rank move behind it.
    bool exists = true;
  };

  TRIMPACK_HD LoadingOrder(Arenas& arenas, const Tables& tables)
      : LoadingOrder(arenas, tables.needs_order ? arenas.capacity.placements : 0, tables.door_at_min_x) {}

  /// Finds the place of a box in the order of the first `count` boxes.
  template <class Team>
  [[nodiscard]] TRIMPACK_HD Slot find_slot(const Team& team, const Boxes& boxes, int count,
                                           const Cuboid& box) const {
    const int first_blocker =
        team.least(count, [&](const auto& at) { return follows(boxes, at, box) ? at(rank_) : count; });
    if (first_blocker >= count) return {count - 1};
    const int last_blocked =
        -team.least(count, [&](const auto& at) { return precedes(boxes, at, box) ? -at(rank_) : 1; });
    if (last_blocked < first_blocker) return {first_blocker - 1};

    team.each_lane(count,
                   [&](const auto& at) { at.store(is_open_, at(rank_) <= last_blocked ? at.all(1) : 0); });
    int found = 0;
    for (int next = -1; next < found; ++next) {
      const Cuboid from = next < 0 ? box : boxes.get(postponed_[next]);
      if (next >= 0 && is_before(from, box)) return {.exists = false};
      const Array<int> fresh = postponed_ + found;
      const int more = team.select(
          count, [&](const auto& at) { return (at(is_open_) != 0) & follows(boxes, at, from); }, fresh);
      team.each(more, [&](int n) { is_open_[fresh[n]] = 0; });
      found += more;
    }
    return {last_blocked, found};
  }

  /// Adds box number `count`, with the slot that was found last.
  template <class Team>
  TRIMPACK_HD void add(const Team& team, int count, const Slot& slot) const {
    const int own = slot.after + 1 - slot.postponed;
    if (own < count) {
      team.each(slot.postponed, [&](int n) { postponed_[n] = rank_[postponed_[n]]; });
      team.each_lane(count, [&](const auto& at) {
        const auto rank = at(rank_);
        auto passed = at.all(0);
        auto moves = at.all(0);
        for (int n = 0; n < slot.postponed; ++n) {
          passed += rank > postponed_[n] ? at.all(1) : 0;
          moves = rank == postponed_[n] ? 1 : moves;
        }
        at.store(rank_, rank > slot.after ? rank + 1 : moves != 0 ? own + 1 + passed : rank - passed);
      });
    }
    team.solo([&] { rank_[count] = own; });
  }

 private:
  TRIMPACK_HD LoadingOrder(Arenas& arenas, int most, bool door_at_min_x)
      : rank_(arenas.saved.array<int>(most)),
        is_open_(arenas.scratch.array<int>(most)),
        postponed_(arenas.scratch.array<int>(most + widest_team)),
        door_at_min_x_(door_at_min_x) {}

  TRIMPACK_HD static std::array<int, 6> faces(const Cuboid& box) {
    return {box.low[0], box.low[1], box.low[2], box.high[0], box.high[1], box.high[2]};
  }
  template <class At>
  TRIMPACK_HD static auto faces(const Boxes& boxes, const At& at) {
    return std::array{at(boxes[0]), at(boxes[1]), at(boxes[2]), at(boxes[3]), at(boxes[4]), at(boxes[5])};
  }

  [[nodiscard]] TRIMPACK_HD bool is_before(const Cuboid& a, const Cuboid& b) const {
    return is_before(faces(a), faces(b), door_at_min_x_) != 0;
  }
  template <class At>
  [[nodiscard]] TRIMPACK_HD auto precedes(const Boxes& boxes, const At& at, const Cuboid& box) const {
    return is_before(faces(boxes, at), faces(box), door_at_min_x_);
  }
  template <class At>
  [[nodiscard]] TRIMPACK_HD auto follows(const Boxes& boxes, const At& at, const Cuboid& box) const {
    return is_before(faces(box), faces(boxes, at), door_at_min_x_);
  }

  Array<int> rank_;
  Array<int> is_open_;    ///< Whether the search for a ring may still visit a block.
  Array<int> postponed_;  ///< The blocks that it has visited, and then their ranks.
  bool door_at_min_x_;
};

}  // namespace trimpack::kernels
