// The tuning that all stages share which build, rebuild or balance a load.
#pragma once

#include <cstddef>

namespace trimpack {

/// Which blocks are made of the pieces, and which a construction prefers.
struct BlockTuning {
  /// More blocks than this slow every move down, and no longer add much.
  std::size_t most_blocks = 10'000;
  /// Trying more pairs of blocks would delay the first plan.
  std::size_t most_pairs_tried = 4'000'000;
  /// A wing of a pinwheel is at most so many pieces long, since plain grids fill a larger floor as well.
  int widest_wing = 8;
  /// A greedy construction places a kind of many pieces in about so many blocks.
  double blocks_for_a_kind = 6;
  /// With so many pieces of each kind, plain grids do better than mixed blocks.
  int many_per_kind = 6;
  /// Cargo of up to this share of the hold is likely to fit, so the size of the load and its height decide.
  double roomy = 0.8;
  /// The cargo that is worth most is chosen up to this share of the hold, which is about what goes in.
  double usual_fill = 0.9;
};

/// What a construction is asked to load, and how it is steered.
struct GoalTuning {
  /// The boxes of a paper model are built with this share of the widest gap that they could need. Neighbours
  /// seldom face each other squarely.
  double share_of_gap = 0.5;
  /// A load with this share of its length to spare can be pushed to its target, and needs no steering.
  double enough_play = 0.1;
  /// Cargo that fills less than this share of its frame has play too, wherever the frame is.
  double fill_with_play = 0.4;
  /// Cargo that fills less of the hold, and is limited by payload, grows outwards from its target.
  double most_fill_from_target = 0.8;
  /// What a hold of a shipment takes comes first, so being off target counts only this share of what it does
  /// alone.
  float trim_share = 0.2F;
  /// In a tighter frame, a load that lacks a little more but lies low leads to a better one. This is the rate
  /// between the two.
  float offset_price = 0.5F;
  /// If the lightest cargo within the payload fills more of the hold, much of it would be left over, and
  /// payload with it.
  double most_fill_of_light_cargo = 0.88;
  /// A partial load that fills less of the hold, as when the payload binds, is worth compacting.
  double fill_worth_compacting = 0.6;
  /// So many block indices are kept, since making one takes as long as building some tens of loads.
  std::size_t indices_kept = 4;
};

/// How far the next frame shrinks.
struct FrameTuning {
  /// A frame shrinks by at most this share of the way to a solid load, since a bolder one is hardly ever met.
  double largest_step = 0.3;
  /// A frame that shrinks by less would not pay for the pass that it takes.
  double smallest_step = 0.03;
  /// A side of the frame moves in by at least this share of the mean edge, so that the gain is more than
  /// rounding.
  double least_move = 0.01;
  /// A load that is out of trim gets a frame this share larger, which leaves room to rebuild it in balance.
  double growth = 0.03;
  /// A running pass moves one side in by at most this share of its edge, or little of the pass would be left.
  double largest_move = 0.1;
};

/// One job of ruin and recreate.
struct RuinTuning {
  /// The temperature is this many mean pieces, so a load that loses a whole piece is hardly ever accepted.
  float warmth = 0.1F;
  /// Scores are halved at random up to so many times, so that a hole is not filled the same way again.
  double most_noise = 1.5;
  /// A ruin takes out so many blocks on average: enough to rearrange, and few enough to refill well.
  float mean_blocks = 8;
  /// Putting a load back costs as much as some roll-outs, so each ruin is refilled in several ways.
  int branches = 3;
};

/// Balancing and sliding a load that has been built.
struct BalanceTuning {
  /// Rearranging a load is work for the host, so a round of `hop` makes no more on a wide back end.
  int loads_in_a_hop = 4;
  /// Mirroring may spread a load that is limited by payload by this share at most, so that it stays gathered.
  double most_scatter = 0.03;
  /// The tries at balancing a load move about so many pieces in all, so they take the same time at any size.
  std::size_t piece_moves = 8'000;
  /// A load that is outside its window tries so many trades for each pile that has a twin.
  std::size_t trades_for_a_pile = 60;
  /// Those trades move no more than about so many pieces, so that they take a few milliseconds at most.
  std::size_t most_pieces_traded = 4'000;
  /// A trade may take a load up to this share further from its window, which opens the way for other trades.
  double uphill_share = 0.1;
  /// Slabs of pieces are cut up to so many times, into walls, towers and parts of towers.
  int depth_of_slabs = 3;
  /// This share of the moves of `hop` shifts slabs, which changes far more than a move of one piece does.
  double chance_of_a_jolt = 0.6;
  /// Such a jolt aims up to this share of the load's extent away, which takes a few large slabs.
  double largest_jolt = 0.1;
  /// Neighbouring walls trade places in so many passes at most, so a long load takes bounded time.
  int most_reorderings = 100;
  /// A sliding load is asked after so many steps whether shedding pieces would gain more.
  int steps_between_looks = 4;
  /// It sheds them if those steps have gained less than this share of what shedding does.
  double creep_share = 0.1;
  /// Sliding counts the balance term so many times, in place of the steep start of the trim penalty.
  double trim_stiffening = 500;
  /// A piece on several supports gives up its surplus step by step. Less than this share of its edge is not
  /// worth a step.
  double least_loss_of_contact = 1e-3;
};

}  // namespace trimpack
