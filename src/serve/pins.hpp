// Plans that are changed by hand, and problems in which some pieces keep the places that they have in a plan.
#pragma once

#include <map>

#include "trimpack/plan.hpp"

namespace trimpack::serve {

/// Returns a plan for one hold with the figures and the loading order that its placements give. Those may
/// break any rule. Throws InputError if they are not pieces of the problem at finite places.
Plan refigured(const Problem& problem, Plan plan);

class Pins {
 public:
  /// Throws InputError if the problem has no such pieces.
  Pins(Problem problem, const std::vector<Placement>& pinned);

  [[nodiscard]] const Problem& original() const { return original_; }
  [[nodiscard]] std::vector<Placement> placements() const;
  /// Returns the problem in which each pinned piece is an item of its own.
  [[nodiscard]] const Problem& problem() const { return problem_; }
  /// Turns a plan for that problem into a verified one for the original.
  [[nodiscard]] Plan as_original(Plan plan) const;
  /// Returns whether the user's own plan keeps the rules, and loads more value than one that was found around
  /// the pins. A few pins can spoil a tight pattern, such as that of drums, for the search.
  [[nodiscard]] bool loads_more(const Plan& own, const Plan& found) const;

 private:
  Problem original_;
  Problem problem_;
  std::map<std::string, Placement> pinned_;  ///< The pinned pieces, by the ids of their own items.
};

}  // namespace trimpack::serve
