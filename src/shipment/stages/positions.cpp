// The stage that keeps the ULDs of the best flight, and looks for better positions for them.
#include <bit>

#include "shipment/flight/routes.hpp"
#include "shipment/stages/stages.hpp"

namespace trimpack::shipment {
namespace {

/// Its searches get longer for as long as those ULDs stay the best.
class Positions final : public Stage {
 public:
  explicit Positions(const ShipmentModel& model) : model_(model) {}

  [[nodiscard]] std::string_view name() const override { return "positions"; }
  [[nodiscard]] double prior(const Incumbent& best) const override {
    if (best.flight_cost <= model_.resolution || best.index == proven_) return 0;
    // About its part of what there is to gain.
    constexpr double usual_gain = 0.1;
    return std::clamp(best.flight_cost / (usual_gain * best.rank.cost), 0.02, 0.5);
  }

  std::optional<Shipment> propose(const Incumbent& best, Turn& turn) override {
    constexpr int first_nodes = 500;
    constexpr int most_growth = 30;
    tries_ = std::exchange(parent_, best.index) == best.index ? tries_ + 1 : 1;
    flight::Stowage stowage = stowage_of(model_, best.loads);
    const bool is_proven = std::has_single_bit(tries_) && tries_ <= most_growth &&
                           branch_in(turn, stowage, first_nodes * static_cast<int>(tries_));
    while (!is_proven && turn.round.has_time())
      anneal_in(turn, stowage,
                usual_steps(stowage) * (1 + turn.random.below(std::min<unsigned>(4 * tries_, most_growth))));
    if (stowage.cost() >= best.flight_cost - model_.resolution) {
      proven_ = is_proven ? best.index : proven_;
      return std::nullopt;
    }
    Shipment shipment = best.loads;
    take_routes(stowage, shipment);
    return shipment;
  }

 private:
  const ShipmentModel& model_;
  std::int64_t parent_ = -1;
  std::int64_t proven_ = -1;
  unsigned tries_ = 0;
};

}  // namespace

std::unique_ptr<Stage> make_positions(const ShipmentModel& model) {
  return std::make_unique<Positions>(model);
}

}  // namespace trimpack::shipment
