#include "shipment/stages/sequence.hpp"

#include <list>
#include <ranges>
#include <set>

#include "shipment/flight/deck.hpp"
#include "shipment/model/groups.hpp"
#include "shipment/model/orders.hpp"
#include "shipment/model/segregation.hpp"
#include "shipment/stages/consignment.hpp"
#include "shipment/stages/stages.hpp"

namespace trimpack::shipment {
namespace {

/// The pieces that are left, in the order in which they are offered.
class Queue {
 public:
  Queue(const ShipmentModel& model, const Leftovers& leftovers, const std::vector<double>& prices,
        const Reach& reach, Random& random)
      : model_(model), leftovers_(leftovers), prices_(prices), reach_(reach), random_(random) {
    // Stops follow each other, and so do whole groups, unless some cargo is worth much more than the rest.
    const bool is_at_worth = std::ranges::any_of(
        leftovers.kinds(), [&](int kind) { return prices[kind] == model.commodities[kind].worth; });
    std::vector<double> group_places(model.groups + 1);
    for (double& place : group_places) place = random.uniform();
    const auto place_of = [&](int item) {
      const int kind = model.kind_of_item[item];
      const int worth_class =
          is_at_worth ? -std::ilogb(prices[kind] / model.commodities[kind].cost_share) : 0;
      return std::tuple(worth_class, model.kinds()[kind].stop, group_places[model.group_of_item[item] + 1],
                        -prices[kind], kind);
    };
    for (const int kind : leftovers.kinds()) {
      if (prices[kind] > 0) std::ranges::copy(model.kinds()[kind].items, std::back_inserter(items_));
    }
    std::ranges::stable_sort(items_, {}, place_of);
    std::vector<int> later(model.commodities.size());
    for (const int item : std::views::reverse(items_)) {
      const int kind = model.kind_of_item[item];
      const int count = model.problem.items[item].count;
      parts_.push_front({kind, count, std::exchange(later[kind], later[kind] + count)});
    }
  }

  [[nodiscard]] std::span<const int> items() const { return items_; }

  /// The next pieces for a type, and some from further back to fill its gaps.
  std::vector<Bid> bids_for(const TypeModel& type, double payload) {
    const double enough = type.is_large ? std::min(reach_.holds, tuning_.reach_for_walls) : reach_.holds;
    const bool keeps_groups = reach_.keeps_groups();
    std::vector<Bid> bids;
    std::unordered_map<int, std::size_t> places;
    double holds = 0;
    CompatibleCargo compatible(model_);
    const auto offer = [&](int kind, int count, double price) {
      if (!type.takes(kind) || model_.commodities[kind].mass > payload || compatible.admit(kind, count) == 0)
        return;
      const auto [place, is_new] = places.try_emplace(kind, bids.size());
      if (is_new) bids.push_back({kind, 0, price});
      bids[place->second].count += count;
      holds += std::min(std::min(count, type.most[kind]) * type.share_for(kind), 1.0);
    };
    for (auto part = parts_.begin(); part != parts_.end() && holds < enough;) {
      const int count = std::min(leftovers_.count(part->kind) - part->later, part->count);
      const double urgency = std::exp2(-reach_.steepness * holds / reach_.holds);
      const double room_for =
          keeps_groups ? std::ceil((enough - holds) / type.share_for(part->kind)) : infinity;
      if (count > 0)
        offer(part->kind, static_cast<int>(std::min<double>(count, room_for)), prices_[part->kind] * urgency);
      part = count > 0 ? std::next(part) : parts_.erase(part);
    }
    if (type.is_large || keeps_groups || bids.empty()) return bids;
    const std::vector<int>& kinds = leftovers_.kinds();
    const std::size_t first = random_.below(kinds.size());
    for (std::size_t n = 0; n < std::min(kinds.size(), tuning_.kinds_for_gaps); ++n) {
      const int kind = kinds.size() <= tuning_.kinds_for_gaps ? kinds[(first + n) % kinds.size()]
                                                              : kinds[random_.below(kinds.size())];
      if (!places.contains(kind) && prices_[kind] > 0) offer(kind, leftovers_.count(kind), prices_[kind]);
    }
    return bids;
  }

  /// Keeps these kinds from leading an offer again.
  void give_up(const std::set<int>& kinds) {
    parts_.remove_if([&](const Part& part) { return kinds.contains(part.kind); });
  }

