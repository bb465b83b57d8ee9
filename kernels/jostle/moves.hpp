// The moves of jostling, as edits of the forest. They are for one thread of the team. Each leaves it to its
// caller to fit the pieces between their new neighbours. Those that may be impossible return whether they
// were made.
#pragma once

#include "kernels/jostle/niches.hpp"
#include "kernels/load/rules/contour.hpp"

namespace trimpack::kernels {

class Moves {
 public:
  TRIMPACK_HD Moves(const Forest& forest, std::uint32_t seed) : forest_(forest), random_(seed) {}

  /// Slides a piece within a gap: mostly up to one end of it, as far as its parent still supports it.
  TRIMPACK_HD void fit(int piece, int k, Stretch gap) {
    const int length = forest_.size(piece, k);
    gap = within_contour(piece, k, gap);
    Stretch range{gap.low, gap.high - length};
    if (const int parent = forest_.parent(piece); parent != Forest::none && range.low < range.high) {
      const int first = forest_.low(k)[parent];
      const int last = forest_.high(k)[parent] - length;
      const int overhang =
          snapped((1 - forest_.tables.support) * real(length) * greater(random_.uniform(-1, 1), 0.0F));
      range = {clamped(lesser(first, last) - overhang, range.low, range.high),
               clamped(greater(first, last) + overhang, range.low, range.high)};
    }
    const float share = random_.uniform(-1, 2);
    const int place =
        share > 1 ? range.high : range.low + snapped(greater(share, 0.0F) * real(range.high - range.low));
    forest_.shift(piece, k, place - forest_.low(k)[piece]);
  }

  /// Moves a piece a short way, with or without what it carries.
  TRIMPACK_HD void nudge(int piece, bool with_pile) {
    const JostleTask& task = forest_.task;
    const int k = random_.below(forest_.free_axes());
    const int length = task.grain + snapped(task.manner.nudge_length * task.unit * random_.exponential());
    const int by = coin() ? length : -length;
    if (!with_pile) forest_.shift(piece, k, by);
    if (with_pile) forest_.for_pile(piece, [&](int member) { forest_.shift(member, k, by); });
  }

  TRIMPACK_HD bool turn(int piece) {
    const Turn& now = forest_.turn_of(piece);
    if (now.end - now.first < 2) return false;
    const int other = now.first + random_.below(now.end - now.first - 1);
    put_in(piece, other + (other >= forest_.node(piece).turn ? 1 : 0), forest_.box(piece));
    forest_.settle(piece);
    return true;
  }

  /// Two pieces trade places. Each takes over the other's parent and children.
  TRIMPACK_HD void swap(int one, int other) {
    const Cuboid here = forest_.box(one);
    const Cuboid there = forest_.box(other);
    put_in(one, turn_for(one, there), there);
    put_in(other, turn_for(other, here), here);
    if (!forest_.tables.gravity()) return;
    const int lower = here.low[2] < there.low[2] ? one : other;
    const int upper = one + other - lower;
    const int under_upper = forest_.parent(upper);
    forest_.attach(upper, forest_.parent(lower));
    // New children go to the head of a list, so the old ones of `upper` are those from this one on.
    int child = forest_.node(upper).first_child;
    forest_.hand_over_children(lower, upper);
    while (child != Forest::none) {
      const int next = forest_.node(child).next_sibling;
      forest_.attach(child, lower);
      child = next;
    }
    forest_.attach(lower, under_upper == lower ? upper : under_upper);
    forest_.settle(upper);
    forest_.settle(lower);
  }

  /// Takes a piece out of its pile and puts it on another piece. What that carries may go on top of it.
  TRIMPACK_HD void insert(int piece, int under) {
    lift_out(piece);
    put_in(piece, turn_for(piece, forest_.box(under)), forest_.box(under));
    if (coin()) forest_.hand_over_children(under, piece);
    forest_.attach(piece, under);
    forest_.settle(piece);
  }

  /// Takes a piece out of its pile and puts it against a side of another piece, or under it.
  TRIMPACK_HD void put_beside(int piece, int other) {
    lift_out(piece);
    const Turn& now = forest_.turn_of(piece);
    put_in(piece, now.first + random_.below(now.end - now.first), forest_.box(other));
    forest_.attach(piece, forest_.parent(other));
    const int k = random_.below(3);
    if (k < forest_.free_axes()) {
      const int place = coin() ? forest_.high(k)[other] : forest_.low(k)[other] - forest_.size(piece, k);
      forest_.shift(piece, k, inside(place, forest_.size(piece, k), k) - forest_.low(k)[piece]);
    } else if (forest_.is_loose(other)) {
      forest_.attach(other, piece);
    }
    forest_.settle(piece);
  }

  TRIMPACK_HD bool swap_piles(int one, int other) {
    if (forest_.is_in_pile(one, other) || forest_.is_in_pile(other, one)) return false;
    const Cuboid here = forest_.box(one);
    const int under_one = forest_.parent(one);
    carry(one, forest_.box(other), forest_.parent(other));
    carry(other, here, under_one);
    return true;
  }

