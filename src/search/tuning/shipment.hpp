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
  /// The first shipment with groups offers each hold little more than it takes, which keeps the groups
  /// together.
  double first_reach = 1.1;
  /// A load first gets this much work for each pair of its pieces, and later up to 64 times as much.
  double work_for_a_pair = 500;
  /// A price keeps this share of itself after each shipment, so that one unlucky load does not decide it.
  double memory = 0.7;
  /// A piece is priced as if its load had at least this fill, which bounds how dear it gets.
  double poorest_fill = 0.4;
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
