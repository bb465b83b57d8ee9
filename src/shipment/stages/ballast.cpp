// Rebuilds a flight's ULDs two at a time, where they stand in the aircraft, and judges each change by the
// whole cost with trim and moves. One ULD takes what it can from the other and from the cargo that is left,
// up to what its position carries. The other is then filled again, is replaced, or leaves. So dense cargo
// goes where the trim wants it, cheap cargo comes and goes as ballast, and weak ULDs are drained.
#include "shipment/flight/anneal.hpp"
#include "shipment/flight/loading.hpp"
#include "shipment/stages/sequence.hpp"
#include "shipment/stages/stages.hpp"

namespace trimpack::shipment {
namespace {

/// A change to a loading, while its two ULDs are being built.
struct Trade {
  Loading loading;
  int giver = 0;
  int taker = 0;
  PackedHold of_giver;  ///< What the giver had before.
  PackedHold of_taker;
};

class Ballast final : public ShipmentStage {
 public:
  explicit Ballast(const Filler& filler) : filler_(filler), usual_(usual_prices(model_)) {
    for (int type = 0; type < std::ssize(model_.types); ++type)
      usual_cost_ += model_.positive_cost_of(type) / static_cast<double>(model_.types.size());
  }

  [[nodiscard]] std::string_view name() const override { return "ballast"; }
  [[nodiscard]] double prior(const Incumbent& best) const override {
    if (!model_.airframe || best.loads.empty() || model_.has_large_type()) return 0;
    const bool is_out_of_trim = best.flight_cost > tuning_.trim_grace * usual_cost_;
    if (!is_out_of_trim && !best.may_cost_less) return 0;
    return is_out_of_trim && is_overbooked(model_) ? tuning_.share_if_overbooked : tuning_.share;
  }

  std::optional<Shipment> propose(const Incumbent& best, Round& round) override {
    if (std::exchange(parent_, best.index) != best.index) consider(best.loads);
    std::optional<Shipment> found;
    do {
      advance(round);
      if (cost_of(*now_) >= least_cost_ - model_.resolution) continue;
      least_cost_ = cost_of(*now_);
      found = now_->shipment();
    } while (round.has_time());
    return found;
  }

 private:
  /// Goes on from another stage's flight, if that is ahead.
  void consider(const Shipment& loads) {
    Loading other(model_, loads);
    least_cost_ = std::min(least_cost_, cost_of(other));
    if (!now_ || strain_of(other) < strain_of(*now_)) now_ = std::move(other);
  }

  /// Returns the cost, in which a little trim is taken for granted, since the stage `positions` can mend
  /// that.
  [[nodiscard]] double cost_of(const Loading& loading) const {
    const flight::Stowage& stowage = loading.stowage();
    const Leftovers& leftovers = loading.leftovers();
    double sum = stowage.cost() + std::max(tuning_.trim_grace * usual_cost_ - stowage.trim_cost(), 0.0);
    for (const PackedHold& load : loading.loads()) sum += model_.cost_of(load.type);
    for (const int kind : leftovers.kinds()) sum += leftovers.count(kind) * model_.commodities[kind].worth;
    return sum;
  }

  /// Returns the cost with a surcharge on each ULD. That rises ever more slowly with the ULD's fill, so cargo
  /// gains by going from an emptier one to a fuller one.
  [[nodiscard]] double strain_of(const Loading& loading) const {
    double sum = cost_of(loading);
    for (const PackedHold& load : loading.loads()) {
      const double fill = total(model_, load.contents, &Commodity::volume) / model_.types[load.type].volume();
      sum += tuning_.gathering * model_.positive_cost_of(load.type) * fill * (2 - fill);
    }
    return sum;
  }

  /// Returns what a unit of payload is worth: the least that any cargo which is left pays for it, if the
  /// aircraft is nearly at its limit.
  [[nodiscard]] double price_of_mass() const {
    const Leftovers& leftovers = now_->leftovers();
    if (leftovers.mass_used() < tuning_.laden_share * model_.airframe->payload()) return 0;
    double least = infinity;
    for (const int kind : leftovers.kinds())
      least = std::min(least, model_.commodities[kind].worth / model_.commodities[kind].mass);
    return least < infinity ? least : 0;
  }

