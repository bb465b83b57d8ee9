// Searches for shipments in which no group is split that one hold could take. The best of them tells what
// keeping groups together would cost, and it wins if that is nothing.
#include "shipment/findings.hpp"
#include "shipment/model/groups.hpp"
#include "shipment/model/plans.hpp"
#include "shipment/stages/sequence.hpp"
#include "shipment/stages/stages.hpp"

namespace trimpack::shipment {
namespace {

/// The stages `sequence` and `swaps`, on the model in which groups stay together.
class StrictSearch {
 public:
  StrictSearch(const ShipmentModel& model, Backends backend) : filler_{model, backend} {}

  /// Returns a plan if this round has found a better one than any before.
  std::optional<Plan> advance(Round& round) {
    // The first shipment is only greedy, which would overstate the cost.
    bool improves = rounds_ == 0 && try_stage(*sequence_, round);
    const bool is_anew =
        rounds_++ % model_.tuning.together.rounds_for_a_new_shipment == 0 || best_.loads.empty();
    improves = try_stage(is_anew ? *sequence_ : *swaps_, round) || improves;
    return improves ? std::optional(to_plan_of_loads(model_, best_.loads)) : std::nullopt;
  }

 private:
  /// Returns whether the stage has given a new best.
  bool try_stage(ShipmentStage& stage, Round& round) {
    std::optional<Shipment> loads = stage.propose(best_, round);
    if (!loads || round.stop()) return false;
    cheapen(*loads, filler_, round);
    if (!Leftovers(model_, *loads).rank().better_than(best_.rank_by_cost)) return false;
    verify_loads(model_, *loads, round);
    deal_items(model_, *loads);
    best_ = {.loads = std::move(*loads), .index = rounds_};
    best_.rank_by_cost = Leftovers(model_, best_.loads).rank();
    return true;
  }

  Filler filler_;
  const ShipmentModel& model_ = filler_.model;
  Shipment no_fresh_start_;
  std::unique_ptr<ShipmentStage> sequence_ = make_sequence(filler_);
  std::unique_ptr<ShipmentStage> swaps_ = make_swaps(filler_, no_fresh_start_);
  Incumbent best_;
  int rounds_ = 0;
};

class Together final : public ShipmentStage {
 public:
  Together(const Filler& filler, Findings& findings) : filler_(filler), findings_(findings) {}

  [[nodiscard]] std::string_view name() const override { return "together"; }
  [[nodiscard]] double prior(const Incumbent& best) const override {
    return best.may_split_less && !is_too_late_ ? model_.tuning.together.share : 0;
  }

  std::optional<Shipment> propose(const Incumbent& /*best*/, Round& round) override {
    if (!search_) {
      const double needed =
          model_.tuning.together.seconds_for_an_item * static_cast<double>(model_.problem.items.size());
      is_too_late_ = round.stop.limit().value_or(infinity) - round.stop.elapsed() < needed;
      if (is_too_late_) return std::nullopt;
      search_.emplace(findings_.unsplit_model(), filler_.backend);
    }
    const std::optional<Plan> plan = search_->advance(round);
    return plan ? std::optional(to_shipment(model_, *plan)) : std::nullopt;
  }

 private:
  const Filler& filler_;
  const ShipmentModel& model_ = filler_.model;
  Findings& findings_;
  std::optional<StrictSearch> search_;
  bool is_too_late_ = false;
};

}  // namespace

std::unique_ptr<ShipmentStage> make_together(const Filler& filler, Findings& findings) {
  return std::make_unique<Together>(filler, findings);
}

}  // namespace trimpack::shipment
