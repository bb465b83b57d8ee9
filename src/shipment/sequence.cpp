#include "shipment/sequence.hpp"

#include <list>
#include <ranges>
#include <set>

#include "shipment/deck.hpp"
#include "shipment/groups.hpp"
#include "shipment/segregation.hpp"
#include "shipment/stages.hpp"

namespace trimpack::shipment {
namespace {

/// The pieces that are left, in the order in which they are offered.
class Queue {
 public:
  Queue(const Fleet& fleet, const Rest& rest, const std::vector<double>& prices, double reach, Random& random)
      : fleet_(fleet), rest_(rest), prices_(prices), reach_(reach), random_(random) {
    // Stops follow each other, and so do whole groups, unless some cargo is worth much more than the rest.
    const bool is_at_worth =
        std::ranges::any_of(rest.kinds(), [&](int kind) { return prices[kind] == fleet.lots[kind].worth; });
    std::vector<double> group_places(fleet.groups + 1);
    for (double& place : group_places) place = random.uniform();
    const auto place_of = [&](int item) {
      const int kind = fleet.kind_of_item[item];
      const int worth_class = is_at_worth ? -std::ilogb(prices[kind] / fleet.lots[kind].fare) : 0;
      return std::tuple(worth_class, fleet.kinds()[kind].stop, group_places[fleet.group_of_item[item] + 1],
                        -prices[kind], kind);
    };
    for (const int kind : rest.kinds())
      std::ranges::copy(fleet.kinds()[kind].items, std::back_inserter(items_));
    std::ranges::stable_sort(items_, {}, place_of);
    std::vector<int> later(fleet.lots.size());
    for (const int item : std::views::reverse(items_)) {
      const int kind = fleet.kind_of_item[item];
      const int count = fleet.problem.items[item].count;
      parts_.push_front({kind, count, std::exchange(later[kind], later[kind] + count)});
    }
  }

  [[nodiscard]] std::span<const int> items() const { return items_; }

  /// The next pieces for a type, and some from further back to fill its gaps.
  std::vector<Bid> bids_for(const Type& type, double payload) {
    constexpr double reach_for_walls = 1.3;
    const double enough = type.is_large ? std::min(reach_, reach_for_walls) : reach_;
    const bool keeps_groups = reach_ < full_reach;
    constexpr std::size_t enough_kinds = 100;
    std::vector<Bid> bids;
    std::unordered_map<int, std::size_t> places;
    double holds = 0;
    Company company(fleet_);
    const auto offer = [&](int kind, int count, double price) {
      if (!type.takes(kind) || fleet_.lots[kind].mass > payload || company.admit(kind, count) == 0) return;
      const auto [place, is_new] = places.try_emplace(kind, bids.size());
      if (is_new) bids.push_back({kind, 0, price});
      bids[place->second].count += count;
      holds += std::min(count * type.share_for(kind), 1.0);
    };
    for (auto part = parts_.begin(); part != parts_.end() && holds < enough;) {
      const int count = std::min(rest_.count(part->kind) - part->later, part->count);
      // What is left of a group that has begun must not be put off again.
      const double urgency = keeps_groups ? std::exp2(-5 * holds / reach_) : 1;
      const double room_for =
          keeps_groups ? std::ceil((enough - holds) / type.share_for(part->kind)) : infinity;
      if (count > 0)
        offer(part->kind, static_cast<int>(std::min<double>(count, room_for)), prices_[part->kind] * urgency);
      part = count > 0 ? std::next(part) : parts_.erase(part);
    }
    if (type.is_large || keeps_groups || bids.empty()) return bids;
    const std::vector<int>& kinds = rest_.kinds();
    const std::size_t first = random_.below(kinds.size());
    for (std::size_t n = 0; n < std::min(kinds.size(), enough_kinds); ++n) {
      const int kind = kinds.size() <= enough_kinds ? kinds[(first + n) % kinds.size()]
                                                    : kinds[random_.below(kinds.size())];
      if (!places.contains(kind)) offer(kind, rest_.count(kind), prices_[kind]);
    }
    return bids;
  }

  /// They no longer lead an offer.
  void give_up(const std::set<int>& kinds) {
    parts_.remove_if([&](const Part& part) { return kinds.contains(part.kind); });
  }

 private:
  /// The pieces of one item. Those of a kind are used up from the front.
  struct Part {
    int kind;
    int count;
    int later;  ///< Of the same kind.
  };

