// The first plan of a large load, and better ones from other designs.
#include "strategies/designer.hpp"
#include "strategies/strategies.hpp"

namespace trimpack::strategies {
namespace {

class Walls final : public Strategy {
 public:
  Walls(Constructor& constructor, bool is_helper) : constructor_(constructor), is_helper_(is_helper) {}

  [[nodiscard]] std::string_view name() const override { return "walls"; }
  [[nodiscard]] double prior(std::span<const Elite> /*elites*/) const override {
    // Drafting would leave the device idle, so a helper takes further walls from the archive.
    if (is_helper_ && constructor_.walls.placements) return 0;
    return 2 * constructor_.walls_share();
  }

  [[nodiscard]] double counted_cost(const Round& round) const override {
    // The wider the back end, the more it could have done while the host was drafting.
    return Strategy::counted_cost(round) * std::max(1, round.lanes / wide_lanes);
  }

  std::vector<Start> propose(Round& round) override {
    // Drafting is work for the host. Without a clock, the threads must not change the result.
    constexpr int untimed_drafts = 4;
    constructor_.catch_up(round);
    if (!designer_) designer_.emplace(constructor_.catalog, constructor_.preferences);
    // Where walls are unlikely to win, their turn is as short as it is rare.
    constexpr double share_for_a_whole_round = 0.1;
    round.effort *= std::min(1.0, constructor_.walls_share() / share_for_a_whole_round);
    bool improved = false;
    do {
      improved = designer_->try_designs(round.timed ? std::max(round.threads, 2) : untimed_drafts, round,
                                        round.random) ||
                 improved;
    } while (round.has_time());
    if (improved) {
      constructor_.walls = designer_->build(round, round.random);
      found_.offer(constructor_.walls);
      constructor_.offer(constructor_.walls);
    }
    return constructor_.publish(found_, round);
  }

 private:
  Constructor& constructor_;
  bool is_helper_;
  std::optional<Designer> designer_;
  BestLoads found_;
};

}  // namespace

std::unique_ptr<Strategy> make_walls(Constructor& constructor, bool is_helper) {
  return std::make_unique<Walls>(constructor, is_helper);
}

}  // namespace trimpack::strategies
