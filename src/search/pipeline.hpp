// From starts to verified local optima.
#pragma once

#include "rules/verify.hpp"
#include "search/formulate.hpp"
#include "search/record.hpp"
#include "trimpack/solve.hpp"

namespace trimpack {

/// The name by which Options::without leaves out the linearization of a load.
inline constexpr std::string_view slide_stage = "slide";

/// Sliding takes time with the square of the pieces. A run with a larger load says that it was left out.
inline constexpr std::size_t most_pieces_to_slide = 1500;

/// Roughly what it takes to slide a load of this size. Nothing for one that is too large to slide.
double sliding_seconds(std::size_t pieces);

/// Takes a batch of starts through linearization on a back end, then settles and verifies.
class Pipeline {
 public:
  Pipeline(const Instance& instance, const Options& options);

  /// One for each start, in order.
  std::vector<Outcome> run(std::vector<strategies::Start> starts, strategies::Round& round, const Stop& stop);

 private:
  /// Fills in the outcome if the layout passes the verifier.
  bool accept(Layout layout, Outcome& outcome) const;
  bool is_worth_sliding(const Layout& layout, const strategies::Round& round);
  [[nodiscard]] Descent prepare(Layout& layout, bool slides, std::int64_t index) const;
  void settle_paper(Layout layout, Descent& descent, Outcome& outcome) const;
  void settle_load(const Layout& start, const Descent& descent, Outcome& outcome) const;
  [[nodiscard]] Layout slid(Layout start, const Descent& descent, const std::vector<double>& sides) const;

  const Instance& instance_;
  Strategy strategy_;
  bool slides_;
  double sliding_budget_ = 0;  ///< That are left for large loads, by estimate.
  Formulation formulation_;
  Verifier verifier_;
};

}  // namespace trimpack
