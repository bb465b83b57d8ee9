// A portfolio is all that a loop has to know about its kind of problem: the stages, and how their proposals
// become verified plans. Each loop has a portfolio of its own.
#pragma once

#include "search/record.hpp"
#include "search/stage.hpp"
#include "trimpack/solve.hpp"

namespace trimpack {

/// Throws InputError if `options.without` has a name that is not among these.
void require_known_stages(const Options& options, std::span<const std::string_view> names);

inline bool is_left_out(const Options& options, std::string_view stage) {
  return std::ranges::count(options.without, stage) > 0;
}

template <class Best, class Proposal>
class Portfolio {
 public:
  using OwnStage = Stage<Best, Proposal>;

  Portfolio() = default;
  Portfolio(const Portfolio&) = delete;
  Portfolio& operator=(const Portfolio&) = delete;
  virtual ~Portfolio() = default;

  [[nodiscard]] const std::vector<std::unique_ptr<OwnStage>>& stages() const { return stages_; }

  /// Takes in what all loops have found. The result stays valid until the next call.
  virtual const Best& catch_up(Round& round) = 0;
  /// Turns a proposal of a stage into the outcomes of trajectories. It may go on until `stop`.
  virtual std::vector<Outcome> settle(Proposal proposal, const OwnStage& stage, Round& round,
                                      const Stop& stop) = 0;
  /// Returns how long before the time limit the stages have to end, given how long settling usually takes.
  [[nodiscard]] virtual double closing_seconds(double limit, double settling_seconds) const = 0;
  /// Returns whether the loop should end although the search goes on.
  [[nodiscard]] virtual bool is_done() const { return false; }

 protected:
  std::vector<std::unique_ptr<OwnStage>> stages_;
};

}  // namespace trimpack
