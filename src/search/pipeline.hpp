#pragma once

#include "backend/backend.hpp"
#include "rules/verify.hpp"
#include "search/archive.hpp"
#include "search/formulate.hpp"

namespace trimpack {

/// The name by which Options::without leaves out the linearization of a load.
inline constexpr std::string_view slide_stage = "slide";

/// Takes a batch of starts through separation and linearization on a back end, then settles and verifies.
class Pipeline {
 public:
  Pipeline(const Instance& instance, Backend& backend, const Options& options);

  struct Finish {
    Outcome outcome;
    bool cut_short = false;  ///< The stop came first.
  };
  /// One for each start, in order.
  std::vector<Finish> run(std::vector<starts::Start> starts, const starts::Round& round,
                          const Archive& archive);

 private:
  /// Fills in the outcome if the layout passes the verifier.
  bool accept(Layout layout, Outcome& outcome) const;
  void separate(std::vector<starts::Start>& starts, const starts::Round& round,
                std::vector<Finish>& finishes);
  /// Whether a large load is too far behind the best one for sliding to be worth its time.
  [[nodiscard]] bool is_hopeless(const Layout& layout, const starts::Round& round) const;
  [[nodiscard]] Descent prepare(Layout& layout, const starts::Round& round, int n) const;
  void settle_paper(Layout layout, Descent& descent, Outcome& outcome) const;
  void settle_load(const Layout& start, const Descent& descent, Outcome& outcome) const;
  [[nodiscard]] Layout slid(Layout start, const Descent& descent, const std::vector<double>& sides) const;

  const Instance& instance_;
  Backend& backend_;
  Strategy strategy_;
  bool slides_;
  Formulation formulation_;
  Verifier verifier_;
};

}  // namespace trimpack
