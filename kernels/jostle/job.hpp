// A job of jostling, as plain data. Lengths and masses are those of the construction kernel's grid.
#pragma once

#include "kernels/leaps.hpp"
#include "kernels/load/tables.hpp"
#include "search/tuning/jostle.hpp"

namespace trimpack::kernels {

/// One way to turn a kind of piece. The turns of a kind follow each other in their list.
struct Turn {
  Shape shape;
  int first = 0;     ///< The first turn of the same kind.
  int end = 0;       ///< The turn after its last.
  int crossed = -1;  ///< The turn that a quarter turn about the vertical leads to, if the piece may make it.
  int stop = 0;      ///< The stop, counted from the last.
  float weight = 0;  ///< What the piece counts for in the centre of gravity.
  bool floor_only = false;
  bool is_cargo = true;  ///< If not, it is an obstacle: nothing rests on it, and it blocks no stop.
};

/// Where a piece is, and how it is turned.
struct Berth {
  int turn = 0;
  Int3 low{};

  bool operator==(const Berth&) const = default;
};

/// The frame that the pieces have to stay in, and how high their centre of gravity may be.
struct Limits {
  Cuboid frame;
  float highest_center = nowhere_near;
};

/// What the axles ask of the pieces that are aboard on a vehicle's way to one of its later stops.
struct LegWindow {
  static constexpr int most = 6;

  int stop = 0;      ///< The pieces of this stop and of all later ones are aboard.
  float weight = 0;  ///< The weight of those pieces.
  float low = 0;     ///< Their centre of gravity has to be from here to `high` along the hold.
  float high = 0;
};

struct JostleTask {
  int pieces = 0;     ///< All pieces, obstacles included.
  int loose = 0;      ///< The first so many pieces may move.
  int newcomers = 0;  ///< The last so many loose pieces have no place yet, and the job begins by finding one.
  int grain = 1;      ///< Pieces and sides move by multiples of this length.
  float unit = 1;     ///< The mean edge of a piece.
  Cuboid widest;      ///< The frame stays inside this box.
  /// The cost of a cell of each extent. If all are zero, the frame stays, and the first valid load ends the
  /// job.
  std::array<float, 3> extent_cost{};
  float height_cost = 0;    ///< The cost of the squared height of the centre of gravity over its target.
  float height_target = 0;  ///< The height of that target.
  /// The window in which the centre of gravity has to be, by axis.
  std::array<float, 3> window_low{-nowhere_near, -nowhere_near, -nowhere_near};
  std::array<float, 3> window_high{nowhere_near, nowhere_near, nowhere_near};
  int legs = 0;  ///< So many of the windows that follow are in use.
  std::array<LegWindow, LegWindow::most> leg_windows{};
  JostleManner manner;
  Leaps leaps;

  [[nodiscard]] TRIMPACK_HD bool shrinks() const {
    return extent_cost[0] + extent_cost[1] + extent_cost[2] > 0;
  }
  [[nodiscard]] TRIMPACK_HD bool limits_balance() const {
    return height_cost > 0 || legs > 0 ||
           lesser(lesser(window_high[0], window_high[1]), window_high[2]) < nowhere_near;
  }
};

/// What a job has come to. The next job can go on from there.
struct JostleState {
  static constexpr float no_load = 1e30F;

  Random32 random{0};
  Limits limits;
  Limits best_limits;         ///< The limits that the best load just keeps.
  float best_cost = no_load;  ///< Only a load that costs less is kept.
  int loads_kept = 0;
  int passes = 0;  ///< The passes since the limits last changed.
  int moves_made = 0;
  int most_moves = 0;
  bool has_begun = false;

  [[nodiscard]] bool has_load() const { return best_cost < no_load; }
  [[nodiscard]] TRIMPACK_HD bool is_done() const { return moves_made >= most_moves; }
};

struct JostleMemory {
  Tables tables;  ///< Of its lists, only the contour is read.
  const Turn* turns = nullptr;
  Berth* berths = nullptr;  ///< The layout to start from, and the one that the job has come to.
  Berth* best = nullptr;    ///< The best valid load.
  std::byte* workspace = nullptr;
};

}  // namespace trimpack::kernels
