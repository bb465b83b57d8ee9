// A job of the construction kernel, as plain data.
#pragma once

#include "kernels/load/tables.hpp"

namespace trimpack::kernels {

/// How a construction chooses, after the VCS evaluation: by volume, contact and small losses.
struct Weights {
  /// The space whose corner is nearest to a corner of the frame is filled next. These weigh the axes.
  std::array<float, 3> pace{1, 1, 1};
  std::array<bool, 3> both_ends{true, true, true};
  // A move scores appeal · contact^contact_power · (1 − loss)^loss_power.
  float contact_power = 4;
  float loss_power = 1;
  /// The bonus, under gravity, for ending level with a neighbour, which widens the next floor.
  float level_bonus = 0.2F;
  float noise = 0;        ///< Each score is halved, at random, up to this many times.
  float steering = 1.5F;  ///< How often a score is halved, at most, for tipping the load further.
  int candidates = 64;    ///< Blocks that are tried in a space, if one of them will do.
};

/// What a load is judged by on one axis. Lengths are in cells.
struct AxisAim {
  float extent_cost = 0;
  float offset_cost = 0;  ///< The cost of the squared distance from the target.
  float trim_cost = 0;    ///< One over the hold's size, where being off target is penalized, and else 0.
  float target = 0;
  float window_low = -2.0F * most_cells;  // NOLINT(bugprone-narrowing-conversions): exact
  float window_high = 2.0F * most_cells;  // NOLINT(bugprone-narrowing-conversions): exact
  bool can_shift = false;                 ///< The load can be pushed along as a whole.
  bool steers = false;                    ///< It has too little room for that to balance it.

  [[nodiscard]] TRIMPACK_HD float wanted() const { return clamped(target, window_low, window_high); }
};

/// A job puts back a start, and completes it in several ways: it takes each of the best next moves, and then
/// the best move until there is none. With a budget it does that over and over, each time with a part of the
/// load taken out.
struct BuildTask {
  Cuboid frame;
  Weights weights;
  std::array<AxisAim, 3> aim;
  bool has_all_cargo = true;  ///< If not, a load of all its pieces counts as complete only if it is in trim.
  float offset_price = 0;     ///< The share of the cargo that a partial load gives for a unit of offset cost.
  float usual_weight = 1;     ///< The expected weight of a finished load.
  int origin = 0;             ///< If positive, the load grows both ways from this x, and no block crosses it.
  std::uint32_t seed = 0;
  int first_branch = 0;  ///< The rank of the job's first branch among the best next moves.
  int branches = 1;
  int budget = 0;         ///< The job may spend this much work on ruin and recreate.
  float ruin_size = 0;    ///< The mean number of blocks that are taken out.
  float temperature = 0;  ///< How much worse, in score, a load that is still accepted tends to be.
  float enough = 3;       ///< The job ends as soon as a load scores this much.
  float to_beat = -1e9F;  ///< A load that scores no more is not worth returning.
};

/// One move from the start, and what came of it.
struct Branch {
  PlacedBlock move;
  float score = 0;
  std::uint32_t contents = 0;  ///< Loads with the same pieces have the same.

  bool operator==(const Branch&) const = default;
};

enum class Build : std::uint8_t {
  waiting,
  done,
  stopped,   ///< Time was up. The load keeps every rule, but may lack pieces that would fit.
  overflow,  ///< The capacity was too small. There is no result.
};

/// The tables that can run out of rows, as bits.
struct Full {
  static constexpr int placements = 1;
  static constexpr int spaces = 2;  ///< This bit also stands for the list of what is nearby.
  static constexpr int stacks = 4;
  static constexpr int load_paths = 8;
};

/// A score of more than this means that everything is loaded, and balanced. It then rises as the cost falls.
inline constexpr float complete_score = 1;

/// The work that one core does in a second, roughly.
inline constexpr double core_speed = 3e8;

struct BuildResult {
  Build status = Build::waiting;
  int full = 0;         ///< After an overflow, the bits of the tables that were full.
  float score = -1e9F;  ///< The score of the best load.
  int placements = 0;   ///< The blocks of the best load, without the fixed cargo.
  int branches = 0;
  int loads = 0;  ///< How many loads the job has completed.
  int work = 0;   ///< The work is counted, not timed, so that it is the same on every machine.

  [[nodiscard]] TRIMPACK_HD int placements_returned(const BuildTask& task) const {
    return score > task.to_beat ? placements : 0;
  }
  bool operator==(const BuildResult&) const = default;
};

}  // namespace trimpack::kernels
