// The tuning of the search loop itself.
#pragma once

#include <cstdint>

namespace trimpack {

/// How a loop divides its time into rounds, and the rounds among its stages. The values are those for one
/// hold.
struct LoopTuning {
  /// The first round goes to the first stage whose prior is at least this, so that it suits the problem.
  double fair_prior = 0.1;
  /// That round counts with this factor. A first shipment is only a sketch, and its stage should go on at
  /// once.
  double weight_of_first_round = 1;
  /// A stage that has stopped paying keeps this part of its share, since it may pay again on a later plan.
  double floor_share = 0.15;
  /// A stage's record keeps this share of itself after each round, so a few barren rounds halve it.
  double memory = 0.75;
  /// A stage with a smaller share may take very long for a round, so it gets none just for being new.
  double rare_share = 0.003;
  /// A run without a clock ends after so many rounds in a row without a start, since it would never get its
  /// count.
  int most_barren_rounds = 200;

  /// A run without a clock plans for so many lanes whatever it runs on, so that it repeats on any machine.
  int untimed_lanes = 4;
  /// Its rounds grow by so many nominal seconds each, so that a small count of starts is quick.
  double untimed_growth = 2e-4;
  /// They grow at least to this length, in which a small problem gets through a pass of beam search.
  double least_untimed_effort = 0.004;
  /// A larger problem gets this much for each piece.
  double untimed_effort_for_a_piece = 1e-4;

  /// A round against a clock takes the time so far over this number, so that every stage is tried early.
  double early_rounds = 6;
  /// It takes at most the run's time over this number, so that losing the last round does not matter.
  double rounds_in_a_run = 40;
  /// It takes so many times as long as settling its result, so that the host has little of the time.
  double settlings_in_a_round = 16;
  /// However long settling takes, a run has so many rounds.
  double fewest_rounds = 10;
  /// Measured speeds and times keep this share of themselves after each round, to follow a device as it warms
  /// up.
  double memory_of_pace = 0.5;
  /// The search for one hold ends so many usual settlings early, since some loads take longer to slide.
  double closing_settlings = 1.5;
  /// A batch of independent starts has at most so many pieces in all, which bounds its memory.
  double most_pieces_in_a_batch = 2e6;
};

/// A shipment's stages gain seldom and in whole holds, so a barren spell says less about them. Its settling
/// is a part of the search, and a round builds only small loads, however large the shipment is.
inline constexpr LoopTuning loop_of_a_shipment{.weight_of_first_round = 0,
                                               .floor_share = 0.3,
                                               .memory = 0.8,
                                               .most_barren_rounds = 100'000,
                                               .untimed_growth = 0.005,
                                               .least_untimed_effort = 0.005,
                                               .untimed_effort_for_a_piece = 0,
                                               .early_rounds = 4,
                                               .settlings_in_a_round = 0};

/// Debug builds turn both of these on. So does TRIMPACK_CHECKS=all, and TRIMPACK_CHECKS=verifier turns on the
/// first.
struct SelfChecks {
  /// A load of the search's own that fails the verifier ends the run, and is not just counted.
  bool stops_at_rejection = false;
  /// Samples of the fast paths are held against plain versions, which makes the search several times slower.
  bool compares_fast_paths = false;
};

/// What work on the host counts as, in the units of the construction kernel's work. Runs without a clock are
/// paced by these counts, so they decide how such a run divides its time.
struct HostWork {
  /// Drafting walls counts this much for each piece.
  int drafted_piece = 200;
  /// Cutting a load into regions counts this much for each block, which also ends a round whose regions have
  /// no jobs.
  int divided_block = 300;
  /// Making a block index counts this much for each of its entries.
  int index_entry = 70;
  /// Comparing two lengths of an assembly counts this much.
  int comparison = 4;
  /// Trying a cut of a layer counts this much.
  int cut = 60;
  /// Looking at a pair of pieces in the exact search counts this much.
  int pair_in_a_proof = 10;
  /// Each request for a load, and each step of that search, counts this much besides.
  int request = 4000;
  /// Solving the master problem counts this much for each column.
  int column = 1500;
  /// A node of Cbc counts this much when it chooses loads.
  int node_of_loads = 300'000;
  /// Trading like pieces counts this much for each item.
  int traded_item = 1000;
  /// A step of annealing counts this much for each leg.
  std::int64_t annealed_leg = 30;
  /// A node of Cbc counts this much when it chooses positions.
  std::int64_t node_of_positions = 30'000;
};

}  // namespace trimpack
