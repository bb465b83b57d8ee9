// A load under construction. It keeps every rule: each is in a file of its own in rules/.
#pragma once

#include "kernels/load/job.hpp"
#include "kernels/load/ledges.hpp"
#include "kernels/load/rules/balance.hpp"
#include "kernels/load/rules/bearing.hpp"
#include "kernels/load/rules/contour.hpp"
#include "kernels/load/rules/floor_only.hpp"
#include "kernels/load/rules/loading_order.hpp"
#include "kernels/load/rules/mass_profile.hpp"
#include "kernels/load/rules/obstacles.hpp"
#include "kernels/load/rules/piece_clearance.hpp"
#include "kernels/load/rules/stacking.hpp"
#include "kernels/load/rules/stops.hpp"
#include "kernels/load/rules/support.hpp"
#include "kernels/load/spaces.hpp"
#include "kernels/load/stock.hpp"

namespace trimpack::kernels {

using Rules = RuleList<Bearing, Contour, FloorOnly, LoadingOrder, MassProfile, Obstacles, PieceClearance,
                       RoundBases, Stacking, Stops, Support>;

/// What a job works from.
template <class Team>
struct Context {
  const Team& team;
  const Tables& tables;
  const Index& index;
  const BuildTask& task;
};

/// Which end of a stretch of a space is filled first, and how far that is from where the load grows.
struct Anchor {
  TRIMPACK_HD Anchor(const BuildTask& task, int k, int low, int high) {
    const bool outwards = k == 0 && task.origin > 0;
    const int below = low - (outwards ? task.origin : task.frame.low[k]);
    const int above = (outwards ? task.origin : task.frame.high[k]) - high;
    at_high_end = outwards ? below < 0 : task.weights.both_ends[k] && above < below;
    // This makes the same choice again, in a form that spares a core a branch that it cannot predict.
    const int nearer = task.weights.both_ends[k] ? lesser(above, below) : below;
    distance = task.weights.pace[k] * real(outwards ? (below < 0 ? above : below) : nearer);
  }

  bool at_high_end;
  float distance;
};

/// A copy of it, with a copy of the saved arena, is enough to come back to it later.
class PartialLoad {
 public:
  TRIMPACK_HD PartialLoad(Arenas& arenas, const Tables& tables)
      : placements(arenas.scratch.array<PlacedBlock>(arenas.capacity.placements)),
        boxes(arenas.scratch.boxes(arenas.capacity.placements)),
        spaces(arenas),
        stock(arenas),
        balance(arenas),
        stacks(arenas, tables),
        support(arenas, tables),
        bearing(arenas, tables),
        stacking(arenas, tables),
        profile(arenas, tables),
        order(arenas, tables),
        ledges_(arenas, tables),
        totals_(arenas.saved.array<Totals>(1)),
        supports_(arenas.scratch.array<int>(arenas.capacity.stacks + widest_team)) {}

  /// Starts again from the empty frame.
  template <class Team>
  TRIMPACK_HD void begin(const Context<Team>& job) {
    count = stacks.count = 0;
    job.team.solo([&] { totals_[0] = {.stop_row = job.index.first_stop_row}; });
    spaces.clear();
    stock.fill(job.team, job.index);
    profile.clear(job.team, job.tables);
    balance.clear(job.team);
    if (job.tables.gravity()) ledges_.clear(job.team);
    // With an origin, there is a space on either side of it.
    const int origin = job.task.origin;
    spaces.add(job.team, origin > 0 ? 2 : 1, [&](int n) {
      Cuboid part = job.task.frame;
      const bool is_below = origin > 0 && n == 0;
      part.high[0] = is_below ? origin : part.high[0];
      part.low[0] = is_below ? part.low[0] : greater(part.low[0], origin);
      return part.size(0) > 0 ? survey(job, part) : Binned<Space>{};
    });
  }

  /// Carves out the obstacles. It comes after the fixed cargo, whose tops would else be lost behind them.
  template <class Team>
  TRIMPACK_INLINE void add_obstacles(const Context<Team>& job) {
    TRIMPACK_SHORT_LOOP
    for (const Cuboid& obstacle : job.tables.obstacles) carve(job, obstacle);
  }

  enum class Mode : std::uint8_t { test, keep, force };

