// The search for one hold.
#pragma once

#include <deque>

#include "hold/portfolio.hpp"
#include "proof/load_bounds.hpp"

namespace trimpack {

class HoldSearch final : public Search {
 public:
  /// The problem must be valid, and outlive this.
  HoldSearch(const Problem& problem, const SearchSetup& setup)
      : HoldSearch(std::make_unique<Instance>(problem, setup.tuning), setup) {}

  /// Gives the search a verified plan to go on from, before it runs.
  void start_from(Plan plan);

  [[nodiscard]] double lower_bound(const Plan& plan) const override;
  [[nodiscard]] bool is_optimal(const Optimum& optimum) const override;
  [[nodiscard]] bool bounds_may_rise() const override { return prover_.has_value(); }
  [[nodiscard]] bool cannot_all_fit() const override { return bounds_.cannot_all_fit(); }
  [[nodiscard]] std::optional<Plan> plan_of_nothing() const override;

 private:
  HoldSearch(std::unique_ptr<const Instance> instance, const SearchSetup& setup);

  void run_loop(std::size_t number, const Stop& stop) override;

  std::unique_ptr<const Instance> instance_;
  std::optional<Problem> cargo_problem_;  ///< The boxes of a paper model, if loads are to be built of them.
  std::optional<Instance> cargo_;
  std::optional<blocks::Catalog> catalog_;
  std::optional<proof::Prover> prover_;
  proof::LoadBounds bounds_{*instance_, prover_};
  std::deque<HoldPortfolio> portfolios_;  ///< Each back end has a portfolio.
};

}  // namespace trimpack
