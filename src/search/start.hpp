// The layouts that the stages for one hold go on from, and those that they hand on.
#pragma once

#include <memory>

#include "search/stage.hpp"

namespace trimpack {

/// A load as the construction kernel left it, judged as if it had been pushed to its target.
struct BuiltLoad {
  std::shared_ptr<const PlacedBlocks> placements;
  Tally tally;
  Rank rank;
  /// How far its centre of gravity is outside the balance window. Linearization may still close a small gap.
  double excess = infinity;
  bool is_of_walls = false;  ///< Whether it has the seams at which regions are cut.
};

/// A layout from which a trajectory of linearization begins.
struct Start {
  std::int64_t index = 0;  ///< The index of that trajectory.
  Layout layout;
  std::int64_t parent = -1;  ///< The trajectory that it was made from, if any.
  std::int64_t family = -1;  ///< The first of its ancestors. −1 founds a new family.
  BuiltLoad built;           ///< What that ancestor was built as, if it was built.
  double seconds = 0;        ///< How long it took to make, where that is known.
  bool cut_short = false;    ///< Whether the run ended before its stage had finished it.
  /// Whether it was made without regard to some rule, so that it is no fault if the verifier rejects it.
  bool is_unchecked = false;
};

/// One of the best layouts so far. No two elites are from the same family.
struct Elite {
  std::shared_ptr<const Layout> layout;
  Rank rank;
  std::int64_t index = 0;
  std::int64_t family = 0;
  BuiltLoad built;

  [[nodiscard]] Start child(std::int64_t child_index) const {
    return {child_index, *layout, index, family, built};
  }
};

/// The best elite comes first.
using Elites = std::vector<Elite>;

/// A stage of the search for one hold, under any of the models.
using HoldStage = Stage<Elites, std::vector<Start>>;

/// Returns whether everything is loaded, so that all that is left to do is to make the load smaller.
inline bool is_compacting(const Elites& elites) { return !elites.empty() && elites[0].rank.complete(); }

/// Draws any good elite early in the search, and only the best at its end.
inline const Elite& pick_elite(const Elites& elites, const Round& round, Random& random) {
  const Rank fringe = elites[0].rank.less(round.tuning.shares.most_lag_of_elite);
  int rivals = 1;
  while (rivals < std::ssize(elites) && elites[rivals].rank.better_than(fringe)) ++rivals;
  return elites[static_cast<int>(rivals * (1 - std::clamp(round.progress, 0.0, 1.0)) * random.uniform())];
}

}  // namespace trimpack
