// The trajectories of `multistart` on a large load: each tries a few designs of walls, from its own random
// stream.
#include "hold/stages/designer.hpp"
#include "hold/stages/stages.hpp"

namespace trimpack::stages {
namespace {

class WallRestart final : public HoldStage {
 public:
  explicit WallRestart(const blocks::Catalog& catalog) : catalog_(catalog), preferences_(catalog.instance) {}

  [[nodiscard]] std::string_view name() const override { return "restart"; }

  std::vector<Start> propose(const Elites& /*elites*/, Round& round) override {
    std::vector<Start> starts;
    for (const std::int64_t index : round.claim(round.threads)) {
      if (!starts.empty() && round.stop()) break;
      Random random = round.stream_of(index);
      Designer designer(catalog_, preferences_);
      for (int n = 0; n < round.tuning.restart.generations_of_walls && (n == 0 || !round.stop()); ++n)
        designer.try_designs(round.tuning.restart.designs_in_a_generation, round, random);
      const BuiltLoad load = designer.build(round, random);
      starts.emplace_back(start_from(catalog_, load, index, random)).cut_short = round.stop();
    }
    return starts;
  }

 private:
  const blocks::Catalog& catalog_;
  blocks::Preferences preferences_;
};

}  // namespace

std::unique_ptr<HoldStage> make_wall_restart(const blocks::Catalog& catalog) {
  return std::make_unique<WallRestart>(catalog);
}

}  // namespace trimpack::stages
