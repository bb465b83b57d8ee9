// The first plan of a large load, and better ones from other designs.
#include "hold/stages/designer.hpp"
#include "hold/stages/stages.hpp"

namespace trimpack::stages {
namespace {

class Walls final : public HoldStage {
 public:
  Walls(BuildContext& context, bool is_helper) : context_(context), is_helper_(is_helper) {}

  [[nodiscard]] std::string_view name() const override { return "walls"; }
  [[nodiscard]] double prior(const Elites& /*elites*/) const override {
    // Drafting would leave the device idle, so a helper takes further walls from the archive.
    if (is_helper_ && context_.walls.placements) return 0;
    return context_.instance.tuning.shares.walls * context_.walls_share();
  }

  [[nodiscard]] double counted_cost(const Round& round) const override {
    // The wider the back end, the more it could have done while the host was drafting.
    return HoldStage::counted_cost(round) * std::max(1, round.lanes / round.tuning.shares.wide_lanes);
  }

  std::vector<Start> propose(const Elites& /*elites*/, Round& round) override {
    if (!designer_) designer_.emplace(context_.catalog, context_.preferences);
    round.effort *= std::min(1.0, context_.walls_share() / round.tuning.walls.share_for_a_whole_round);
    bool improved = false;
    do {
      improved =
          designer_->try_designs(round.timed ? std::max(round.threads, 2) : round.tuning.walls.untimed_drafts,
                                 round, round.random) ||
          improved;
    } while (round.has_time());
    if (improved) {
      context_.walls = designer_->build(round, round.random);
      found_.offer(context_.walls);
      context_.offer(context_.walls);
    }
    return context_.publish(found_, round);
  }

 private:
  BuildContext& context_;
  bool is_helper_;
  std::optional<Designer> designer_;
  BestLoads found_;
};

}  // namespace

std::unique_ptr<HoldStage> make_walls(BuildContext& context, bool is_helper) {
  return std::make_unique<Walls>(context, is_helper);
}

}  // namespace trimpack::stages
