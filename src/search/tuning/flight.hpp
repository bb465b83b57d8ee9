// The tuning of the search for a flight's positions.
#pragma once

namespace trimpack {

/// Finding positions for a flight's ULDs.
struct StowageTuning {
  /// The stage `positions` first gives Cbc so many nodes, which prove most small flights.
  int first_nodes = 500;
  /// Its searches grow up to so many times longer while the same ULDs stay the best.
  unsigned most_growth = 30;
  /// A flight that only trim and moves keep from being the best is annealed again so many times, ever longer.
  int further_tries = 3;
  /// Where annealing cannot keep the limits, Cbc gets so many nodes before cargo is taken out.
  int nodes_for_a_breach = 200;
  /// A ULD that has to get lighter or may get heavier is rebuilt with the work of so many constructions.
  double builds = 6;
  /// Making room for a ULD takes so many swaps for each position. Each search goes on from the last, so it
  /// can be short.
  int steps_to_make_room = 4;
  /// Annealing tries each ULD on each of its positions about so many times.
  int sweeps = 40;
  /// It takes no more steps than this, divided by the legs, so that a large aircraft still fits into a round.
  int most_steps = 200'000;
};

/// Simulated annealing over those positions.
struct AnnealTuning {
  /// Only this share of the swaps is for a part of the flight, since a ULD that shifts at a stop costs a
  /// move.
  double share_of_shifts = 0.3;
  /// This share of a run is spent at the heats at which moves are decided, and the rest on the trim.
  double share_for_moves = 0.8;
  /// The heat and the fine change only after so many steps, since working them out is slow.
  int steps_at_a_heat = 64;
  /// A breach by a whole ULD costs at least as much as so many swaps, which lets the search cross it.
  double least_fine = 8;
  /// The fine may grow so many times by the end of a run, so that the run ends within the limits.
  double most_fine = 1e5;
  /// The fine could go through its whole range so many times in a run.
  double rises_in_a_run = 30;
  /// This share of the swaps moves the ULD that needs the room itself.
  double own_share = 0.3;
  /// Evening out the sides starts anew so many times, since it often takes two swaps to gain.
  int tries_at_evening_out = 6;
};

/// The stage `ballast`. Costs are in means of the types of ULD.
struct BallastTuning {
  /// It gets most of a flight's time, since it drains ULDs that no other stage can.
  double share = 5;
  /// An overbooked flight leaves more to the other stages, which find room for dear and awkward pieces.
  double share_if_overbooked = 3;
  /// Trim up to this cost counts as none, since it changes by that much with any trade.
  double trim_grace = 0.1;
  /// A full ULD counts as this much dearer than an empty one, which steers cargo out of the weak ones.
  double gathering = 0.5;
  /// With this share of its payload aboard, an aircraft takes more of one cargo only for less of another.
  double laden_share = 0.97;
  /// The giver is the emptiest of up to so many ULDs.
  int most_draws = 3;
  /// This share of the takers are new ULDs, which is how a flight comes to use other positions and types.
  double chance_of_a_new_uld_if_laden = 0.12;
  /// Where the payload is no limit, a further ULD seldom pays.
  double chance_of_a_new_uld = 0.02;
  /// This share of the givers is replaced by a ULD of a random type, which may be a cheaper one.
  double chance_of_replacing = 0.15;
  /// This share of the takers, and of the ULDs that replace a giver, may be for another stop than the giver.
  double chance_of_any_stop = 0.3;
  /// A ULD is offered so many kinds of the cargo that is left. A short offer makes a quick job.
  int kinds_from_the_pool = 10;
  /// A new ULD is offered more, since it may have nothing else to take.
  int kinds_for_a_new_uld = 40;
  /// On a laden aircraft this share of the takers is after dense cargo, which is what moves the trim.
  double chance_of_mass_if_laden = 0.6;
  /// Elsewhere few are, since the volume decides how many ULDs it takes.
  double chance_of_mass = 0.05;
  /// Prices vary by this share, which lets pieces of about the same price trade places.
  double noise = 0.1;
  /// The giver's prices are less this share of the payload's, so that it leaves cheap cargo before dear.
  double share_of_mass_price = 0.8;
  /// A rebuild gets the work of so many constructions, since a full ULD gains only by a long search.
  double builds = 20;
  /// A trade is followed by so many tries at better positions.
  int swaps_of_positions = 150;
  /// A trade may cost about this much more, which is what the slack of a small piece comes to.
  double warmth = 0.004;
  /// On a laden aircraft each trade also leaves a little of the payload unused, which takes more.
  double warmth_if_laden = 0.04;
  /// Only one trade of a batch is made, so a wide back end tries no more than so many.
  int most_trades = 64;
};

}  // namespace trimpack
