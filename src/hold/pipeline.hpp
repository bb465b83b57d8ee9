// Takes starts through the linearization and the verifier, to local optima.
#pragma once

#include "search/linearization.hpp"
#include "search/self_checks.hpp"
#include "verify/verify.hpp"

namespace trimpack {

/// Takes a batch of starts through linearization on a back end, and verifies where they end.
class Pipeline {
 public:
  Pipeline(const Instance& instance, const Options& options, Rejections& rejections);

  /// Returns an outcome for each start, in order.
  std::vector<Outcome> run(std::vector<Start> starts, Round& round, const Stop& stop) const;

 private:
  /// Fills in the outcome if the layout passes the verifier.
  void accept(const Start& start, Arrival arrival, Outcome& outcome) const;

  const Instance& instance_;
  std::unique_ptr<Linearization> linearization_;
  Verifier verifier_;
  Rejections& rejections_;
};

}  // namespace trimpack
