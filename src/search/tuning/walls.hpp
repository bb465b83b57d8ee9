// The tuning of the stages for large loads.
#pragma once

namespace trimpack {

/// The stage `walls`, and its drafts.
struct WallTuning {
  /// A run without a clock drafts so many designs at a time, since its threads must not change its result.
  int untimed_drafts = 4;
  /// With a smaller share of the time, walls are unlikely to win, and their rounds are as short as they are
  /// rare.
  double share_for_a_whole_round = 0.1;
  /// The first design expects walls to fill this share of their frame.
  double usual_fill = 0.9;
  /// What a draft has left over is offered to its regions so many times at most, after which little more goes
  /// in.
  int most_sweeps = 3;
  /// A tier is given up after so many of its kinds have not fitted, which keeps a draft near n log n.
  int most_refusals = 48;
  /// The first wall is expected to cover this share of its face.
  double usual_cover = 0.95;
  /// A wall may fill its gaps from the pieces of so many later walls, since a low wall has little choice of
  /// its own.
  double walls_to_spare = 1.5;
};

/// The stage `regions`, and its sweeps.
struct RegionTuning {
  /// After so many sweeps without a gain the stage starts over, with more work for each.
  int patience = 3;
  /// A side of the frame first moves in by this share of its edge, which the regions can mostly take up.
  double first_step = 0.01;
  /// The step shrinks after failures, but no further than this.
  double least_step = 1e-4;
  /// The step grows after successes, but a larger one would cut off whole towers.
  double largest_step = 0.03;
  /// Cargo that has used this share of the payload stays gathered, and gets no room to grow into.
  double full_payload = 0.98;
  /// The first sweeps are quick, since the easy gains need little search.
  double first_work_for_a_block = 1.5e5;
  /// A larger region has more ways to improve, but each try at it takes longer.
  int blocks_in_a_region = 200;
  /// This share of the work goes to beam search, and the rest to ruin and recreate. Either alone does worse.
  double beam_share = 0.6;
  /// Dealing out the leftovers ends after so many kinds in a row have fitted nowhere.
  int most_refusals = 256;
  /// A full region still counts this share of itself as free, since it may trade pieces for better ones.
  double least_room = 0.02;
  /// A region is offered so many times its free room, so that it has a choice.
  double surplus = 4;
  /// A region is offered no more new kinds, since each slows all its moves down.
  int most_kinds = 200;
  /// The pieces of one kind are spread over so many regions at most, so that they can still form blocks.
  int regions_for_a_kind = 8;
  /// A piece goes to the best of so many random regions, which is nearly as good as the best of all.
  int regions_drawn = 8;
  /// The empty end of a hold is given out in up to so many short regions, so that it fills up with seams.
  int most_empty_regions = 8;
};

}  // namespace trimpack
