// The tuning of jostling, and of the stages that lay out patterns.
#pragma once

#include <cstddef>
#include <cstdint>

namespace trimpack {

/// How the kernel searches. Lengths count in mean edges. The values are fitted to 30 to 100 supported crates,
/// where halving or doubling any one of them changes little.
struct JostleManner {
  /// An overlap costs this much for its depth, which is how far a piece has to move to end it.
  float depth_cost = 0.5F;
  /// It also costs this much for its volume, or a small piece would hide inside a large one.
  float volume_cost = 2;
  /// Any fault costs this much besides, so that ending a slight one is worth more than easing a large one.
  float fault_cost = 0.04F;
  /// Missing support costs this much for its area, about as much as the overlap that would mend it.
  float support_cost = 1.5F;
  /// Passing a side costs so many times an overlap, since a side never gives way.
  float side_cost = 2;
  /// Tipping costs this much for the way to firm ground. A short slide mostly mends it.
  float tipping_cost = 0.9F;
  /// Carrying too much costs up to this, which is about what a swap adds in other faults.
  float overload_cost = 0.5F;
  /// The way by which one piece would have to move to mend the balance costs this much.
  float balance_cost = 0.3F;

  /// In each pass, the weight of a fault that persists gains this much. Far more would melt the layout.
  float gain = 0.25F;
  /// It also grows by this factor, so that a large piece comes to move within some tens of passes.
  float growth = 1.12F;
  /// All weights keep this share in each pass, and so a fault is remembered for about forty.
  float cooling = 0.975F;
  /// A move may add about this much to the cost, which lets pieces drift without undoing anything.
  float temperature = 0.0015F;
  /// A pass tries so many moves for each fault, so that the cheap remedies come before the weights rise.
  int moves_for_a_fault = 10;
  /// The piece that moves is this often the one under the culprit, which may be what lifts it too high.
  float to_parent = 0.12F;
  /// It is this often the one on the culprit.
  float to_child = 0.05F;
  /// An overloaded piece is mostly relieved by moving something that is on it.
  float to_child_of_overloaded = 0.6F;
  /// It is this often any piece, which keeps the slack of the whole load moving.
  float to_any = 0.1F;

  /// These are the odds of the moves. Sliding is cheap, and mends the slight faults.
  float slide = 1;
  /// A nudge reaches the places between the ends of a gap.
  float nudge = 0.5F;
  /// A pile that is nudged as a whole keeps its support.
  float nudge_pile = 0.5F;
  /// A swap turns pieces too, so turning one by itself is seldom needed.
  float turn = 0.45F;
  /// A dense load seldom has room beside a piece.
  float put_beside = 0.4F;
  /// It seldom has room for a whole pile either, but only this changes the number of piles quickly.
  float move_pile = 0.8F;
  /// In a dense load most pieces can move only by trading places.
  float swap = 5.5F;
  /// Swapping a piece with its parent keeps the height of the pile.
  float swap_with_parent = 0.55F;
  /// Only inserting changes how many pieces a pile has, one at a time.
  float insert = 1.3F;
  /// Piles that trade their upper parts reach new heights, and keep most of their contacts.
  float swap_piles = 2.2F;
  /// This lets a piece come to bridge two others.
  float change_parent = 0.35F;

  /// A nudge is this long on average, which is about the slack between neighbours.
  float nudge_length = 0.04F;
  /// The choice of a partner has about this much noise, or the same few would be tried again and again.
  float partner_noise = 1.7F;
  /// The misfit of a partner counts so many times in the culprit's niche, where the weights are high.
  float own_niche = 2.4F;
  /// The choice of a turn has this much noise, so that a piece that is nearly square is tried both ways.
  float turn_noise = 0.27F;

