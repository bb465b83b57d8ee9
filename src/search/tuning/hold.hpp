// The tuning of the stages that build a whole load in one hold.
#pragma once

#include <cstddef>

namespace trimpack {

/// The claims on time that the stages for one hold have before their results speak.
struct StageShares {
  /// A back end with so many lanes is as good as a GPU: it has work to spare, but no time for many batches.
  int wide_lanes = 64;
  /// A load of up to so many pieces is cheap to slide and to squeeze, and may get ahead of a better one by
  /// it.
  int small_load = 100;
  /// An elite that is further behind the best than this share is not worth going on from.
  double most_lag_of_elite = 0.02;
  /// No other stage comes near beam search in filling a hold.
  double beam_filling = 6;
  /// Once everything is in, beam search sets the scale for the other shares.
  double beam_compacting = 1;
  /// Greedy construction finds the settings that suit odd cargo, but seldom the best load.
  double greedy_filling = 0.2;
  /// It matters still less once everything is in.
  double greedy_compacting = 0.1;
  /// A complete load may be hard to find again, so one that is out of trim is best changed a little at a
  /// time.
  double rebuild_trimming = 4;
  /// Ruin and recreate gets in the last pieces that a pass of beam search has left.
  double rebuild_filling = 0.5;
  /// Little of a load survives a smaller frame, so it seldom gains in compacting.
  double rebuild_compacting = 0.1;
  /// A device leaves whole loads of many more blocks to the cores, so its loop builds only regions of them.
  double most_blocks_for_a_device = 1600;
  /// Among fewer pieces, too few match to make walls of.
  int fewest_pieces_for_walls = 200;
  /// At so many blocks, building a load whole and drafting it as walls do equally well in some seconds.
  double even_blocks = 1800;
  /// Under gravity a narrow back end reaches that point sooner, since each move takes longer.
  double even_blocks_under_gravity = 700;
  /// Walls keep this share on any load that is large enough, since some cargo happens to suit them.
  double least_for_walls = 0.005;
  /// On a load, hopping mostly serves the balance.
  double hop_out_of_trim = 0.03;
  /// On a complete load that is in trim, it only now and then frees a piece to slide.
  double hop_in_trim = 0.005;
  /// On a large load, a new design and a sweep over its regions gain about as much.
  double walls = 2;
  /// Regions therefore get the same share as walls.
  double regions = 2;
  /// Where a better layer of one carton may exist, no other stage is likely to find it.
  double layers = 8;
  /// A larger load would take too long to be put back piece by piece.
  int most_cartons_in_layers = 4000;
  /// In the paper's models, uniform starts and hops fall behind built starts from so many boxes on.
  double even_boxes_for_built_starts = 30;
};

/// The stage `greedy`.
struct GreedyTuning {
  /// So many jobs share a frame, so that making frames takes little of the time.
  int jobs_in_a_frame = 4;
  /// A batch does so many times the work of making its block index, so that the index is worth making.
  int index_costs = 15;
  /// The first batch is small, since its loads have the whole hold and are soon beaten if everything fits.
  int most_first_loads = 64;
  /// Scores of complete loads compare only within a frame, so the host judges up to so many of a batch.
  int most_judged = 16;
};

/// The stage `beam`, and the passes of beam search that other stages make.
struct BeamTuning {
  /// Each pass at filling the hold is so much wider than the last, and so takes twice as long.
  double widening = 1.4142;
  /// Compacting passes widen more slowly, since trying more frames pays better than width.
  double compact_widening = 1.15;
  /// After a pass of this width the search starts again from width 1, with mutated weights.
  double widest = 512;
  /// This share of the compacting passes takes the settings of the best greedy load, which are mostly luck.
  double bred_share = 0.15;
  /// A longer stride would miss too many moves that only pay together.
  double filling_stride = 10;
  /// Trying many frames takes many passes, so those may have a longer stride.
  double compacting_stride = 32;
  /// Roll-outs share a job only once each lane has so many jobs, so that lanes never wait for a few long
  /// ones.
  int jobs_for_a_lane = 4;
  /// A wide pass over a large load takes about so many batches, since each of them is long.
  double fewest_batches = 9;
  /// This number, divided by the moves of a pass, gives it further batches: 17 in all for 100 moves.
  double batches_times_moves = 800;
  /// Few spaces have more moves that are worth trying, so a wider pass keeps more nodes instead.
  int most_branches = 8;
  /// The root is the only node of its level, and tries up to so many moves to fill the beam.
  int most_first_moves = 256;
  /// Late in a wide pass, a job may roll out so many moves for each move that it has to put back.
  double roll_out_for_replay = 1.5;
  /// A pass over n blocks takes about n² times this much work for each unit of its squared width.
  double work_for_a_pair = 250;
  /// A region or a hold of a shipment gets no wider pass, since its offer soon changes.
  double widest_for_a_patch = 64;
};

/// How a wide pass of beam search steers its ceiling. Progress runs from 0 to 1 over a pass.
struct CeilingTuning {
  /// In a load of fewer blocks, what a pass leaves over falls too unsteadily to steer by.
  std::size_t fewest_blocks = 50;
  /// It takes so many times a share of the height to get in a further share of the cargo.
  double height_for_cargo = 1.3;
  /// The pass makes this much progress between two looks, so that each has something new to go by.
  double between_looks = 0.07;
  /// After this progress the moves reach up to the ceiling, so lowering it would undo them.
  double last_drop = 0.6;
  /// Raising the ceiling undoes nothing, but after this progress too few moves are left to use the room.
  double last_rise = 0.85;
  /// Up to this progress, little is lost by starting again on a smaller floor.
  double last_fresh_start = 0.15;
  /// A ceiling that comes down by a larger share leaves the frame too flat.
  double largest_drop = 0.04;
  /// A pass that will just succeed leaves this share over at first. It is fitted to 100 to 1,000 supported
  /// crates.
  double first_shortfall = 0.018;
  /// It also leaves so many mean pieces over, whatever the size of the load.
  double first_shortfall_in_pieces = 1.2;
  /// Roll-outs differ by luck by this share of the cargo, over the root of the number of pieces.
  double chance = 0.04;
};

/// The stage `rebuild`.
struct RebuildTuning {
  /// A chain starts over after so many loads without a new high score.
  int patience = 1500;
  /// The frame shrinks by a small step, so that most of the load survives it.
  double shrink_step = 0.02;
  /// A chain whose load is this share behind the best is unlikely to catch up, and is dropped.
  double most_lag = 0.01;
  /// A chain that has met its frame waits for the next batch to get a new one, so a batch takes only so many
  /// seconds.
  double longest_batch = 0.002;
};

/// The independent trajectories of `multistart` on a load.
struct RestartTuning {
  /// With this much work in each job, a whole trajectory takes some tens of milliseconds.
  double most_work_in_a_job = 450'000;
  /// A small load gets this much work for each pair of pieces instead, since it has few ways to change.
  double work_for_a_pair = 500;
  /// Little of a load that fills less of its bounding box would survive in a tight frame, and that little
  /// would be in the way.
  double sparse = 0.6;
  /// A frame is given up after so many jobs, since a trajectory has few to spend.
  int patience = 2;
  /// A trajectory on a large load varies its best design so many times, which keeps it short.
  int generations_of_walls = 3;
  /// Each generation drafts so many designs, which can run side by side.
  int designs_in_a_generation = 4;
};

/// The stage `squeeze`.
struct SqueezeTuning {
  /// A round hands on so many layouts at most, since each has to be linearized. Further lanes make more tries
  /// at each.
  int most_starts = 8;
  /// At so many pieces it gets as much time as `beam`. Each of its moves takes longer with every further
  /// piece.
  double even_pieces = 160;
  /// It is by far the strongest stage on small loads, but the others still have to supply its starts.
  double largest_share = 30;
  /// In the paper's models it gets at most this, which leaves the hops their part on small problems.
  double share_in_paper_models = 8;
  /// Boxes within this share of the mean edge count as neighbours. More makes longer lists, and less more
  /// rebuilding of them.
  double skin = 0.28;
  /// The paper's models keep gaps between boxes, so each box is squeezed with this share of a gap around it.
  /// With none, opening the gaps afterwards undoes much of the gain.
  double share_of_gap = 0.3;
};

/// How the frames of `squeeze` and `jostle` leap to other shapes. The values are fitted to 7 to 30 crates.
struct LeapTuning {
  /// From so many pieces on, good shapes lie close together, and hovering finds them. Fewer pieces have fewer
  /// layouts to try, so their frame gives way sooner, with the square of their number.
  int many_pieces = 45;
  /// Up to so many pieces the frame always gives way by a leap. The chance then falls with the fourth power
  /// of their number, since a larger load takes long to recover.
  double few_pieces = 8;
  /// A side moves out by up to this share, which makes room for a further piece in a row of three.
  float reach = 0.3F;
  /// A side moves in by this part of that share. With much more, the new frame seldom holds the load.
  float back = 0.35F;
};

/// Lowering a part load, before it is spread along its hold.
struct StowTuning {
  /// A short search fills this share of the floor, or of the room under a ceiling, with nearly any cargo.
  double usual_fill = 0.7;
  /// Without a clock the search gets so many starts, since any low load will do.
  int untimed_starts = 12;
};

}  // namespace trimpack
