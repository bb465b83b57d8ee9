// What is around and under one space, laid out so that many blocks can be held against it at once.
#pragma once

#include "kernels/load/load.hpp"

namespace trimpack::kernels {

/// Boxes in lanes, in floats and from the lower corner of the space.
template <class Floats>
struct Trial {
  std::array<Floats, 3> from;
  std::array<Floats, 3> size;

  /// The length shared with a stretch of an axis. A gap counts as negative.
  [[nodiscard]] TRIMPACK_HD Floats overlap(int k, float low, float high) const {
    return lesser(from[k] + size[k], high) - greater(from[k], low);
  }
};

class Surroundings {
 public:
  TRIMPACK_HD Surroundings(Arenas& arenas, const Tables& tables)
      : neighbours_(arenas.scratch.array<Neighbour>(3 * most_neighbours)),
        counts_(arenas.scratch.array<Counts>(1)),
        listed_(arenas.scratch.array<int>(arenas.capacity.placements + widest_team)),
        most_tops_(arenas.capacity.nearby),
        tops_(arenas.scratch.array<Top>(tables.gravity() ? most_tops_ : 0)) {}

  [[nodiscard]] TRIMPACK_HD int neighbours() const { return listed(0) + listed(1) + listed(2); }
  [[nodiscard]] TRIMPACK_HD int tops() const { return counts_[0].tops; }

  /// Lists the sides and blocks that face the space.
  template <class Team>
  TRIMPACK_HD void find_neighbours(const Context<Team>& job, const PartialLoad& load,
                                   const Cuboid& space) const {
    Cuboid reach = space;
    TRIMPACK_UNROLL
    for (int k = 0; k < 3; ++k) {
      const int margin = 1 + convert<int>(contact_reach * real(space.size(k)));
      reach.low[k] -= margin;
      reach.high[k] += margin;
    }
    const Boxes& boxes = load.boxes;
    const auto faces_it = [&](const auto& at) {
      const auto x = boxes.overlap(at, space, 0);
      const auto y = boxes.overlap(at, space, 1);
      const auto z = boxes.overlap(at, space, 2);
      return (boxes.overlap(at, reach, 0) & y & z) | (x & boxes.overlap(at, reach, 1) & z) |
             (x & y & boxes.overlap(at, reach, 2));
    };
    const int blocks = job.team.select(load.count, faces_it, listed_);
    constexpr int sides = 6;
    const auto by_axis = [&](int n) {
      const Cuboid box = n < blocks ? boxes.get(listed_[n]) : side_within(reach, job.task.frame, n - blocks);
      const auto is_apart = [&](int k) { return box.high[k] <= space.low[k] || box.low[k] >= space.high[k]; };
      const bool is_empty = box.size(0) <= 0 || box.size(1) <= 0 || box.size(2) <= 0;
      return Binned<Cuboid>{is_empty ? Binned<Cuboid>::nowhere : is_apart(0) ? 0 : is_apart(1) ? 1 : 2, box};
    };
    Int3 found{};
    job.team.distribute(blocks + sides, found, by_axis, [&](const Cuboid& box, int axis, int number) {
      Neighbour& neighbour = neighbours_[axis * most_neighbours + (number & (most_neighbours - 1))];
      TRIMPACK_UNROLL
      for (int k = 0; k < 3; ++k) {
        neighbour.low[k] = real(box.low[k] - space.low[k]);
        neighbour.high[k] = real(box.high[k] - space.low[k]);
      }
    });
    const auto kept = [&](int axis) { return lesser(found[axis], most_neighbours); };
    job.team.solo([&] { counts_[0] = {{kept(0), kept(1), kept(2)}}; });
  }

  /// Lists the stacks under the space, and visits the top of each that can carry something. It has to follow
  /// find_neighbours().
  template <class Team, class Visit>
  TRIMPACK_HD void find_tops(const Context<Team>& job, PartialLoad& load, const Cuboid& space,
                             const Visit& visit) const {
    const bool all_listed =
        job.team.for_matches(load.stacks.count, load.stacks.carrying(space), [&](int stack) {
          if (tops() == most_tops_) return false;
          const Rect top = load.stacks.top(stack);
          const auto from = [&](const Int2& point, int k) { return real(point[k] - space.low[k]); };
          const float strain = job.tables.limits_bearing ? load.bearing.strain(load.stacks, stack) : 0;
          job.team.solo([&] {
            tops_[counts_[0].tops++] = {
                {from(top.low, 0), from(top.low, 1)}, {from(top.high, 0), from(top.high, 1)}, strain, stack};
          });
          if (load.stacks.is_stackable(stack)) visit(top);
          return true;
        });
    load.has_room(all_listed, Full::spaces);
  }

