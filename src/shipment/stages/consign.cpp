// Chooses which bundles go, where they may be spread over several holds and not all fit or pay. A few leave
// the shipment, and others come in for as long as each finds room for all its pieces.
#include "shipment/stages/consignment.hpp"
#include "shipment/stages/stages.hpp"

namespace trimpack::shipment {
namespace {

class Consign final : public ShipmentStage {
 public:
  explicit Consign(const Filler& filler) : filler_(filler) {}

  [[nodiscard]] std::string_view name() const override { return "consign"; }
  [[nodiscard]] double prior(const Incumbent& best) const override {
    if (!model_.spreads_bundles() || !best.may_cost_less || best.index < 0) return 0;
    const auto has_penalty = [](const Commodity& commodity) {
      return commodity.bundle >= 0 && commodity.penalty;
    };
    return best.lost_value > 0 || std::ranges::any_of(model_.commodities, has_penalty) ? tuning_.share : 0;
  }

  std::optional<Shipment> propose(const Incumbent& best, Round& round) override {
    if (std::exchange(parent_, best.index) != best.index) now_.emplace(filler_, best.loads, round.random);
    do {
      round.work += model_.tuning.host_work.request + std::ssize(model_.commodities);
      Consignment trial = exchanged(*now_, round);
      if (!now_->leftovers().rank().better_than(trial.leftovers().rank())) now_ = std::move(trial);
    } while (round.has_time());
    return now_->leftovers().rank().better_than(best.rank_by_cost) ? std::optional(now_->shipment())
                                                                   : std::nullopt;
  }

 private:
  /// Returns the bundles that are loaded, or those that could be and are not. Those that are worth most for
  /// their room tend to come first.
  [[nodiscard]] std::vector<int> bundles_by_yield(const Consignment& consignment, bool loaded,
                                                  Random& random) const {
    std::vector<std::pair<double, int>> yields;
    for (int bundle = 0; bundle < std::ssize(model_.bundles); ++bundle) {
      if (!model_.bundles[bundle].obstacle.empty() || (consignment.loaded_share(bundle) > 0) != loaded)
        continue;
      const Commodity& commodity = model_.commodities[model_.bundles[bundle].pieces.front().kind];
      yields.emplace_back(commodity.worth / commodity.cost_share * std::exp(random.uniform(-1, 1)), bundle);
    }
    std::ranges::sort(yields, std::greater<>());
    std::vector<int> bundles;
    bundles.reserve(yields.size());
    for (const auto& [yield, bundle] : yields) bundles.push_back(bundle);
    return bundles;
  }

  [[nodiscard]] Consignment exchanged(Consignment trial, Round& round) const {
    const std::vector<int> waiting = bundles_by_yield(trial, false, round.random);
    std::vector<int> leaving = bundles_by_yield(trial, true, round.random);
    leaving.erase(leaving.begin(),
                  leaving.end() - std::min<std::ptrdiff_t>(std::ssize(leaving),
                                                           round.random.below(tuning_.most_leaving + 1)));
    std::ranges::sort(leaving);
    trial.take_out(leaving, round);
    trial.mend(true, round);
    int misses = 0;
    for (auto bundle = waiting.begin(); bundle != waiting.end() && misses < tuning_.most_misses; ++bundle) {
      std::vector<int> kinds;
      for (const Need& need : model_.bundles[*bundle].pieces) kinds.push_back(need.kind);
      Consignment fuller = trial;
      fuller.pour(kinds, round);
      const bool is_complete =
          std::ranges::all_of(kinds, [&](int kind) { return fuller.leftovers().count(kind) == 0; });
      if (is_complete && fuller.leftovers().rank().better_than(trial.leftovers().rank())) {
        trial = std::move(fuller);
      } else {
        ++misses;
      }
    }
    trial.pour_loose_pieces(round);
    return trial;
  }

  const Filler& filler_;
  const ShipmentModel& model_ = filler_.model;
  const BundleTuning& tuning_ = model_.tuning.bundles;
  std::int64_t parent_ = -1;
  std::optional<Consignment> now_;
};

}  // namespace

std::unique_ptr<ShipmentStage> make_consign(const Filler& filler) {
  return std::make_unique<Consign>(filler);
}

}  // namespace trimpack::shipment
