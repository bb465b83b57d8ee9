// The limits of a load tighten whenever it is valid, and give a little when it has not been so for long. So
// they hover at what can just be reached. The height of the centre of gravity is a fourth side of the frame.
//
// All of this is for one thread of the team.
#pragma once

#include "kernels/jostle/forest.hpp"

namespace trimpack::kernels {

class Hover {
 public:
  TRIMPACK_HD explicit Hover(const Forest& forest)
      : forest_(forest), task_(forest.task), limits_(forest.space.common().limits) {}

  /// Brings the limits in until they touch the load.
  TRIMPACK_HD void close_in() const {
    for (int k = 0; k < 3; ++k) {
      if (task_.extent_cost[k] == 0) continue;
      int low = most_cells;
      int high = 0;
      for (int piece = 0; piece < task_.pieces; ++piece) {
        if (!forest_.turn_of(piece).is_cargo) continue;
        low = lesser(low, forest_.low(k)[piece]);
        high = greater(high, forest_.high(k)[piece]);
      }
      limits_.frame.low[k] = low;
      limits_.frame.high[k] = high;
    }
    const Common& common = forest_.space.common();
    // The sums of floats must not turn a load that has not moved into a fault.
    if (task_.height_cost > 0) limits_.highest_center = common.moment[2] / common.weight * (1 + 1e-5F);
  }

  /// Returns the cost of a load that reaches its limits.
  [[nodiscard]] TRIMPACK_HD float cost() const {
    return extent_cost(0) + extent_cost(1) + extent_cost(2) + task_.height_cost * too_high() * too_high();
  }

  /// Moves a random side out by a share of its edge, or in if the share is negative. The pieces on the far
  /// side of a pivot go along with it, so that the change is felt in one place. Returns whether it could.
  TRIMPACK_HD bool move_a_side(float share, int pivot, bool is_leap, Random32 random) const {
    const int side = draw_side(share < 0, is_leap, random);
    if (side == no_side) return false;
    if (side == center_side) {
      // This changes the cost by as much as the same share of one of the three edges would.
      const float slope = 2 * task_.height_cost * greater(too_high(), task_.unit / 8);
      limits_.highest_center += share * cost() / 3 / slope;
      return true;
    }
    Cuboid& frame = limits_.frame;
    const int room_above = task_.widest.high[side] - frame.high[side];
    const int room_below = side < forest_.free_axes() ? frame.low[side] - task_.widest.low[side] : 0;
    const bool is_upper =
        side >= forest_.free_axes() ||
        (share > 0 && lesser(room_above, room_below) == 0 ? room_above > 0 : random.below(2) == 0);
    const float length =
        std::fabs(share) * lesser(real(frame.size(side)), task_.manner.longest_edge * task_.unit);
    const int step = task_.grain * (1 + convert<int>(length / real(task_.grain)));
    const int out = share < 0 ? -lesser(step, play(side)) : lesser(step, is_upper ? room_above : room_below);
    (is_upper ? frame.high[side] : frame.low[side]) += is_upper ? out : -out;
    if (side < forest_.free_axes()) shift_piles(side, is_upper, is_upper ? out : -out, pivot, random);
    return true;
  }

 private:
  // A side is one of these, or an axis.
  static constexpr int no_side = -1;
  static constexpr int center_side = 3;

  [[nodiscard]] TRIMPACK_HD float extent_cost(int k) const {
    return task_.extent_cost[k] * real(limits_.frame.size(k));
  }
  [[nodiscard]] TRIMPACK_HD float too_high() const {
    return greater(limits_.highest_center - task_.height_target, 0.0F);
  }

  /// Returns how far the frame can shrink on an axis before some piece fits in none of its turns.
  [[nodiscard]] TRIMPACK_HD int play(int k) const {
    int needed = 0;
    for (int piece = 0; piece < task_.loose; ++piece) {
      int shortest = most_cells;
      for (int turn = forest_.turn_of(piece).first; turn < forest_.turn_of(piece).end; ++turn)
        shortest = lesser(shortest, forest_.turn(turn).shape.pitch[k]);
      needed = greater(needed, shortest);
    }
    return limits_.frame.size(k) - needed;
  }

  /// Returns a random side among those that can move, or `no_side`.
  TRIMPACK_HD int draw_side(bool shrinks, bool is_leap, Random32& random) const {
    int side = no_side;
    int sides = 0;
    float total = 0;
    for (int k = 0; k < 3; ++k) {
      const int free = shrinks ? play(k) : task_.widest.size(k) - limits_.frame.size(k);
      if (task_.extent_cost[k] == 0 || free <= 0) continue;
      // Height also costs by raising the centre of gravity.
      const float part =
          (extent_cost(k) + (k == 2 ? 2 * task_.height_cost * too_high() * limits_.highest_center : 0)) /
          cost();
      const float odds = odds_of_side(part, shrinks, is_leap);
      total += odds;
      ++sides;
      if (random.uniform() * total <= odds) side = k;
    }
    return task_.height_cost > 0 && too_high() > 0 && sides > 0 && random.below(sides + 1) == 0 ? center_side
                                                                                                : side;
  }

  TRIMPACK_HD void shift_piles(int k, bool is_upper, int by, int pivot, Random32& random) const {
    const int plane = forest_.low(k)[pivot] + convert<int>(random.uniform() * real(forest_.size(pivot, k)));
    const Cuboid& frame = limits_.frame;
    for (int root = 0; root < task_.loose; ++root) {
      if (forest_.is_loose(forest_.parent(root))) continue;
      const bool goes_along = (forest_.low(k)[root] + forest_.size(root, k) / 2 > plane) == is_upper;
      forest_.for_pile(root, [&](int piece) {
        const int wanted = forest_.low(k)[piece] + (goes_along ? by : 0);
        const int place = greater(lesser(wanted, frame.high[k] - forest_.size(piece, k)), frame.low[k]);
        forest_.shift(piece, k, place - forest_.low(k)[piece]);
      });
    }
  }

  const Forest& forest_;
  const JostleTask& task_;
  Limits& limits_;
};

}  // namespace trimpack::kernels