  const Fleet& fleet_;
  const Rest& rest_;
  const std::vector<double>& prices_;
  double reach_;
  Random& random_;
  std::vector<int> items_;
  std::list<Part> parts_;
};

/// The load that carries most for its cost, unless one takes all that is left for its stop for less than that
/// would come to. Null if none pays.
const Load* best_buy(const Fleet& fleet, const Rest& rest, const std::vector<Load>& loads,
                     const std::vector<double>& prices) {
  const auto yield = [&](const Load& load) {
    double price = 0;
    for (const auto& [kind, count] : load.contents) price += count * prices[kind];
    return pays(fleet, load) ? price / fleet.toll_of(load.type) : 0;
  };
  const Load* best = &*std::ranges::max_element(loads, {}, yield);
  if (yield(*best) == 0) return nullptr;
  const auto takes_all = [&](const Load& load) {
    const int legs = legs_of(fleet, load);
    return legs == legs_of(fleet, *best) && std::ranges::all_of(rest.kinds(), [&](int kind) {
             return fleet.lots[kind].legs != legs || count_in(load.contents, kind) == rest.count(kind);
           });
  };
  double cheapest = infinity;
  for (const Load& load : loads) cheapest = std::min(cheapest, fleet.cost_of(load.type));
  double to_beat = fleet.cost_of(best->type) + (takes_all(*best) ? 0 : cheapest);
  for (const Load& load : loads) {
    if (fleet.cost_of(load.type) > to_beat || !takes_all(load)) continue;
    best = &load;
    to_beat = fleet.cost_of(load.type);
  }
  return best;
}

std::vector<Request> without_penalties(const Fleet& fleet, std::vector<Request> requests) {
  for (Request& request : requests)
    std::erase_if(request.bids, [&](const Bid& bid) { return fleet.lots[bid.kind].penalty.has_value(); });
  return requests;
}

/// Whether there are so few holds, or so little payload, that cargo will be left, and it matters which.
bool is_overbooked(const Fleet& fleet) {
  constexpr double usual_fill = 0.8;
  double fares = 0;
  double mass = 0;
  for (const Lot& lot : fleet.lots) {
    fares += lot.count * lot.fare;
    mass += lot.count * lot.mass;
  }
  for (int type = 0; type < std::ssize(fleet.types); ++type)
    fares -= usual_fill * fleet.types[type].count * fleet.toll_of(type);
  return fares > 0 || (fleet.airframe && mass > fleet.airframe->payload());
}

/// Whole shipments, with more work each time. Pieces that ended up in poor loads get dearer, and so go in
/// earlier.
class Sequence final : public Stage {
 public:
  explicit Sequence(const Fleet& fleet) : fleet_(fleet), prices_(usual_prices(fleet)) {}

  [[nodiscard]] std::string_view name() const override { return "sequence"; }
  [[nodiscard]] double prior(const Incumbent& best) const override {
    return has_small_loads(fleet_, best.loads) ? 0.15 : 2;
  }

  std::optional<Shipment> propose(const Incumbent& best, Turn& turn) override {
    const bool leaves_cargo = best.index < 0
                                  ? is_overbooked(fleet_)
                                  : !Rest(fleet_, best.loads).kinds().empty() && turn.random.chance(0.5);
    std::vector<double> prices = prices_;
    for (std::size_t kind = 0; kind < prices.size(); ++kind) {
      const double worth = fleet_.lots[kind].worth;
      prices[kind] =
          leaves_cargo ? worth : std::min(prices[kind] * turn.random.uniform(0.97, 1.03), worth * (1 - 1e-9));
    }
    Shipment shipment;
    complete(shipment, prices, work_each(best, turn.round), turn, reach_for(best, turn.random));
    learn_from(shipment);
    return shipment;
  }

 private:
  /// A short reach keeps groups together, and a long one fills the holds better.
  [[nodiscard]] double reach_for(const Incumbent& best, Random& random) const {
    constexpr double first_reach = 1.1;
    if (fleet_.groups == 0 || (best.may_cost_less && !best.loads.empty() && random.chance(0.4)))
      return full_reach;
    if (best.loads.empty()) return first_reach;
    double fill = 0;
    for (const Load& load : best.loads)
      fill += fill_of(fleet_, load) / static_cast<double>(best.loads.size());
    return fill * (1 + 0.3 * std::pow(random.uniform(), 2));
  }

  double work_each(const Incumbent& best, const strategies::Round& round) {
    constexpr double work_for_a_pair = 500;
    const double share_of_the_time = fleet_.groups > 0 ? 0.12 : 0.35;
    if (best.loads.empty()) return 0;
    const auto loads = static_cast<double>(best.loads.size());
    const double pieces = pieces_in_a_load(best.loads);
    const double seconds = round.timed
                               ? share_of_the_time * (round.stop.limit().value_or(0) - round.stop.elapsed())
                               : 4 * round.effort;
    return std::min(seconds * round.speed / loads,
                    work_for_a_pair * pieces * pieces * std::pow(4, attempts_++ % 4));
  }

  void learn_from(const Shipment& shipment) {
    constexpr double memory = 0.7;
    constexpr double poorest_fill = 0.4;
    const std::vector<double> usual = usual_prices(fleet_);
    std::vector<double> fair(usual.size());
    const Rest rest(fleet_, shipment);
    for (const int kind : rest.kinds()) fair[kind] = rest.count(kind) / poorest_fill;
    for (const Load& load : shipment) {
      const double fill = fill_of(fleet_, load);
      for (const auto& [kind, count] : load.contents) fair[kind] += count / std::max(fill, poorest_fill);
    }
    for (std::size_t kind = 0; kind < usual.size(); ++kind)
      prices_[kind] = memory * prices_[kind] +
                      (1 - memory) * usual[kind] * fair[kind] / std::max(fleet_.lots[kind].count, 1);
  }

