// Empties the weakest holds by ruin and recreate. Their pieces go into a pool, and every other load is
// rebuilt with some of those on offer. A piece gets dearer for as long as it waits, until it displaces others
// that are easier to place. Now and then a load is also jostled, to make room where no construction finds
// any.
#include <bitset>
#include <set>

#include "shipment/flight/deck.hpp"
#include "shipment/stages/sequence.hpp"
#include "shipment/stages/stages.hpp"

namespace trimpack::shipment {
namespace {

class Swaps final : public ShipmentStage {
 public:
  Swaps(const Filler& filler, Shipment& fresh)
      : filler_(filler),
        model_(filler.model),
        fresh_(fresh),
        leftovers_(model_, {}),
        usual_(usual_prices(model_)),
        urgency_(usual_.size(), 1) {}

  [[nodiscard]] std::string_view name() const override { return "swaps"; }
  [[nodiscard]] double prior(const Incumbent& best) const override {
    return best.may_cost_less && !best.loads.empty() ? model_.tuning.shipment_shares.swaps : 0;
  }

  std::optional<Shipment> propose(const Incumbent& best, Round& round) override {
    if (best.rank_by_cost.better_than(to_beat_)) sweeps_left_ = 0;
    to_beat_ = best.rank_by_cost;
    if (const Shipment fresh = std::exchange(fresh_, {});
        !fresh.empty() && !to_beat_.better_than(Leftovers(model_, fresh).rank()))
      start_over(fresh, round.random);
    std::optional<Shipment> found;
    do {
      if (sweeps_left_ <= 0 && !start_over(found ? *found : best.loads, round.random)) break;
      advance(round);
      if (round.tuning.checks.compares_fast_paths)
        require_agreement(leftovers_.has_same_counts(Leftovers(model_, loads_)),
                          "the tally of the leftovers");
      if (!leftovers_.rank().better_than(to_beat_)) continue;
      to_beat_ = leftovers_.rank();
      found = loads_;
      deck_->mark(*found);
      if (!is_at_worth_) sweeps_left_ = 0;
    } while (round.has_time());
    return found;
  }

 private:
  [[nodiscard]] double price_of(int kind) const {
    const double worth = model_.commodities[kind].worth;
    return is_at_worth_ ? worth : std::min(usual_[kind] * urgency_[kind], worth);
  }

  /// Chooses the holds that the next try has to do with. Returns false if it finds none that could gain.
  bool start_over(const Shipment& shipment, Random& random) {
    // A draw that fails may leave no load at all to go on with.
    sweeps_left_ = 0;
    for (int n = 0; n < tuning_.most_draws; ++n) {
      loads_ = shipment;
      leftovers_ = Leftovers(model_, loads_);
      deck_.emplace(model_, loads_, random);
      const bool has_leftovers = !leftovers_.kinds().empty();
      const bool keeps_holds = has_leftovers && random.chance(0.6);
      if (!keeps_holds && !change_holds(random)) continue;
      is_at_worth_ = has_leftovers && random.chance(0.6);
      sweeps_left_ =
          (has_leftovers || model_.types.size() > 1 ? tuning_.first_sweeps / 10 : tuning_.first_sweeps) *
          std::sqrt(++tries_);
      return true;
    }
    return false;
  }

  /// Takes out a few weak loads, and puts in empty holds. Returns whether that would be better, if they took
  /// all that they could.
  bool change_holds(Random& random) {
    const bool is_mixed = model_.types.size() > 1;
    const bool has_leftovers = !leftovers_.kinds().empty();
    for (int out =
             has_leftovers && random.chance(0.3) ? 0 : 1 + (is_mixed ? random.below(1 + random.below(3)) : 0);
         out > 0 && !loads_.empty(); --out) {
      const double noise = random.uniform(0, is_mixed ? 1 : 0.3);
      std::vector<double> fills;
      for (const PackedHold& load : loads_) fills.push_back(fill_of(model_, load) + noise * random.uniform());
      const auto weakest = loads_.begin() + (std::ranges::min_element(fills) - fills.begin());
      leftovers_.put_back(*weakest);
      deck_->unload(*weakest);
      loads_.erase(weakest);
    }
    for (int in = is_mixed || has_leftovers ? random.below(4) : 0; in > 0; --in) {
      const int type = random.below(model_.types.size());
      if (leftovers_.has_hold(type) && deck_->board({type}))
        leftovers_.take(loads_.emplace_back(PackedHold{type}));
    }
    double cost = 0;
    double room = 0;
    for (const PackedHold& load : loads_) {
      cost += model_.cost_of(load.type);
      room += model_.types[load.type].volume() * (1 + 1e-9);
    }
    for (const Commodity& commodity : model_.commodities)
      room -= commodity.penalty ? 0 : commodity.count * commodity.volume;
    return !loads_.empty() &&
           (!to_beat_.complete() || (cost < to_beat_.cost - model_.resolution && room >= 0));
  }

  /// Kinds from the pool that the load does not have. Those that are dear for their size are likelier.
  [[nodiscard]] Contents draw_for(const PackedHold& load, Random& random) const {
    const TypeModel& type = model_.types[load.type];
    const int legs = legs_of(model_, load);
    const std::vector<int> for_its_stop = legs > 0 ? leftovers_.kinds_flying(legs) : std::vector<int>();
    const std::vector<int>& pool = legs > 0 ? for_its_stop : leftovers_.kinds();
    const std::size_t wanted = type.is_large  ? pool.size()
                               : load.empty() ? tuning_.kinds_for_an_empty_hold
                                              : tuning_.least_kinds + load.contents.size() / 2;
    const auto yield = [&](int kind) { return type.takes(kind) ? price_of(kind) / type.share_for(kind) : 0; };
    std::vector<Need> drawn;
    for (std::size_t n = 0; n < std::min(wanted, pool.size()); ++n) {
      const int kind =
          pool.size() <= wanted
              ? pool[n]
              : std::ranges::max({pool[random.below(pool.size())], pool[random.below(pool.size())]}, {},
                                 yield);
      if (count_in(load.contents, kind) == 0) drawn.push_back({kind, 1});
    }
    return merged(std::move(drawn));
  }

