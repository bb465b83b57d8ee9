// The tuning of the search for a shipment.
#pragma once

#include <cstddef>

namespace trimpack {

/// The claims on time that the stages for a shipment have before their results speak.
struct ShipmentShares {
  /// With up to so many pieces in a hold, it matters more which go together than how they are placed.
  int small_load = 60;
  /// A linear program with a row for each of so many kinds is still solved in less than a round.
  std::size_t few_kinds = 1000;
  /// Large loads gain most from being built anew with more work.
  double sequence = 2;
  /// Where groups are scattered, only a new shipment gathers many at once.
  double sequence_if_scattered = 6;
  /// They count as scattered from so many splits for each hold.
  double scattered = 2.5;
  /// For small loads, new shipments serve only as fresh starts.
  double sequence_of_small_loads = 0.15;
  /// Emptying the weakest hold works on any cargo, so this share does not vary.
  double swaps = 1.2;
  /// Column generation is the strongest stage where a load has few kinds.
  double columns = 2;
  /// At so many kinds in a load its share halves, since ever fewer loads fit with each other.
  double kinds_for_columns = 9;
  /// Splits count only after the cost, so they get a modest share while that may still fall.
  double regroup = 1;
  /// Once the cost has met its bound, splits are all that is left to improve.
  double regroup_at_least_cost = 4;
  /// The other stages can gain about this share of the cost. `positions` gets time by how trim and moves
  /// compare with that.
  double usual_gain = 0.1;
};

/// How the holds of a shipment are filled.
struct FillerTuning {
  /// Past so many blocks, further kinds only slow every move down.
  std::size_t enough_blocks = 8000;
  /// An offer is cut short only once it would fill so many holds, so that there is enough to choose from.
  double enough_holds = 2;
  /// The balance window of a load is taken for this share of its hold, which is about what goes in.
  double usual_fill = 0.85;
  /// This share of the work on a new load goes to beam search, and the rest to ruin and recreate.
  double beam_share = 0.7;
  /// With less work for each piece, the search for a large load would not get past its first draft.
  double least_work_for_a_piece = 20'000;
};

/// The stage `sequence`.
struct SequenceTuning {
  /// A large hold is offered only so many holds of cargo, since a draft takes the deepest pieces whatever
  /// they are worth.
  double reach_for_walls = 1.3;
  /// So many kinds from further back in the queue are offered too, to fill gaps.
  std::size_t kinds_for_gaps = 100;
  /// The holds count as too few if the cargo would fill more than this share of them all.
  double usual_fill = 0.8;
  /// A load first gets this much work for each pair of its pieces, and later up to 64 times as much.
  double work_for_a_pair = 500;
  /// A price keeps this share of itself after each shipment, so that one unlucky load does not decide it.
  double memory = 0.7;
  /// A piece is priced as if its load had at least this fill, which bounds how dear it gets.
  double poorest_fill = 0.4;
  /// A kind whose limit for each hold makes it need all the holds is this much dearer, so that each takes it.
  double limited_first = 3;
  /// Where masses are to be even and the cost may still fall, this share of the shipments has no limit on
  /// them.
  double chance_of_any_mass = 0.3;
  /// The others may keep at least this share of the heaviest hold's excess over the mean, since less takes
  /// more holds.
  double least_excess = 0.25;
  /// They may keep at most this share, since a smaller gain is not worth a whole shipment.
  double most_excess = 0.75;
  /// Where whole groups are left, this share of the shipments chooses its cargo beforehand. The others may
  /// find room for all of it.
  double chance_of_a_choice = 0.85;
  /// A flight counts as full after so many loads have found no position.
  int most_misses = 20;
  /// Moving a load into a cheaper type gets the work of so many constructions, since all its pieces have to
  /// fit.
  double builds_to_cheapen = 30;
  /// One shipment takes at most this share of the time that is left, so that it surely ends.
  double time_share = 0.35;
  /// With groups it takes less, since several reaches have to be tried.
  double time_share_with_groups = 0.12;
};

/// How far down the queue a hold of `sequence` reaches, where there are groups.
struct ReachTuning {
  /// The first shipment offers each hold little more than it takes, which keeps the groups together.
  double first_holds = 1.1;
  /// At the shortest reach prices halve so many times, so that a group that has begun is not put off again.
  double steepest = 5;
  /// From this length of reach on, prices are flat.
  double flat_from = 0.7;
  /// The longest reach offers this many times a load on top of that load.
  double most_surplus = 1.8;
  /// An offer is longer by up to this share, so that it does not always end with the same group.
  double noise = 0.3;
  /// Bisection begins at this length, below which the fill falls fast for few splits.
  double first_length = 0.35;
  /// Its first step leads to the shortest reach, or to flat prices.
  double first_step = 0.35;
  /// Each step is this share of the last. It is more than half, so that one unlucky shipment can be made up
  /// for.
  double shrinking = 0.6;
  /// A smaller step would be lost in the luck of a shipment.
  double least_step = 0.06;
  /// While the cost may still fall, this share of the shipments has the full reach.
  double chance_of_the_full_reach = 0.3;
};

/// The stage `swaps`.
struct SwapTuning {
  /// A trajectory of `multistart` has so many rounds of swaps, which keeps it short.
  int rounds_in_a_restart = 2;
  /// If so many random choices of holds could not gain, there is likely none that could.
  int most_draws = 20;
  /// The first try has so many sweeps over the loads, and later ones more. It has a tenth where there are
  /// other holds to try.
  double first_sweeps = 300;
  /// A load is offered at least so many kinds from the pool. A short offer makes a quick job.
  std::size_t least_kinds = 8;
  /// An empty hold is offered so many kinds, since it has none of its own.
  std::size_t kinds_for_an_empty_hold = 300;
  /// A rebuild gets the work of only so many constructions, since many cheap tries do better than few good
  /// ones.
  double builds = 4;
  /// The price of a waiting piece rises by up to this share in a sweep, until it displaces easier pieces.
  double growth = 0.6;
  /// Each sweep raises the surcharge to this power, so that old troubles are forgotten.
  double memory = 0.99;
};

/// The stage `columns`.
struct ColumnTuning {
  /// Early duals say little, so an unfinished program makes a shipment only after so many rounds.
  int patience = 4;
  /// One in so many shipments is chosen by Cbc. The others come from dives, which can price new loads on
  /// their way.
  int choices_for_one_by_cbc = 3;
  /// A new column gets the work of so many constructions, since pricing needs many of them.
  double builds = 6;
  /// Each pricing builds at least so many loads from nothing, for variety.
  int loads_anew = 4;
  /// It rebuilds up to so many loads that are in use. Those just pay, so any gain makes a new column.
  int loads_from_uses = 40;
  /// Such a rebuild gets this share of the work, since most of its load stays.
  double share_for_a_use = 0.4;
  /// So many columns enter at a time. More would slow the simplex method down for little gain.
  std::size_t most_new = 50;
  /// Cbc chooses among about so many loads, which it can branch on within a round.
  std::size_t most_loads_for_cbc = 1000;
  /// Cbc first gets so many nodes, and as many more with each shipment.
  int first_nodes = 100;
  /// A dive fixes one more load at a time for each so many that are in use, so that it ends soon on large
  /// shipments.
  std::size_t uses_for_one_more = 20;
};

/// The stage `regroup`.
struct RegroupTuning {
  /// The pieces that a load is to gather are priced so many times higher, so that they displace the others.
  double preference = 4;
  /// Trading like pieces between loads ends after so many tries without a gain.
  int patience = 10;
  /// A trade gets the work of so many constructions, since both loads have to take all their pieces.
  double builds = 20;
};

/// The stage `together`.
struct TogetherTuning {
  /// Its shipments seldom win, and mostly serve to tell the user their cost, so its share is small.
  double share = 0.25;
  /// Its model cannot be interrupted, and is only made if so many seconds are left for each item.
  double seconds_for_an_item = 1e-4;
  /// One round in so many builds a new shipment, and the others empty the weakest holds of the best.
  int rounds_for_a_new_shipment = 3;
};

/// Groups that are loaded completely or not at all, and the stage `consign`.
struct BundleTuning {
  /// Where bundles stay together, a hold is offered from this share of its volume up to all of it. More would
  /// only be dropped again.
  double least_fill = 0.75;
  /// After a failure it is offered this share of what it took, since it then has no choice of pieces.
  double caution = 0.97;
  /// Where bundles are spread and some are left, `sequence` tries for at least this share more than the best
  /// has.
  double least_growth = 0.003;
  /// It tries for at most this share more, since what does not fit breaks many bundles.
  double most_growth = 0.1;
  /// A bundle's appeal rises with this power of its size, since large ones are harder to place last.
  double large_first = 0.15;
  /// Appeals and fills vary by up to this much, so that the same choice is not made every time.
  double noise = 0.15;
  /// Pieces that have to be in a load are priced so many times higher than those that may.
  double preference = 4;
  /// A load that has to take certain pieces gets the work of so many constructions.
  double builds = 10;
  /// A bundle is offered to only so many of the emptiest loads, since the others have little room.
  std::size_t most_loads = 6;
  /// Up to so many bundles leave a shipment at once, which makes room for a larger one.
  int most_leaving = 2;
  /// The shipment counts as full again once so many bundles have found no room.
  int most_misses = 3;
  /// The stage gains little on full loads, and much on small ones, so its results decide from an even share.
  double share = 1.5;
};

/// The stage `level`.
struct LevelTuning {
  /// Even masses count last, so they get a modest share while cost or splits may still fall.
  double share = 1;
  /// Once those have met their bounds, the masses are all that is left to improve.
  double share_at_least_cost = 6;
  /// A step takes the best of so many random exchanges, which soon finds a pair with the right difference.
  int draws = 32;
  /// A load gives nothing in this share of those, so that pieces also move one way.
  double chance_of_a_move = 0.25;
  /// Each load gets the work of so many constructions, since it has to take all its pieces.
  double builds = 15;
};

/// Compacting and balancing a shipment's loads at the end of the run.
struct FinishTuning {
  /// Without a clock each load gets so many starts, which gain most of what compacting can.
  int untimed_starts = 4;
  /// Setting a search up takes about so many seconds, so a load with less time is left as it is.
  double least_seconds = 0.002;
  /// Setting it up also takes this long for each piece.
  double least_seconds_for_a_piece = 5e-5;
  /// Finishing takes at most this share of the run, since it saves no hold.
  double most_of_the_run = 0.15;
  /// The first shipment may overrun by so many seconds, so that the shortest run has a plan.
  double grace = 0.1;
};

}  // namespace trimpack
