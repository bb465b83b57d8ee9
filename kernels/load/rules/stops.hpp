// Nothing for a later stop lies above a block, or between it and the door.
//
// A piece that filled a gap too early would bar all the room in front of it to later stops. So the stops go
// in one after another, the last first, and a space that takes nothing of one waits for the next.
#pragma once

#include "kernels/load/memory.hpp"
#include "kernels/load/rule.hpp"

namespace trimpack::kernels {

struct Stops : Rule {
  static bool is_in_force(const Instance& instance) { return instance.has_stops(); }

  static void restrict(const Instance& instance, Freedoms& freedoms) {
    freedoms.mirror_wall[0] = freedoms.cut[2] = freedoms.lay_walls_flat = false;
    freedoms.block_the_way = freedoms.shuffle = freedoms.trust_shuffle = false;
    // Cargo that is already loaded would be left in line with other pieces than before.
    if (instance.has_fixed_cargo()) freedoms.move_walls = false;
  }

  static void describe_problem(const Instance& /*instance*/, Tables& tables) { tables.has_stops = true; }

  /// Returns whether a block keeps the rule against the first `count` blocks of a load.
  template <class Team>
  TRIMPACK_HD static bool admits(const Team& team, const Tables& tables, Array<PlacedBlock> placements,
                                 const Boxes& boxes, int count, const PlacedBlock& move) {
    const Cuboid box = tables.box_of(move);
    const auto is_in_line = [&](const auto& at) {
      return boxes.overlap(at, box, 1) & (boxes.overlap(at, box, 0) | boxes.overlap(at, box, 2));
    };
    return team.for_matches(count, is_in_line, [&](int row) {
      const bool is_level = boxes.low(2)[row] < box.high[2] && boxes.high(2)[row] > box.low[2];
      const bool is_further_out = is_level ? (boxes.low(0)[row] > box.low[0]) != tables.door_at_min_x
                                           : boxes.low(2)[row] > box.low[2];
      const int earlier_by = tables.blocks[placements[row].block].stop - tables.blocks[move.block].stop;
      return is_further_out ? earlier_by >= 0 : earlier_by <= 0;
    });
  }
};

}  // namespace trimpack::kernels