  [[nodiscard]] Request request_for(const PackedHold& load, Random& random) {
    // It lets pieces of about the same price trade places.
    const double noise = is_at_worth_ ? 0 : 0.05;
    Request request{load.type, {}, &load};
    for (const Contents& kinds : {load.contents, draw_for(load, random)}) {
      for (const Need& need : kinds)
        request.bids.push_back({need.kind, count_in(load.contents, need.kind) + leftovers_.count(need.kind),
                                price_of(need.kind) * (1 + noise * random.uniform(-1, 1))});
    }
    double offered = 0;
    for (const Bid& bid : request.bids) offered += bid.count * model_.commodities[bid.kind].mass;
    request.payload = deck_->payload_for(load, offered);
    // A piece that goes first drives out those that it is segregated from.
    if (!request.bids.empty() && random.chance(0.5))
      std::swap(request.bids.front(), request.bids[random.below(request.bids.size())]);
    return request;
  }

  /// Returns the loads that could take any of the leftovers, or all loads if none could.
  [[nodiscard]] std::vector<const PackedHold*> open_loads() const {
    std::bitset<limits::legs + 1> is_waiting = 1;
    if (model_.airframe) {
      for (const int kind : leftovers_.kinds()) is_waiting.set(model_.commodities[kind].legs);
    }
    const auto is_open = [&](const PackedHold& load) { return is_waiting[legs_of(model_, load)]; };
    if (std::ranges::none_of(loads_, is_open)) is_waiting.set();
    std::vector<const PackedHold*> open;
    for (const PackedHold& load : loads_) {
      if (is_open(load)) open.push_back(&load);
    }
    return open;
  }

  /// Draws two loads, and returns the emptier one.
  [[nodiscard]] const PackedHold& draw_load(std::span<const PackedHold* const> loads, Random& random) const {
    const PackedHold& one = *loads[random.below(loads.size())];
    const PackedHold& other = *loads[random.below(loads.size())];
    return fill_of(model_, other) < fill_of(model_, one) ? other : one;
  }

  /// Rebuilds some loads at once. Of two that take the same pieces, the one that gains more has them.
  void advance(Round& round) {
    const int count = model_.has_large_type() ? 1 : 2 * round.lanes;
    std::vector<Request> requests;
    double pieces = 0;
    const std::vector<const PackedHold*> open = open_loads();
    for (int n = 0; n < count; ++n) {
      requests.push_back(request_for(draw_load(open, round.random), round.random));
      pieces += 1.0 * pieces_in(requests.back().start->contents) / count;
    }
    std::vector<PackedHold> loads =
        filler_.fill(round, requests, tuning_.builds * work_to_build(pieces), &jostler_);
    std::vector<std::pair<double, std::size_t>> gains;
    for (std::size_t n = 0; n < loads.size(); ++n) {
      double gain = 0;
      for (const Bid& bid : requests[n].bids)
        gain += bid.price *
                (count_in(loads[n].contents, bid.kind) - count_in(requests[n].start->contents, bid.kind));
      if (gain >= 0) gains.emplace_back(gain, n);
    }
    std::ranges::sort(gains, std::greater<>());
    std::set<const PackedHold*> changed;
    for (const auto& [gain, n] : gains) {
      PackedHold& load = loads_[requests[n].start - loads_.data()];
      if (!changed.contains(&load) && replace(load, std::move(loads[n]))) changed.insert(&load);
    }
    pass_time(std::min(count / static_cast<double>(open.size()), 1.0), round.random);
  }

  /// Unless another has taken some of its pieces.
  bool replace(PackedHold& load, PackedHold better) {
    leftovers_.put_back(load);
    const bool is_possible = leftovers_.has(better.contents) && deck_->replace(load, better);
    if (is_possible) {
      better.items = std::move(load.items);
      load = std::move(better);
    }
    leftovers_.take(load);
    return is_possible;
  }

  /// Raises the prices of waiting pieces. Time is counted in sweeps over all the loads.
  void pass_time(double sweeps, Random& random) {
    sweeps_left_ -= sweeps;
    if (is_at_worth_) return;
    for (const int kind : leftovers_.kinds()) {
      if (price_of(kind) < model_.commodities[kind].worth)
        urgency_[kind] *= 1 + tuning_.growth * sweeps * random.uniform();
    }
    since_decay_ += sweeps;
    if (since_decay_ < 1) return;
    for (double& urgency : urgency_) urgency = std::pow(urgency, tuning_.memory);
    since_decay_ = 0;
  }

  const Filler& filler_;
  const ShipmentModel& model_;
  const SwapTuning& tuning_ = model_.tuning.swaps;
  Shipment& fresh_;
  Rank to_beat_;
  Shipment loads_;
  Leftovers leftovers_;
  std::optional<Deck> deck_;
  stages::PatchJostler jostler_;
  std::vector<double> usual_;
  std::vector<double> urgency_;  ///< A factor on the usual price of each kind.
  bool is_at_worth_ = false;     ///< Pieces have their true worth as their price, since some will be left.
  double sweeps_left_ = 0;
  double since_decay_ = 0;
  int tries_ = 0;
};

}  // namespace

std::unique_ptr<ShipmentStage> make_swaps(const Filler& filler, Shipment& fresh) {
  return std::make_unique<Swaps>(filler, fresh);
}

}  // namespace trimpack::shipment
