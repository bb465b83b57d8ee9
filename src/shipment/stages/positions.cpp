// The stage that keeps the ULDs of the best flight, and looks for better positions for them.
#include <bit>

#include "shipment/flight/routes.hpp"
#include "shipment/stages/stages.hpp"

namespace trimpack::shipment {
namespace {

/// The stage's searches get longer for as long as the same ULDs stay the best.
class Positions final : public ShipmentStage {
 public:
  explicit Positions(const Filler& filler) : model_(filler.model) {}

  [[nodiscard]] std::string_view name() const override { return "positions"; }
  [[nodiscard]] double prior(const Incumbent& best) const override {
    if (best.flight_cost <= model_.resolution || best.index == proven_) return 0;
    return std::clamp(best.flight_cost / (model_.tuning.shipment_shares.usual_gain * best.rank.cost), 0.02,
                      0.5);
  }

  std::optional<Shipment> propose(const Incumbent& best, Round& round) override {
    tries_ = std::exchange(parent_, best.index) == best.index ? tries_ + 1 : 1;
    flight::Stowage stowage = stowage_of(model_, best.loads);
    const bool is_proven = std::has_single_bit(tries_) && tries_ <= tuning_.most_growth &&
                           branch_in(round, stowage, tuning_.first_nodes * static_cast<int>(tries_));
    while (!is_proven && round.has_time())
      anneal_in(round, stowage,
                usual_steps(tuning_, stowage) *
                    (1 + round.random.below(std::min(4 * tries_, tuning_.most_growth))));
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
  const StowageTuning& tuning_ = model_.tuning.stowage;
  std::int64_t parent_ = -1;
  std::int64_t proven_ = -1;
  unsigned tries_ = 0;
};

}  // namespace

std::unique_ptr<ShipmentStage> make_positions(const Filler& filler) {
  return std::make_unique<Positions>(filler);
}

}  // namespace trimpack::shipment
