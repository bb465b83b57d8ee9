// The trajectories of `multistart` on a shipment. Each is a first shipment, and a few rounds of swaps on
// that.
#include "shipment/stages/stages.hpp"

namespace trimpack::shipment {
namespace {

class Restart final : public ShipmentStage {
 public:
  explicit Restart(const Filler& filler) : filler_(filler) {}

  [[nodiscard]] std::string_view name() const override { return "restart"; }

  std::optional<Shipment> propose(const Incumbent& /*best*/, Round& round) override {
    Incumbent own;
    own.loads = make_sequence(filler_)->propose(own, round).value_or(Shipment());
    Shipment no_fresh_start;
    const std::unique_ptr<ShipmentStage> swaps = make_swaps(filler_, no_fresh_start);
    for (int n = 0; n < round.tuning.swaps.rounds_in_a_restart && !own.loads.empty(); ++n) {
      // Each round of swaps has the whole effort.
      round.work = 0;
      own.rank_by_cost = Leftovers(filler_.model, own.loads).rank();
      if (auto better = swaps->propose(own, round)) own.loads = std::move(*better);
    }
    return std::move(own.loads);
  }

 private:
  const Filler& filler_;
};

}  // namespace

std::unique_ptr<ShipmentStage> make_restart(const Filler& filler) {
  return std::make_unique<Restart>(filler);
}

}  // namespace trimpack::shipment