 private:
  /// The pieces of one item. Those of a kind are used up from the front.
  struct Part {
    int kind;
    int count;
    int later;  ///< How many pieces of the same kind come later in the queue.
  };

  const ShipmentModel& model_;
  const SequenceTuning& tuning_ = model_.tuning.sequence;
  const Leftovers& leftovers_;
  const std::vector<double>& prices_;
  Reach reach_;
  Random& random_;
  std::vector<int> items_;
  std::list<Part> parts_;
};

/// The load that carries most for its cost, unless one takes all that is left for its stop for less than that
/// would come to. Null if none pays.
const PackedHold* best_buy(const ShipmentModel& model, const Leftovers& leftovers,
                           const std::vector<PackedHold>& loads, const std::vector<double>& prices) {
  const auto yield = [&](const PackedHold& load) {
    double price = 0;
    for (const auto& [kind, count] : load.contents) price += count * prices[kind];
    return pays(model, load) ? price / model.positive_cost_of(load.type) : 0;
  };
  const PackedHold* best = &*std::ranges::max_element(loads, {}, yield);
  if (yield(*best) == 0) return nullptr;
  const auto takes_all = [&](const PackedHold& load) {
    const int legs = legs_of(model, load);
    return legs == legs_of(model, *best) && std::ranges::all_of(leftovers.kinds(), [&](int kind) {
             return model.commodities[kind].legs != legs ||
                    count_in(load.contents, kind) == leftovers.count(kind);
           });
  };
  double cheapest = infinity;
  for (const PackedHold& load : loads) cheapest = std::min(cheapest, model.cost_of(load.type));
  double to_beat = model.cost_of(best->type) + (takes_all(*best) ? 0 : cheapest);
  for (const PackedHold& load : loads) {
    if (model.cost_of(load.type) > to_beat || !takes_all(load)) continue;
    best = &load;
    to_beat = model.cost_of(load.type);
  }
  return best;
}

/// Returns whether a type is the better buy than another for a load that fits both: it costs less, or else it
/// is smaller. On a flight, the size of a ULD may also change the cost of trim and moves.
bool is_thriftier(const ShipmentModel& model, int type, int other) {
  if (model.cost_of(type) != model.cost_of(other)) return model.cost_of(type) < model.cost_of(other);
  const Aircraft* const aircraft = model.airframe ? model.airframe->aircraft : nullptr;
  const bool positions_cost =
      aircraft != nullptr &&
      (aircraft->move_cost > 0 ||
       std::ranges::any_of(aircraft->legs, [](const Leg& leg) { return leg.trim_cost > 0; }));
  return !positions_cost && model.types[type].volume() < model.types[other].volume();
}

std::vector<Request> without_penalties(const ShipmentModel& model, std::vector<Request> requests) {
  for (Request& request : requests)
    std::erase_if(request.bids,
                  [&](const Bid& bid) { return model.commodities[bid.kind].penalty.has_value(); });
  return requests;
}

/// Whole shipments, with more work each time. Pieces that ended up in poor loads get dearer, and so go in
/// earlier.
class Sequence final : public ShipmentStage {
 public:
  explicit Sequence(const Filler& filler)
      : filler_(filler), model_(filler.model), prices_(usual_prices(model_)) {}

  [[nodiscard]] std::string_view name() const override { return "sequence"; }
  [[nodiscard]] double prior(const Incumbent& best) const override {
    const ShipmentShares& shares = model_.tuning.shipment_shares;
    if (has_small_loads(model_, best.loads)) return shares.sequence_of_small_loads;
    const bool is_scattered =
        best.may_split_less && best.splits > shares.scattered * static_cast<double>(best.loads.size());
    return is_scattered ? shares.sequence_if_scattered : shares.sequence;
  }

  std::optional<Shipment> propose(const Incumbent& best, Round& round) override {
    const bool chooses_bundles = model_.spreads_bundles() && best.lost_value > 0 && !best.loads.empty() &&
                                 round.random.chance(tuning_.chance_of_a_choice);
    const bool leaves_cargo =
        best.index < 0
            ? is_overbooked(model_)
            : !chooses_bundles && !Leftovers(model_, best.loads).kinds().empty() && round.random.chance(0.5);
    std::vector<double> prices = prices_;
    for (std::size_t kind = 0; kind < prices.size(); ++kind) {
      const double worth = model_.commodities[kind].worth;
      prices[kind] = leaves_cargo
                         ? worth
                         : std::min(prices[kind] * round.random.uniform(0.97, 1.03), worth * (1 - 1e-9));
    }
    if (chooses_bundles) {
      for (const int kind : kinds_to_leave(model_, best.loads, round.random)) prices[kind] = 0;
    }
    Shipment shipment;
    complete(shipment, prices, work_each(best, round), filler_, round, reach_.draw(best, round.random),
             heaviest_for(best, round.random));
    reach_.learn(Leftovers(model_, shipment).rank());
    if (!chooses_bundles) learn_from(shipment);
    return shipment;
  }

