// The tops of a load that something can stand on, by their height. With these, a single lane finds the
// footing of a space, and does not have to look through the load.
#pragma once

#include "kernels/load/memory.hpp"

namespace trimpack::kernels {

class Ledges {
 public:
  /// A brick has at least one stack, so there is room wherever its stacks have been added.
  TRIMPACK_HD Ledges(Arenas& arenas, const Tables& tables)
      : newest_(arenas.saved.array<int>(tables.gravity() ? chains + 1 : 0)),
        ledges_(arenas.scratch.array<Ledge>(tables.gravity() ? arenas.capacity.stacks : 0)) {}

  template <class Team>
  TRIMPACK_HD void clear(const Team& team) const {
    team.each(chains + 1, [&](int n) { newest_[n] = none; });
  }

  /// Adds the top of each stackable brick of a block.
  template <class Team>
  TRIMPACK_HD void add(const Team& team, const Tables& tables, const PlacedBlock& move) const {
    team.solo([&] {
      TRIMPACK_SHORT_LOOP
      for (const Brick& brick : tables.bricks_of(move.block)) {
        const Shape& shape = tables.shapes[brick.shape];
        if (!shape.stackable) continue;
        const auto [low, high] = brick.moved(move.low).box(shape);
        int& newest = newest_[chain_of(high[2])];
        const int number = ++newest_[chains];
        ledges_[number] = {{{low[0], low[1]}, {high[0] - tables.gap, high[1] - tables.gap}}, high[2], newest};
        newest = number;
      }
    });
  }

  /// The bounds of all that lies under the floor of a free box. They are empty if nothing does.
  [[nodiscard]] TRIMPACK_HD Rect footing_of(const Cuboid& box) const {
    Rect footing = Rect::nothing();
    for (int n = newest_[chain_of(box.low[2])]; n != none;) {
      const Ledge ledge = ledges_[n];
      const Rect under = ledge.top.meet(box.base());
      if ((ledge.height == box.low[2]) & !under.empty()) footing = footing.join(under);
      n = ledge.older;
    }
    return footing;
  }

 private:
  static constexpr int chain_bits = 8;
  static constexpr int chains = 1 << chain_bits;
  static constexpr int none = -1;

  struct alignas(16) Ledge {
    Rect top;
    int height;
    int older;  ///< The next ledge in the same chain.
  };

  /// Ledges whose heights have the same hash form a chain.
  TRIMPACK_HD static int chain_of(int height) {
    return static_cast<int>(static_cast<unsigned>(height) * 0x9E3779B1U >> (32U - chain_bits));
  }

  Array<int> newest_;  ///< The newest ledge of each chain, and after those the newest of all.
  Array<Ledge> ledges_;
};

}  // namespace trimpack::kernels