  const Fleet& fleet_;
  std::vector<double> prices_;
  int attempts_ = 0;
};

}  // namespace

std::vector<double> usual_prices(const Fleet& fleet) {
  double mean_fare = 0;
  double most_pieces = 1;
  for (const Lot& lot : fleet.lots) mean_fare += lot.count * lot.fare / fleet.pieces;
  for (int type = 0; type < std::ssize(fleet.types); ++type)
    most_pieces = std::max(most_pieces, fleet.toll_of(type) / mean_fare);
  // Among many pieces in a hold, there is a place for any.
  const double power = 0.3 / std::max(1.0, std::sqrt(most_pieces / 25));
  std::vector<double> prices;
  prices.reserve(fleet.lots.size());
  for (const Lot& lot : fleet.lots)
    prices.push_back(lot.count > 0 ? lot.fare * std::pow(lot.fare / mean_fare, power) : 0);
  return prices;
}

void complete(Shipment& shipment, const std::vector<double>& prices, double work_each, Turn& turn,
              double reach) {
  const Fleet& fleet = turn.fleet;
  Rest rest(fleet, shipment);
  const bool is_anew = shipment.empty();
  Deck deck(fleet, shipment, turn.random);
  Queue queue(fleet, rest, prices, reach, turn.random);
  constexpr int most_misses = 20;
  for (int misses = 0; !turn.round.stop();) {
    std::vector<Request> requests;
    for (int type = 0; type < std::ssize(fleet.types); ++type) {
      const double payload = rest.has_hold(type) ? deck.payload_for(type) : -infinity;
      if (payload >= 0)
        requests.push_back({type, queue.bids_for(fleet.types[type], payload), nullptr, payload});
    }
    std::erase_if(requests, [](const Request& request) { return request.bids.empty(); });
    if (requests.empty()) break;
    const double work = work_each / static_cast<double>(requests.size());
    std::vector<Load> loads = turn.fill(requests, work);
    // Pieces that do not pay for a hold may have kept out some that have to go.
    if (best_buy(fleet, rest, loads, prices) == nullptr)
      loads = turn.fill(without_penalties(fleet, requests), work);
    if (const Load* const best = best_buy(fleet, rest, loads, prices)) {
      const std::size_t before = shipment.size();
      while (rest.has_hold(best->type) && rest.has(best->contents) && deck.board(*best))
        rest.take(shipment.emplace_back(*best));
      // The room that was made for it may have gone to another type since.
      if (shipment.size() > before || ++misses < most_misses) continue;
      break;
    }
    // Those with codes may only have been barred by the first.
    std::set<int> hopeless;
    for (const Request& request : requests) {
      for (const Bid& bid : request.bids) {
        if (&bid == request.bids.data() || fleet.kinds()[bid.kind].codes.empty()) hopeless.insert(bid.kind);
      }
    }
    queue.give_up(hopeless);
  }
  deck.mark(shipment);
  if (is_anew && reach < full_reach) deal_in_order(fleet, queue.items(), shipment);
}

void cheapen(Shipment& shipment, Turn& turn) {
  constexpr double builds = 30;
  const Fleet& fleet = turn.fleet;
  std::erase_if(shipment, [&](const Load& load) { return !pays(fleet, load); });
  Rest rest(fleet, shipment);
  Deck deck(fleet, shipment, turn.random);
  bool has_changed = false;
  for (Load& load : shipment) {
    std::vector<Request> requests;
    for (int type = 0; type < std::ssize(fleet.types); ++type) {
      const Type& other = fleet.types[type];
      const bool may_do = rest.holds(type) > 0 && fleet.cost_of(type) < fleet.cost_of(load.type) &&
                          total(fleet, load.contents, &Lot::volume) <= other.volume() * (1 + 1e-9) &&
                          total(fleet, load.contents, &Lot::mass) <= other.payload;
      if (may_do) requests.push_back({type, bids_for(fleet, load.contents)});
    }
    if (requests.empty() || turn.round.stop()) continue;
    rest.put_back(load);
    for (Load& other : turn.fill(std::move(requests), builds * work_to_build(pieces_in(load.contents)))) {
      if (pieces_in(other.contents) < pieces_in(load.contents) ||
          fleet.cost_of(other.type) >= fleet.cost_of(load.type) || !deck.replace(load, other))
        continue;
      has_changed = true;
      other.items = load.items;
      load = std::move(other);
    }
    rest.take(load);
  }
  if (has_changed) deck.mark(shipment);
}

std::unique_ptr<Stage> make_sequence(const Fleet& fleet) { return std::make_unique<Sequence>(fleet); }

}  // namespace trimpack::shipment