  [[nodiscard]] int draw_giver(Random& random) const {
    const Shipment& loads = now_->loads();
    int giver = random.below(loads.size());
    for (int draws = random.below(tuning_.most_draws); draws > 0; --draws) {
      const int other = random.below(loads.size());
      giver = fill_of(model_, loads[other]) < fill_of(model_, loads[giver]) ? other : giver;
    }
    return giver;
  }

  /// Draws two kinds of the cargo that is left, and returns the one that pays more for its room.
  [[nodiscard]] int draw_leftover(Random& random) const {
    const std::vector<int>& left = now_->leftovers().kinds();
    return std::ranges::max({left[random.below(left.size())], left[random.below(left.size())]}, {},
                            [&](int kind) { return net_worth(kind) / model_.commodities[kind].volume; });
  }

  [[nodiscard]] double net_worth(int kind) const {
    const Commodity& commodity = model_.commodities[kind];
    return commodity.worth -
           tuning_.share_of_mass_price * std::min(mass_price_ * commodity.mass, commodity.worth);
  }

  /// Chooses two ULDs, which are mostly for the same stop, and empties them.
  [[nodiscard]] std::optional<Trade> draw_trade(Random& random) const {
    Trade trade{*now_, draw_giver(random), now_->size()};
    const int legs = now_->stowage().uld(trade.giver).legs;
    if (!random.chance(mass_price_ > 0 ? tuning_.chance_of_a_new_uld_if_laden
                                       : tuning_.chance_of_a_new_uld) ||
        !trade.loading.add(random.below(model_.types.size()), legs, random)) {
      const bool takes_any = mass_price_ > 0 && random.chance(tuning_.chance_of_any_stop);
      std::vector<int> others;
      for (int n = 0; n < now_->size(); ++n) {
        if (n != trade.giver && (takes_any || now_->stowage().uld(n).legs == legs)) others.push_back(n);
      }
      if (others.empty()) return std::nullopt;
      trade.taker = others[random.below(others.size())];
    }
    const auto emptied = [&](int number) {
      return trade.loading.exchange(number, {trade.loading.loads()[number].type});
    };
    trade.of_giver = emptied(trade.giver);
    trade.of_taker = emptied(trade.taker);
    return trade;
  }

  /// Offers an empty ULD the pieces that the two had, its own first, and a few other kinds that are left.
  template <class Price>
  [[nodiscard]] Request request_for(const Loading& loading, int number, const PackedHold& own,
                                    const PackedHold& other, const Price& price_of, Random& random) const {
    const flight::Uld& uld = loading.stowage().uld(number);
    const bool goes_on = own.type == uld.type && legs_of(model_, own) == uld.legs;
    Request request{uld.type, {}, goes_on ? &own : nullptr, loading.payload_of(number)};
    const auto offer = [&](int kind) {
      const int count = loading.leftovers().count(kind);
      if (count > 0 && model_.commodities[kind].legs == uld.legs &&
          std::ranges::count(request.bids, kind, &Bid::kind) == 0)
        request.bids.push_back({kind, count, price_of(kind)});
    };
    for (const PackedHold* load : {&own, &other}) {
      for (const Need& need : load->contents) offer(need.kind);
    }
    const int draws = goes_on ? tuning_.kinds_from_the_pool : tuning_.kinds_for_a_new_uld;
    for (int n = 0; n < draws && !now_->leftovers().kinds().empty(); ++n) offer(draw_leftover(random));
    return request;
  }