  /// Returns whether a block may go into a free place, and unless it is a test, puts it there.
  template <class Team>
  TRIMPACK_PHASE bool place(const Context<Team>& job, const PlacedBlock& move, Mode mode) {
    const auto& [team, tables, index, task] = job;
    const Cuboid box = tables.box_of(move);
    const bool forced = mode == Mode::force;
    if (!has_room(count < boxes.rows, Full::placements) ||
        !has_room(profile.has_room(tables, move), Full::stacks))
      return false;
    work += 40 + count / 8;
    if (!forced && tables.blocks[move.block].mass > index.payload - mass()) return false;
    if (!forced && tables.limits_profile() && !profile.admits(team, tables, index, move)) return false;

    if (!forced && tables.has_stops && !Stops::admits(team, tables, placements, boxes, count, move))
      return false;
    const int first_stack = stacks.count;
    bool allowed = !(tables.gravity() || tables.limits_contacts()) || add_stacks(job, move) || forced;
    LoadingOrder::Slot slot{count - 1};
    if (allowed && tables.needs_order) {
      slot = order.find_slot(team, boxes, count, box);
      allowed = slot.exists || forced;
      work += (1 + lesser(slot.postponed, 256)) * (20 + count / 4);
    }
    if (!allowed || mode == Mode::test) {
      if (tables.limits_bearing) bearing.remove(team, stacks, first_stack);
      stacks.count = first_stack;
      return allowed;
    }
    if (tables.needs_order) order.add(team, count, slot);
    if (tables.limits_profile()) profile.add(team, tables, move);
    if (tables.gravity()) ledges_.add(team, tables, move);
    record(job, move, box);
    carve(job, box);
    return true;
  }

  Array<PlacedBlock> placements;  ///< The placed blocks, of which the fixed cargo comes first.
  Boxes boxes;                    ///< The box of each of those blocks.
  Spaces spaces;
  Stock stock;
  Balance balance;
  Stacks stacks;
  Support support;
  Bearing bearing;
  Stacking stacking;
  MassProfile profile;
  LoadingOrder order;

  int count = 0;
  int work = 0;
  int full = 0;  ///< The tables that have run out of rows. With any, the load is void.

  [[nodiscard]] TRIMPACK_HD int pieces() const { return totals_[0].pieces; }
  [[nodiscard]] TRIMPACK_HD int mass() const { return totals_[0].mass; }
  [[nodiscard]] TRIMPACK_HD int value() const { return totals_[0].value; }
  [[nodiscard]] TRIMPACK_HD std::uint32_t contents() const { return totals_[0].contents; }

  /// The row of the index with the blocks of the stop that is going in.
  [[nodiscard]] TRIMPACK_HD int stop_row() const { return totals_[0].stop_row; }
  template <class Team>
  TRIMPACK_HD void begin_next_stop(const Context<Team>& job) {
    job.team.solo([&] { totals_[0].stop_row += 2; });
    spaces.wake(job.team, [&](const Space& space) { return distance_of(job.task, space); });
  }

  /// Notes a table that is full, and returns whether none is.
  TRIMPACK_HD bool has_room(bool in_this_table, int table) {
    full |= in_this_table ? 0 : table;
    return full == 0;
  }

 private:
  /// What is seldom read, and so is not worth a GPU's registers.
  struct Totals {
    int pieces = 0;
    int mass = 0;
    int value = 0;
    std::uint32_t contents = 0;
    int stop_row = 0;
  };

  template <class Team>
  TRIMPACK_HD void record(const Context<Team>& job, const PlacedBlock& move, const Cuboid& box) {
    const Block& block = job.tables.blocks[move.block];
    int value = 0;
    TRIMPACK_SHORT_LOOP
    for (const Brick& brick : job.tables.bricks_of(move.block))
      value += stock.take(job.team, job.index, job.tables.shapes[brick.shape].kind, brick.pieces());
    job.team.solo([&] {
      placements[count] = move;
      boxes.set(count, box);
      Totals& totals = totals_[0];
      totals.pieces += block.pieces;
      totals.mass += block.mass;
      totals.value += value;
      totals.contents += block.contents;
    });
    ++count;
    balance.add(job.team, job.tables, job.task, block, move.low);
  }