 private:
  /// Full loads cannot exchange pieces, so they become even only by being built under a limit. That lies
  /// between the mean and the heaviest of the best shipment.
  [[nodiscard]] double heaviest_for(const Incumbent& best, Random& random) const {
    if (!best.may_be_more_even || (best.may_cost_less && random.chance(tuning_.chance_of_any_mass)))
      return infinity;
    return std::lerp(mean_gross_mass(model_, best.loads), best.heaviest,
                     random.uniform(tuning_.least_excess, tuning_.most_excess));
  }

  double work_each(const Incumbent& best, const Round& round) {
    const double share_of_the_time = model_.groups > 0 ? tuning_.time_share_with_groups : tuning_.time_share;
    if (best.index < 0) return 0;
    // A bundle may need more than a greedy construction, even to get the first hold.
    const auto loads = static_cast<double>(std::max<std::size_t>(best.loads.size(), 1));
    const double pieces = best.loads.empty() ? model_.pieces : pieces_in_a_load(best.loads);
    const double seconds = round.timed
                               ? share_of_the_time * (round.stop.limit().value_or(0) - round.stop.elapsed())
                               : 4 * round.effort;
    return std::min(seconds * round.speed / loads,
                    tuning_.work_for_a_pair * pieces * pieces * std::pow(4, attempts_++ % 4));
  }

  void learn_from(const Shipment& shipment) {
    const std::vector<double> usual = usual_prices(model_);
    std::vector<double> fair(usual.size());
    const Leftovers leftovers(model_, shipment);
    for (const int kind : leftovers.kinds()) fair[kind] = leftovers.count(kind) / tuning_.poorest_fill;
    for (const PackedHold& load : shipment) {
      const double fill = fill_of(model_, load);
      for (const auto& [kind, count] : load.contents)
        fair[kind] += count / std::max(fill, tuning_.poorest_fill);
    }
    for (std::size_t kind = 0; kind < usual.size(); ++kind)
      prices_[kind] = tuning_.memory * prices_[kind] + (1 - tuning_.memory) * usual[kind] * fair[kind] /
                                                           std::max(model_.commodities[kind].count, 1);
  }

