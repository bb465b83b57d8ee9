// What is known of a finished trajectory.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "model/names.hpp"
#include "search/start.hpp"

namespace trimpack {

enum class Ending : std::uint8_t {
  converged,    ///< It ended at a local optimum.
  unconverged,  ///< A valid layout, but the steps or the time ran out first.
  failed,       ///< It gave no valid layout.
};

template <>
inline constexpr std::array enum_words<Ending>{"converged"sv, "unconverged"sv, "failed"sv};

struct Record {
  std::int64_t index = 0;
  std::int64_t parent = -1;
  std::string generator;
  Ending ending = Ending::failed;
  int iterations = 0;
  double seconds = 0;  ///< The time that the trajectory itself has taken.
  double clock = 0;    ///< The trajectory ended so many seconds into the run.
  int pieces = 0;
  double value = 0;
  double objective = 0;
  Rank rank;
  std::uint64_t signature = 0;
};

/// `random` was once the generator of `multistart` on a load: a single construction, where `restart` is a
/// whole search. Stores may hold both, and their results must not be pooled.
inline bool is_superseded(const Record& record) { return record.generator == "random"; }

struct Outcome {
  Record record;
  std::int64_t family = 0;
  std::optional<Plan> plan;  ///< The verified plan. It is left out where it has no chance to be kept.
  Layout layout;
  BuiltLoad built;         ///< The built load from which its line of descent began.
  bool cut_short = false;  ///< The stop came before the trajectory's end.
};

/// Objectives that are this close count as equal.
inline double objective_tolerance(const Instance& instance) {
  double weight = 0;
  for (int k = 0; k < instance.dims; ++k) weight = std::max(weight, instance.extent_weight(k));
  return 1e-3 * instance.unit * (weight > 0 ? weight : objective_scale(instance.problem));
}

/// The better rank, and on a tie the earlier trajectory, so that the order of arrival does not matter.
inline bool precedes(const Record& a, const Record& b) {
  return a.rank.better_than(b.rank) || (!b.rank.better_than(a.rank) && a.index < b.index);
}

}  // namespace trimpack
