// The stages for one hold, under the load model or one of the paper's.
#pragma once

#include "hold/pipeline.hpp"
#include "hold/stages/stages.hpp"
#include "search/portfolio.hpp"
#include "search/search.hpp"

namespace trimpack {

class HoldPortfolio final : public Portfolio<Elites, std::vector<Start>> {
 public:
  /// There is a catalog if loads are to be built, and a prover if this loop is to run it. Throws InputError
  /// if `without` has a name that is no stage's, or leaves none that could begin.
  HoldPortfolio(Search& search, const Instance& instance, const std::optional<blocks::Catalog>& catalog,
                proof::Prover* prover, bool is_helper);

  const Elites& catch_up(Round& round) override;
  std::vector<Outcome> settle(std::vector<Start> starts, const HoldStage& stage, Round& round,
                              const Stop& stop) override;
  [[nodiscard]] double closing_seconds(double limit, double settling_seconds) const override;

 private:
  void add_stages(const std::optional<blocks::Catalog>& catalog, proof::Prover* prover, bool is_helper);

  const Search& search_;
  const Instance& instance_;
  std::optional<stages::BuildContext> context_;
  std::optional<stages::NestContext> nests_;
  Pipeline pipeline_;
  Elites elites_;
};

}  // namespace trimpack
