// Brings the parts of a split group together. Two loads that share it are built again: the first with all of
// that group, and the second with what the first gives up for it.
#include <set>

#include "shipment/model/groups.hpp"
#include "shipment/stages/stages.hpp"
#include "shipment/stages/twins.hpp"

namespace trimpack::shipment {
namespace {

class Regroup final : public ShipmentStage {
 public:
  explicit Regroup(const Filler& filler) : filler_(filler), model_(filler.model) {}

  [[nodiscard]] std::string_view name() const override { return "regroup"; }
  [[nodiscard]] double prior(const Incumbent& best) const override {
    return !best.may_split_less ? 0
           : best.may_cost_less ? model_.tuning.shipment_shares.regroup
                                : model_.tuning.shipment_shares.regroup_at_least_cost;
  }

  std::optional<Shipment> propose(const Incumbent& best, Round& round) override {
    if (std::exchange(parent_, best.index) != best.index) loads_ = best.loads;
    do {
      advance(round);
      trade_where_alike(round);
    } while (round.has_time() && splits_of(model_, loads_) > 0);
    return splits_of(model_, loads_) < splits_of(model_, best.loads) ? std::optional(loads_) : std::nullopt;
  }

 private:
  /// What is to become of the items of two loads.
  struct Trade {
    PackedHold* taker;
    PackedHold* giver;
    Contents wanted;  ///< The items that the taker is to have.
    Contents free;    ///< These pieces may go into either load.
    PackedHold taken;
  };

  [[nodiscard]] double cost_share_of(const Contents& items) const {
    return total(model_, kinds_of(model_, items), &Commodity::cost_share);
  }

  [[nodiscard]] Trade trade_for(int group, PackedHold& taker, PackedHold& giver, Random& random) const {
    Trade trade{&taker, &giver};
    std::map<int, Contents> parts;
    for (const PackedHold* load : {&taker, &giver}) {
      for (const Need& item : load->items) parts[model_.group_of_item[item.kind]].push_back(item);
    }
    trade.wanted = std::move(parts.extract(group).mapped());
    if (auto loose = parts.extract(-1)) trade.free = std::move(loose.mapped());
    // The taker keeps its other groups in a random order, while it has room. The first that does not fit may
    // be split, which is no loss, and leads on to other trades.
    std::vector<std::pair<double, const Contents*>> others;
    others.reserve(parts.size());
    const std::vector<int> own = groups_in(model_, taker.items);
    for (const auto& [other, items] : parts)
      others.emplace_back(random.uniform() + (std::ranges::binary_search(own, other) ? 0 : 0.9), &items);
    std::ranges::sort(others, {}, [](const auto& other) { return other.first; });
    const double fullest = std::max(fill_of(model_, taker), fill_of(model_, giver));
    double room = std::max(fullest, random.uniform(0, 1)) * random.uniform(0.96, 1.02) *
                      model_.positive_cost_of(taker.type) -
                  cost_share_of(trade.wanted);
    bool may_split = random.chance(0.6);
    for (const auto& [place, items] : others) {
      const bool fits = cost_share_of(*items) <= room;
      if (!fits && !std::exchange(may_split, false)) continue;
      room -= fits ? cost_share_of(*items) : room / 2;
      std::ranges::copy(*items, std::back_inserter(fits ? trade.wanted : trade.free));
    }
    return trade;
  }

  /// Draws up to so many trades, such that no load is in two of them.
  std::vector<Trade> choose_trades(std::size_t most, Random& random) {
    std::vector<std::vector<PackedHold*>> loads_of(model_.groups);
    std::vector<int> split;
    for (PackedHold& load : loads_) {
      for (const int group : groups_in(model_, load.items)) {
        if (!loads_of[group].empty()) split.push_back(group);
        loads_of[group].push_back(&load);
      }
    }
    std::vector<Trade> trades;
    std::set<const PackedHold*> busy;
    for (std::size_t n = 0; n < most && !split.empty(); ++n) {
      const int group = split[random.below(split.size())];
      const std::vector<PackedHold*>& loads = loads_of[group];
      const std::size_t first = random.below(loads.size());
      PackedHold* const taker = loads[first];
      PackedHold* const giver = loads[(first + 1 + random.below(loads.size() - 1)) % loads.size()];
      if (busy.contains(taker) || busy.contains(giver)) continue;
      busy.insert({taker, giver});
      trades.push_back(trade_for(group, *taker, *giver, random));
    }
    return trades;
  }

