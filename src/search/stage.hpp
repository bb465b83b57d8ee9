// A stage is one way of looking for a better plan. docs/method.md and docs/shipments.md describe them all.
#pragma once

#include <string_view>

#include "search/round.hpp"

namespace trimpack {

/// `Best` is what the stage knows of the best plans so far, and `Proposal` is what it hands on to be
/// verified.
template <class Best, class Proposal>
class Stage {
 public:
  Stage() = default;
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  virtual ~Stage() = default;

  [[nodiscard]] virtual std::string_view name() const = 0;
  /// Returns the stage's claim on time before its results speak. It is zero while the stage has nothing to
  /// do.
  [[nodiscard]] virtual double prior(const Best& /*best*/) const { return 1; }
  /// Returns what a round has cost in a run without a clock. A round that just uses its effort costs 1.
  [[nodiscard]] virtual double counted_cost(const Round& round) const {
    return std::max(1.0, round.seconds_spent() / round.effort);
  }
  /// Plays a round. The proposal is empty if the stage has found nothing that is worth a record.
  virtual Proposal propose(const Best& best, Round& round) = 0;
};

}  // namespace trimpack
