// The tuning of the exact search.
#pragma once

#include <cstdint>

namespace trimpack {

/// The stage `prove`.
struct ProofTuning {
  /// On a load that it is likely to finish, it gets about as much time as all other stages together.
  double share = 40;
  /// That holds up to so many pieces.
  int few_pieces = 12;
  /// Its share falls by this factor with each further piece, since it then only lifts the bound a little.
  double share_for_a_piece = 0.2;
  /// The cutoff of the first pass is this share above the bound.
  double first_rise = 0.01;
  /// Each pass should take so many times the work of the last, so that the early ones cost little in all.
  double growth_of_passes = 5;
  /// An explorer looks at so many pairs in a step, which takes about a millisecond.
  std::int64_t work_of_a_step = 30'000;
  /// A step has at most so many explorers. More would spend their time on branches that a find cuts off.
  int most_explorers = 64;
};

}  // namespace trimpack