  /// Puts a piece, with all that it carries, on another piece or anywhere on the floor.
  TRIMPACK_HD void move_pile(int piece, int under) {
    if (!forest_.is_in_pile(piece, under) && random_.below(4) > 0)
      return carry(piece, forest_.box(under), under);
    Int3 spot{};
    TRIMPACK_UNROLL
    for (int k = 0; k < 3; ++k)
      spot[k] = forest_.frame().low[k] + snapped(random_.uniform() * real(forest_.frame().size(k)));
    carry(piece, {spot, spot}, Forest::none);
  }

  /// Lets a piece rise or sink onto another that is nearly level with its base.
  TRIMPACK_HD void change_parent(int piece, int under) {
    forest_.attach(piece, under);
    forest_.settle(piece);
  }

 private:
  TRIMPACK_HD bool coin() { return (random_.bits() & 1U) != 0; }

  [[nodiscard]] TRIMPACK_HD int snapped(float length) const {
    return convert<int>(length / real(forest_.task.grain)) * forest_.task.grain;
  }

  /// Returns the place nearest to a given one at which a length is inside the frame.
  [[nodiscard]] TRIMPACK_HD int inside(int place, int length, int k) const {
    return greater(lesser(place, forest_.frame().high[k] - length), forest_.frame().low[k]);
  }

  /// Returns a place for a length at either end of a box, or in its middle.
  TRIMPACK_HD int aligned(const Cuboid& box, int length, int k) {
    const int play = box.size(k) - length;
    const int choice = random_.below(3);
    return inside(box.low[k] + (choice == 2 ? play : snapped(0.5F * real(choice * play))), length, k);
  }

  [[nodiscard]] TRIMPACK_HD Stretch within_contour(int piece, int k, Stretch gap) const {
    TRIMPACK_SHORT_LOOP
    for (const Plane& plane : forest_.tables.contour) {
      if (plane.normal[k] == 0) continue;
      const float over = real(excess(forest_.tables, plane, forest_.box(piece)));
      const float play = -over / std::fabs(real(plane.normal[k]));
      const int way =
          snapped(clamped(play, -real(most_cells), real(most_cells))) - (play < 0 ? forest_.task.grain : 0);
      if (plane.normal[k] > 0) gap.high = lesser(gap.high, greater(forest_.high(k)[piece] + way, gap.low));
      if (plane.normal[k] < 0) gap.low = greater(gap.low, lesser(forest_.low(k)[piece] - way, gap.high));
    }
    return gap;
  }

  /// Returns the turn of a piece that is most like a box, give or take some noise.
  TRIMPACK_HD int turn_for(int piece, const Cuboid& box) {
    const Turn& now = forest_.turn_of(piece);
    int best = now.first;
    float least = 1e30F;
    TRIMPACK_SHORT_LOOP
    for (int number = now.first; number < now.end; ++number) {
      float unlike = forest_.task.manner.turn_noise * forest_.task.unit * random_.uniform();
      TRIMPACK_UNROLL
      for (int k = 0; k < 3; ++k)
        unlike += std::fabs(real(forest_.turn(number).shape.pitch[k] - box.size(k)));
      best = unlike < least ? number : best;
      least = lesser(least, unlike);
    }
    return best;
  }

  TRIMPACK_HD void put_in(int piece, int turn, const Cuboid& box) {
    const Int3 size = forest_.turn(turn).shape.pitch;
    forest_.put(piece, {turn,
                        {aligned(box, size[0], 0), aligned(box, size[1], 1),
                         forest_.tables.gravity() ? box.low[2] : aligned(box, size[2], 2)}});
  }

  /// What the piece has carried sinks onto its parent.
  TRIMPACK_HD void lift_out(int piece) {
    const int parent = forest_.parent(piece);
    forest_.attach(piece, Forest::none);
    while (forest_.node(piece).first_child != Forest::none) {
      const int child = forest_.node(piece).first_child;
      forest_.attach(child, parent);
      forest_.settle(child);
    }
  }

  /// Takes a pile to a box as a whole. It may be turned and mirrored on the way.
  TRIMPACK_HD void carry(int root, const Cuboid& box, int parent) {
    bool turns = coin();
    forest_.for_pile(root, [&](int piece) { turns = turns && forest_.turn_of(piece).crossed >= 0; });
    const Cuboid from = forest_.box(root);
    const Int2 size{turns ? from.size(1) : from.size(0), turns ? from.size(0) : from.size(1)};
    const Int3 to{aligned(box, size[0], 0), aligned(box, size[1], 1),
                  forest_.tables.gravity() ? forest_.top(parent) : aligned(box, from.size(2), 2)};
    const std::uint32_t mirrors = random_.bits();
    forest_.for_pile(root, [&](int piece) {
      const Cuboid own = forest_.box(piece);
      const auto offset = [&](int k) {
        return (mirrors >> k & 1U) != 0 ? from.high[k] - own.high[k] : own.low[k] - from.low[k];
      };
      forest_.put(piece, {turns ? forest_.turn_of(piece).crossed : forest_.node(piece).turn,
                          {to[0] + (turns ? offset(1) : offset(0)), to[1] + (turns ? offset(0) : offset(1)),
                           to[2] + own.low[2] - from.low[2]}});
    });
    if (forest_.tables.gravity()) forest_.attach(root, parent);
  }

  const Forest& forest_;
  Random32 random_;
};

}  // namespace trimpack::kernels