  /// A side gives way after so many passes. More make the frame hover tighter, and move less.
  int patience = 700;
  /// A side moves by this share of its edge, which leaves only a few faults.
  float side_step = 0.002F;
  /// An edge counts as this long at most, since all of its change is felt in one place.
  float longest_edge = 4;
};

/// The stages that run jobs of jostling.
struct JostleTuning {
  /// A move counts as this much of the construction kernel's work, which takes about as long.
  int work_of_a_move = 500;
  /// It counts this much more for each piece, since it looks at all of them.
  int work_for_a_piece = 8;
  /// However many lanes share a round, a job makes so many moves, or its weights would have no time to rise.
  int fewest_moves_if_wide = 2000;
  /// A loop on a device has one line for so many lanes. Its eight loops still fill it, and lines go further.
  int lanes_for_a_line = 4;
  /// In a larger load, each gain takes so many moves that rebuilding regions pays better.
  int most_pieces = 1000;
  /// At so many pieces, `jostle` gets as much time as `beam`.
  double even_pieces = 240;
  /// It is by far the strongest stage on small loads, but the others still have to supply its starts.
  double largest_share = 20;
  /// Cargo that would fill more of its hold than this hardly ever goes in whole.
  double most_fill = 0.9;
  /// Where some has to stay out, beam search chooses better, unless the load has no more than so many pieces.
  int few_pieces = 40;
  /// Even then, `jostle` gets only this part of its share.
  double overfull_factor = 0.1;
  /// A line tries to get all that is missing in at once this often, and otherwise a single piece.
  double all_at_once = 0.75;
  /// More newcomers than this would melt the load.
  int most_newcomers = 12;
  /// A line goes back to a valid load after so many moves without a gain, since it has mostly drifted off.
  std::int64_t patience = 150'000;
  /// On one lane and at the start of a run, a line may be this share behind the best load.
  double most_lag = 0.01;
  /// A round hands on so many loads at most, since each has to be linearized.
  std::size_t most_starts = 4;
  /// A round makes so many jobs anew at most, and further lanes get copies.
  std::size_t most_fresh_lines = 8;
  /// Sliding and trimming win up to about this share, so a load that is so far behind is still handed on.
  double gain_by_sliding = 0.0005;
  /// A load is held to this share of what counts as in trim, and sliding does the rest.
  double share_of_trim = 0.25;

  /// A section has up to so many pieces. A larger one packs better in the end, but takes long to get there.
  int pieces_in_a_section = 80;
  /// At so many pieces, `sections` gets as much time as `beam`. A smaller load gains more by interlocking
  /// them.
  double even_pieces_for_sections = 70;
  /// Beyond so many pieces, the sections get too little time each to beat the walls.
  int most_pieces_in_sections = 2000;

  /// A region or a hold of a shipment is jostled only up to so many pieces, since it has little time.
  int most_pieces_in_a_patch = 60;
  /// The same goes for its fill with the new piece.
  double most_fill_of_a_patch = 0.88;
  /// It gets so many moves for each piece, which is what a success usually takes.
  int moves_for_a_piece_of_a_patch = 1000;
  /// The stages that rebuild many patches spend this share of their work on jostling them.
  double share_of_patches = 0.2;
};

/// The stage `assemble`.
struct AssembleTuning {
  /// Its share is high, since it soon succeeds or retires.
  double share = 3;
  /// Among more pieces, too many match by chance.
  int most_pieces = 200;
  /// Lengths match within this share, which covers the play of cartons and the kerf of a saw.
  double tolerance = 0.025;
  /// The block may be this many times as long as the one that would cost least.
  double spare_length = 1.12;
  /// A try is promising once its parts are no more than this share of the pieces. Random crates stay above
  /// it.
  double promising_parts = 0.4;
  /// A promising try ends after so many steps for each piece without a gain.
  int steps_for_a_piece = 50;
  /// The stage retires after this much work without a gain, which is a few tenths of a second.
  double patience = 2e8;
  /// It also retires after so many tries that are not promising, which is one for each tolerance.
  int most_vain_tries = 4;
  /// A round hands on so many blocks at most. They differ only in how the slack adds up.
  std::size_t most_loads = 16;
};

}  // namespace trimpack