  void build_takers(std::vector<Trade>& trades, double work, Round& round) const {
    std::vector<Request> requests;
    for (const Trade& trade : trades) {
      const bool wants_mass =
          round.random.chance(mass_price_ > 0 ? tuning_.chance_of_mass_if_laden : tuning_.chance_of_mass);
      const auto price_of = [&](int kind) {
        const double for_room = mass_price_ > 0 ? net_worth(kind) : usual_[kind];
        return (wants_mass ? model_.commodities[kind].worth : for_room) *
               (1 + tuning_.noise * round.random.uniform(-1, 1));
      };
      requests.push_back(
          request_for(trade.loading, trade.taker, trade.of_taker, trade.of_giver, price_of, round.random));
    }
    std::vector<PackedHold> loads = filler_.fill(round, std::move(requests), work);
    for (std::size_t n = 0; n < trades.size(); ++n)
      trades[n].loading.exchange(trades[n].taker, std::move(loads[n]));
  }

  /// Puts an empty ULD of a random type in the giver's place, or on another free position. It may be for
  /// another stop, if any cargo is left for that.
  void replace_giver(Trade& trade, Random& random) const {
    const bool takes_any = !now_->leftovers().kinds().empty() && random.chance(tuning_.chance_of_any_stop);
    const int legs =
        takes_any ? model_.commodities[draw_leftover(random)].legs : legs_of(model_, trade.of_giver);
    Loading other = trade.loading;
    other.remove(trade.giver);
    if (!other.add(random.below(model_.types.size()), legs, random)) return;
    trade.giver = other.size() - 1;
    trade.loading = std::move(other);
  }

  void refill_givers(std::vector<Trade>& trades, double work, Round& round) const {
    std::vector<Request> requests;
    for (Trade& trade : trades) {
      if (round.random.chance(tuning_.chance_of_replacing)) replace_giver(trade, round.random);
      requests.push_back(request_for(
          trade.loading, trade.giver, trade.of_giver, trade.of_taker,
          [&](int kind) { return net_worth(kind); }, round.random));
    }
    std::vector<PackedHold> loads = filler_.fill(round, std::move(requests), work);
    for (std::size_t n = 0; n < trades.size(); ++n) {
      Loading& loading = trades[n].loading;
      loading.exchange(trades[n].giver, std::move(loads[n]));
      for (int number = loading.size() - 1; number >= 0; --number) {
        if (!pays(model_, loading.loads()[number])) loading.remove(number);
      }
    }
  }

  /// Tries a trade on each lane, and makes the best if it is not much worse than none.
  void advance(Round& round) {
    mass_price_ = price_of_mass();
    std::vector<Trade> trades;
    for (int n = 0; n < std::min(round.lanes, tuning_.most_trades); ++n) {
      if (auto trade = draw_trade(round.random)) trades.push_back(std::move(*trade));
      round.work += model_.tuning.host_work.request;
    }
    const double work = tuning_.builds * work_to_build(pieces_in_a_load(now_->loads()));
    build_takers(trades, work, round);
    refill_givers(trades, work, round);
    const double warmth = usual_cost_ * (mass_price_ > 0 ? tuning_.warmth_if_laden : tuning_.warmth);
    double bar = strain_of(*now_) - warmth * std::log1p(-round.random.uniform());
    for (Trade& trade : trades) {
      Loading& next = trade.loading;
      if (next.size() == 0 || strain_of(next) - next.stowage().cost() > bar) continue;
      flight::descend(model_.tuning.anneal, next.stowage(), tuning_.swaps_of_positions, round.random);
      round.work +=
          model_.tuning.host_work.annealed_leg * tuning_.swaps_of_positions * model_.airframe->legs();
      if (next.stowage().excess() > 0 || strain_of(next) > bar) continue;
      bar = strain_of(next);
      now_ = std::move(next);
    }
  }

  const Filler& filler_;
  const ShipmentModel& model_ = filler_.model;
  const BallastTuning& tuning_ = model_.tuning.ballast;
  std::vector<double> usual_;
  double usual_cost_ = 0;  ///< The mean cost of a type of ULD.
  std::int64_t parent_ = -1;
  std::optional<Loading> now_;
  double mass_price_ = 0;  ///< What a unit of payload is worth to that loading.
  double least_cost_ = infinity;
};

}  // namespace

std::unique_ptr<ShipmentStage> make_ballast(const Filler& filler) {
  return std::make_unique<Ballast>(filler);
}

}  // namespace trimpack::shipment