  [[nodiscard]] Request request_for(const Trade& trade) const {
    Contents all = trade.wanted;
    all.insert(all.end(), trade.free.begin(), trade.free.end());
    Request request{trade.taker->type, bids_for(model_, kinds_of(model_, all)), trade.taker};
    const Contents wanted = kinds_of(model_, trade.wanted);
    for (Bid& bid : request.bids) bid.price *= count_in(wanted, bid.kind) > 0 ? tuning_.preference : 1;
    return request;
  }

  /// Gives the new load its items, and returns those that are left for the other.
  Contents share_out(Trade& trade) const {
    Contents places = trade.taken.contents;
    Contents left = trade.giver->items;
    left.insert(left.end(), trade.taker->items.begin(), trade.taker->items.end());
    for (const Contents* items : {&trade.wanted, &trade.free}) {
      for (const auto& [item, count] : *items) {
        const int taken = std::min(count, count_in(places, model_.kind_of_item[item]));
        if (taken == 0) continue;
        std::ranges::lower_bound(places, model_.kind_of_item[item], {}, &Need::kind)->count -= taken;
        trade.taken.items.push_back({item, taken});
        left.push_back({item, -taken});
      }
    }
    trade.taken.items = merged(std::move(trade.taken.items));
    return merged(std::move(left));
  }

  /// Lets like pieces of different groups trade places, for as long as that gains.
  void trade_where_alike(Round& round) {
    if (model_.commodities.size() == model_.problem.items.size()) return;
    for (int failures = 0; failures < tuning_.patience && !round.stop();) {
      const int before = splits_of(model_, loads_);
      trade_twins(model_, loads_, round.random);
      round.work += model_.tuning.host_work.traded_item * std::ssize(model_.problem.items);
      failures = splits_of(model_, loads_) < before ? 0 : failures + 1;
    }
  }

  void advance(Round& round) {
    const double work =
        tuning_.builds * work_to_build(1.0 * model_.pieces / static_cast<double>(loads_.size()));
    round.work += 100 * std::ssize(model_.problem.items);
    std::vector<Trade> trades = choose_trades(4 * static_cast<std::size_t>(round.lanes), round.random);
    std::vector<Request> requests;
    requests.reserve(trades.size());
    for (const Trade& trade : trades) requests.push_back(request_for(trade));
    std::vector<PackedHold> loads = filler_.fill(round, std::exchange(requests, {}), work);

    const auto parts = [&](const Contents& one, const Contents& other) {
      return groups_in(model_, one).size() + groups_in(model_, other).size();
    };
    std::vector<std::pair<Trade*, Contents>> hopeful;
    for (std::size_t n = 0; n < trades.size(); ++n) {
      Trade& trade = trades[n];
      trade.taken = std::move(loads[n]);
      Contents left = share_out(trade);
      if (trade.taken.empty() ||
          parts(trade.taken.items, left) > parts(trade.taker->items, trade.giver->items) ||
          cost_share_of(left) > model_.positive_cost_of(trade.giver->type) * (1 + 1e-9))
        continue;
      requests.push_back({trade.giver->type, bids_for(model_, kinds_of(model_, left)), trade.giver});
      hopeful.emplace_back(&trade, std::move(left));
    }
    loads = filler_.fill(round, std::move(requests), 2 * work);
    for (std::size_t n = 0; n < hopeful.size(); ++n) {
      auto& [trade, left] = hopeful[n];
      if (pieces_in(loads[n].contents) < pieces_in(left)) continue;
      loads[n].items = std::move(left);
      *trade->taker = std::move(trade->taken);
      *trade->giver = std::move(loads[n]);
    }
  }

  const Filler& filler_;
  const ShipmentModel& model_;
  const RegroupTuning& tuning_ = model_.tuning.regroup;
  Shipment loads_;
  std::int64_t parent_ = -1;
};

}  // namespace

std::unique_ptr<ShipmentStage> make_regroup(const Filler& filler) {
  return std::make_unique<Regroup>(filler);
}

}  // namespace trimpack::shipment
