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
};

}  // namespace trimpack