  /// Whether there may be enough under a block, and strong enough. The rules have the last word.
  template <class Floats>
  [[nodiscard]] TRIMPACK_HD auto may_stand(const Tables& tables, const Trial<Floats>& trial, Floats base,
                                           Floats mass) const {
    // Positions have been rounded to floats, which may cost a small block in a long space this much.
    constexpr float rounding = 1.0001F;
    Floats area{};
    Floats worst{};
    TRIMPACK_SHORT_LOOP
    for (int n = 0, count = tops(); n < count; ++n) {
      const Top& top = tops_[n];
      const Floats contact = greater(trial.overlap(0, top.low[0], top.high[0]), 0.0F) *
                             greater(trial.overlap(1, top.low[1], top.high[1]), 0.0F);
      area += contact;
      worst = greater(worst, (contact - (rounding - 1) * base) * top.strain);
    }
    return (rounding * area >= Support::least_area(tables, base)) & Bearing::may_carry(mass, area, worst);
  }

  /// Returns whether a test holds for each stack that a base would rest on.
  template <class Test>
  [[nodiscard]] TRIMPACK_HD bool all_under(const Stacks& stacks, const Rect& base, const Test& test) const {
    TRIMPACK_SHORT_LOOP
    for (int n = 0, count = tops(); n < count; ++n) {
      if (!test(tops_[n].stack) && !stacks.top(tops_[n].stack).meet(base).empty()) return false;
    }
    return true;
  }

  template <class Floats>
  struct Contact {
    Floats covered;  ///< The share of a block's surface.
    Floats level;    ///< The share of half its perimeter along which a neighbour ends at the same height.
  };

  template <bool WithLevel, class Floats>
  [[nodiscard]] TRIMPACK_HD Contact<Floats> contact(const Trial<Floats>& trial) const {
    Contact<Floats> sum{};
    add_contact<0, WithLevel>(trial, sum);
    add_contact<1, WithLevel>(trial, sum);
    add_contact<2, false>(trial, sum);
    const auto& [x, y, z] = trial.size;
    sum.covered = lesser(sum.covered / (2.0F * (x * y + y * z + z * x)), 1.0F);
    if constexpr (WithLevel) sum.level = lesser(sum.level / (x + y), 1.0F);
    return sum;
  }

 private:
  /// A face counts as covered by what lies within this share of the block's length.
  static constexpr float contact_reach = 0.03F;
  /// On each axis, contact is judged by the newest so many.
  static constexpr int most_neighbours = 32;

  struct alignas(16) Counts {
    Int3 neighbours{};  ///< How many neighbours the space has across each axis.
    int tops = 0;
  };
  struct alignas(16) Neighbour {
    std::array<float, 3> low;
    std::array<float, 3> high;
  };
  struct alignas(16) Top {
    std::array<float, 2> low;
    std::array<float, 2> high;
    float strain;
    int stack;
  };

  [[nodiscard]] TRIMPACK_HD int listed(int axis) const { return counts_[0].neighbours[axis]; }

  /// The part of a box that is beyond one of the six sides of a frame, the lower three first. It may be
  /// empty.
  TRIMPACK_HD static Cuboid side_within(Cuboid box, const Cuboid& frame, int side) {
    TRIMPACK_UNROLL
    for (int k = 0; k < 3; ++k) {
      box.high[k] = side == k ? frame.low[k] : box.high[k];
      box.low[k] = side == 3 + k ? frame.high[k] : box.low[k];
    }
    return box;
  }

  template <int Axis, bool WithLevel, class Floats>
  TRIMPACK_HD void add_contact(const Trial<Floats>& trial, Contact<Floats>& sum) const {
    constexpr int across = Axis == 0 ? 1 : 0;
    constexpr int up = Axis == 2 ? 1 : 2;
    const Floats reach = contact_reach * trial.size[Axis];
    const Floats near = trial.from[Axis] - reach;
    const Floats far = trial.from[Axis] + trial.size[Axis] + reach;
    const Floats top = trial.from[2] + trial.size[2];
    TRIMPACK_SHORT_LOOP
    for (int n = 0, count = listed(Axis); n < count; ++n) {
      const auto& [low, high] = neighbours_[Axis * most_neighbours + n];
      const Floats width = greater(trial.overlap(across, low[across], high[across]), 0.0F);
      const Floats seam = (near <= high[Axis]) & (far >= low[Axis]) ? width : 0.0F;
      sum.covered += seam * greater(trial.overlap(up, low[up], high[up]), 0.0F);
      if constexpr (WithLevel) sum.level += top == high[2] ? seam : 0.0F;
    }
  }

  Array<Neighbour> neighbours_;
  Array<Counts> counts_;
  Array<int> listed_;  ///< The blocks that face the space.
  int most_tops_;
  Array<Top> tops_;
};

}  // namespace trimpack::kernels