  /// Stops at the first stack that breaks a rule.
  template <class Team>
  TRIMPACK_HD bool add_stacks(const Context<Team>& job, const PlacedBlock& move) {
    const Tables& tables = job.tables;
    TRIMPACK_SHORT_LOOP
    for (const Brick& listed : tables.bricks_of(move.block)) {
      const Brick brick = listed.moved(move.low);
      const Shape& shape = tables.shapes[brick.shape];
      const Cuboid whole = brick.box(shape);
      if (!tables.limits_contacts() && tables.gap == 0 && brick.count[0] * brick.count[1] > 1 &&
          (whole.low[2] == 0 || support.is_all_firm(whole.base(), supports_of(job, whole)))) {
        if (!has_room_for_stack()) return false;
        support.add_all_firm(job.team, stacks, whole.base());
        append_stack(job, whole, shape);
        continue;
      }
      const Int3 size{shape.pitch[0] - tables.gap, shape.pitch[1] - tables.gap, whole.size(2)};
      for (int x = whole.low[0]; x < whole.high[0]; x += shape.pitch[0]) {
        for (int y = whole.low[1]; y < whole.high[1]; y += shape.pitch[1]) {
          const Cuboid box = Cuboid::at({x, y, whole.low[2]}, size);
          if (!add_stack(job, {box, shape, brick.count[2], supports_of(job, box)})) return false;
        }
      }
    }
    return true;
  }

  template <class Team>
  TRIMPACK_HD bool add_stack(const Context<Team>& job, const NewStack& stack) {
    const Tables& tables = job.tables;
    if (!has_room_for_stack() ||
        !has_room(!tables.limits_bearing || bearing.has_room(stacks, stack), Full::load_paths))
      return false;
    const bool stands = !tables.gravity() || support.add(job.team, tables, stacks, stack);
    const bool is_carried = !tables.limits_bearing || bearing.add(job.team, stacks, stack);
    const bool may_rest = !tables.limits_stacking ||
                          (stacking.add(job.team, stacks, stack) && RoundBases::allows(stacks, stack));
    const bool is_hidden = tables.limits_contacts() && stacks.makes_hidden_contact(job.team, stack.box);
    append_stack(job, stack.box, stack.shape);
    return stands && is_carried && may_rest && !is_hidden;
  }

  TRIMPACK_HD bool has_room_for_stack() { return has_room(stacks.count < stacks.boxes.rows, Full::stacks); }

  template <class Team>
  TRIMPACK_HD void append_stack(const Context<Team>& job, const Cuboid& box, const Shape& shape) {
    job.team.solo([&] {
      stacks.boxes.set(stacks.count, box);
      stacks.stackable()[stacks.count] = shape.stackable ? 1 : 0;
    });
    ++stacks.count;
  }

  template <class Team>
  TRIMPACK_HD List<int> supports_of(const Context<Team>& job, const Cuboid& box) {
    work += 60 + stacks.count / 4;
    return {&supports_[0],
            box.low[2] == 0 ? 0 : job.team.select(stacks.count, stacks.carrying(box), supports_)};
  }

  template <class Team>
  TRIMPACK_PHASE void carve(const Context<Team>& job, const Cuboid& taken) {
    const auto [fits, touching, changed, remnants] =
        spaces.carve(job.team, job.tables, taken, [&](const Cuboid& box) { return survey(job, box); });
    has_room(fits, Full::spaces);
    // Under gravity, most of the cost of a remnant is the search for its footing.
    const int for_a_remnant = job.tables.gravity() ? 35 : 10;
    work += 100 + spaces.rows() / 4 + 6 * touching + changed * (10 + touching / 2) + for_a_remnant * remnants;
  }

  /// Finds the footing and the distance of a free box. The space has no bin if nothing could stand in it.
  template <class Team>
  [[nodiscard]] TRIMPACK_HD Binned<Space> survey(const Context<Team>& job, const Cuboid& box) const {
    Space space{box, box.base()};
    if (job.tables.gravity() && box.low[2] > 0) {
      space.footing = ledges_.footing_of(box);
      TRIMPACK_UNROLL
      for (int k = 0; k < 2; ++k) {
        if (space.footing.size(k) <= 0 ||
            Support::longest_base(job.tables, space.footing.size(k)) < real(job.tables.smallest[k]))
          return {};
      }
    }
    space.distance = distance_of(job.task, space);
    return {0, space};
  }

  TRIMPACK_HD static float distance_of(const BuildTask& task, const Space& space) {
    return Anchor(task, 0, space.footing.low[0], space.footing.high[0]).distance +
           Anchor(task, 1, space.footing.low[1], space.footing.high[1]).distance +
           Anchor(task, 2, space.box.low[2], space.box.high[2]).distance;
  }

  Ledges ledges_;
  Array<Totals> totals_;
  Array<int> supports_;
};

}  // namespace trimpack::kernels
