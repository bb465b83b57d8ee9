// The verifier: every rule of a problem, held against a plan.
#pragma once

#include <string_view>
#include <unordered_map>

#include "trimpack/plan.hpp"

namespace trimpack {

enum class Standard : std::uint8_t {
  placed,    ///< Every rule but equilibrium, which is all that a plan in an old store may have been held to.
  valid,     ///< What verify() asks of any plan.
  loadable,  ///< What the search asks of its own: under gravity, also an order, and equilibrium at each step.
};

/// Checks any number of plans against one problem, which must be valid and outlive it.
class Verifier {
 public:
  explicit Verifier(const Problem& problem);

  [[nodiscard]] Verdict check(const Plan& plan, Standard standard = Standard::valid) const;

 private:
  /// The item of each placement. Adds faults for what is malformed, unknown, missing or doubled.
  std::vector<const Item*> account_for(const Plan& plan, Verdict& verdict) const;

  const Problem& problem_;
  std::unordered_map<std::string_view, std::size_t> index_of_;
};

}  // namespace trimpack