  const Filler& filler_;
  const ShipmentModel& model_;
  const SequenceTuning& tuning_ = model_.tuning.sequence;
  std::vector<double> prices_;
  ReachFinder reach_{model_};
  int attempts_ = 0;
};

}  // namespace

bool is_overbooked(const ShipmentModel& model) {
  double cost_shares = 0;
  double mass = 0;
  for (const Commodity& commodity : model.commodities) {
    cost_shares += commodity.count * commodity.cost_share;
    mass += commodity.count * commodity.mass;
  }
  for (int type = 0; type < std::ssize(model.types); ++type)
    cost_shares -= model.tuning.sequence.usual_fill * model.types[type].count * model.positive_cost_of(type);
  return cost_shares > 0 || (model.airframe && mass > model.airframe->payload());
}

std::vector<double> usual_prices(const ShipmentModel& model) {
  double mean_cost_share = 0;
  double most_pieces = 1;
  for (const Commodity& commodity : model.commodities)
    mean_cost_share += commodity.count * commodity.cost_share / model.pieces;
  for (int type = 0; type < std::ssize(model.types); ++type)
    most_pieces = std::max(most_pieces, model.positive_cost_of(type) / mean_cost_share);
  // Among many pieces in a hold, there is a place for any.
  const double power = 0.3 / std::max(1.0, std::sqrt(most_pieces / 25));
  std::vector<double> prices;
  prices.reserve(model.commodities.size());
  for (const Commodity& commodity : model.commodities)
    prices.push_back(commodity.count > 0
                         ? commodity.cost_share * std::pow(commodity.cost_share / mean_cost_share, power)
                         : 0);
  // A kind that needs many holds for its limit in each must not miss any.
  const double holds = model.pieces / most_pieces;
  for (std::size_t kind = 0; kind < prices.size(); ++kind) {
    int most = 0;
    for (const TypeModel& type : model.types) most = std::max(most, type.most[kind]);
    if (const int count = model.commodities[kind].count; most < count)
      prices[kind] *= 1 + model.tuning.sequence.limited_first * std::min(count / (most * holds), 1.0);
  }
  return prices;
}

void complete(Shipment& shipment, const std::vector<double>& prices, double work_each, const Filler& filler,
              Round& round, const Reach& reach, double heaviest) {
  const ShipmentModel& model = filler.model;
  Leftovers leftovers(model, shipment);
  const bool is_anew = shipment.empty();
  Deck deck(model, shipment, round.random);
  Queue queue(model, leftovers, prices, reach, round.random);
  for (int misses = 0; !round.stop();) {
    std::vector<Request> requests;
    for (int type = 0; type < std::ssize(model.types); ++type) {
      const double payload = leftovers.has_hold(type)
                                 ? std::min(deck.payload_for(type), heaviest - model.types[type].listed.tare)
                                 : -infinity;
      if (payload >= 0)
        requests.push_back({type, queue.bids_for(model.types[type], payload), nullptr, payload});
    }
    std::erase_if(requests, [](const Request& request) { return request.bids.empty(); });
    if (requests.empty()) break;
    const double work = work_each / static_cast<double>(requests.size());
    std::vector<PackedHold> loads = filler.fill(round, requests, work);
    // Pieces that do not pay for a hold may have kept out some that have to go.
    if (best_buy(model, leftovers, loads, prices) == nullptr)
      loads = filler.fill(round, without_penalties(model, requests), work);
    if (const PackedHold* const best = best_buy(model, leftovers, loads, prices)) {
      const std::size_t before = shipment.size();
      while (leftovers.has_hold(best->type) && leftovers.has(best->contents) && deck.board(*best))
        leftovers.take(shipment.emplace_back(*best));
      // The room that was made for it may have gone to another type since.
      if (shipment.size() > before || ++misses < model.tuning.sequence.most_misses) continue;
      break;
    }
    // A kind with codes is not given up, unless it led its offer: it may only have been barred by the one
    // that did.
    std::set<int> hopeless;
    for (const Request& request : requests) {
      for (const Bid& bid : request.bids) {
        if (&bid == request.bids.data() || model.kinds()[bid.kind].codes.empty()) hopeless.insert(bid.kind);
      }
    }
    queue.give_up(hopeless);
  }
  deck.mark(shipment);
  if (is_anew && reach.keeps_groups()) deal_in_order(model, queue.items(), shipment);
}

void verify_loads(const ShipmentModel& model, Shipment& shipment, Round& round) {
  round.on_host(shipment.size(),
                [&](int n) { shipment[n] = unless_broken(model, verified(model, std::move(shipment[n]))); });
  std::erase_if(shipment, [](const PackedHold& load) { return load.empty(); });
}

void cheapen(Shipment& shipment, const Filler& filler, Round& round) {
  const ShipmentModel& model = filler.model;
  std::erase_if(shipment, [&](const PackedHold& load) { return !pays(model, load); });
  Leftovers leftovers(model, shipment);
  Deck deck(model, shipment, round.random);
  bool has_changed = false;
  for (PackedHold& load : shipment) {
    std::vector<Request> requests;
    for (int type = 0; type < std::ssize(model.types); ++type) {
      const TypeModel& other = model.types[type];
      const bool may_do = leftovers.holds(type) > 0 && is_thriftier(model, type, load.type) &&
                          total(model, load.contents, &Commodity::volume) <= other.volume() * (1 + 1e-9) &&
                          total(model, load.contents, &Commodity::mass) <= other.payload;
      if (may_do) requests.push_back({type, bids_for(model, load.contents)});
    }
    if (requests.empty() || round.stop()) continue;
    leftovers.put_back(load);
    for (PackedHold& other :
         filler.fill(round, std::move(requests),
                     model.tuning.sequence.builds_to_cheapen * work_to_build(pieces_in(load.contents)))) {
      if (pieces_in(other.contents) < pieces_in(load.contents) ||
          !is_thriftier(model, other.type, load.type) || !deck.replace(load, other))
        continue;
      has_changed = true;
      other.items = load.items;
      load = std::move(other);
    }
    leftovers.take(load);
  }
  if (has_changed) deck.mark(shipment);
}

std::unique_ptr<ShipmentStage> make_sequence(const Filler& filler) {
  return std::make_unique<Sequence>(filler);
}

}  // namespace trimpack::shipment
