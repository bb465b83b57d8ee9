// All that is proven of one hold, from the bounds and from the exact search. Any thread may ask.
#pragma once

#include "proof/exact/prover.hpp"

namespace trimpack::proof {

/// Returns whether an objective is no more than a bound, up to rounding.
inline bool meets(double objective, double bound) { return objective <= bound + 1e-8 * std::abs(bound); }

class LoadBounds {
 public:
  LoadBounds(const Instance& instance, const std::optional<Prover>& prover)
      : instance_(instance), prover_(prover) {}

  /// No valid layout of these pieces has a smaller objective. `counts` has those of each kind.
  [[nodiscard]] double objective(const std::vector<int>& counts) const;
  /// Returns whether no layout loads more than this value, and those that load as much have a bound.
  [[nodiscard]] bool may_settle(double value) const;
  /// Returns that bound, given one choice of such pieces. Another choice might pack smaller.
  [[nodiscard]] double objective_of_fullest(const std::vector<int>& counts) const;
  [[nodiscard]] bool cannot_all_fit() const;

 private:
  [[nodiscard]] Proof proof() const { return prover_ ? prover_->proof() : Proof(); }
  [[nodiscard]] double most_value() const;

  const Instance& instance_;
  const std::optional<Prover>& prover_;
  // The bounds that need no search still take too long to be worked out after every round.
  mutable std::mutex guard_;
  mutable std::optional<double> value_bound_;
  mutable std::optional<std::vector<int>> last_counts_;
  mutable double last_bound_ = 0;
};

}  // namespace trimpack::proof
