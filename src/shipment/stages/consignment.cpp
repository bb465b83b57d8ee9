#include "shipment/stages/consignment.hpp"

#include "shipment/model/orders.hpp"

namespace trimpack::shipment {
namespace {

bool is_broken(const Bundle& bundle, const Leftovers& leftovers) {
  int left = 0;
  for (const Need& need : bundle.pieces) left += leftovers.count(need.kind);
  return left > 0 && left < pieces_in(bundle.pieces);
}

}  // namespace

std::vector<int> kinds_to_leave(const ShipmentModel& model, const Shipment& shipment, Random& random) {
  const BundleTuning& tuning = model.tuning.bundles;
  std::vector<std::pair<double, Contents>> lots;
  const auto add = [&](const Contents& pieces) {
    const Commodity& commodity = model.commodities[pieces.front().kind];
    if (commodity.count > 0)
      lots.emplace_back(commodity.worth / commodity.cost_share * (1 + tuning.noise * random.uniform()),
                        pieces);
  };
  for (const Bundle& bundle : model.bundles) add(bundle.pieces);
  for (int kind = 0; kind < std::ssize(model.commodities); ++kind) {
    if (model.commodities[kind].bundle < 0) add({{kind, model.commodities[kind].count}});
  }
  std::ranges::stable_sort(lots, std::greater<>(), [](const auto& lot) { return lot.first; });
  double room = 0;
  for (const PackedHold& load : shipment) room += total(model, load.contents, &Commodity::cost_share);
  room *= 1 + tuning.least_growth *
                  std::pow(tuning.most_growth / tuning.least_growth, std::sqrt(random.uniform()));
  std::vector<int> left;
  for (const auto& [yield, pieces] : lots) {
    const double size = total(model, pieces, &Commodity::cost_share);
    const bool is_loose = model.commodities[pieces.front().kind].bundle < 0;
    if (size <= room || (is_loose && room > 0)) {
      room -= size;
    } else {
      std::ranges::transform(pieces, std::back_inserter(left), &Need::kind);
    }
  }
  return left;
}

bool has_broken_bundles(const ShipmentModel& model, const Shipment& shipment) {
  if (!model.spreads_bundles()) return false;
  const Leftovers leftovers(model, shipment);
  return std::ranges::any_of(model.bundles,
                             [&](const Bundle& bundle) { return is_broken(bundle, leftovers); });
}

Consignment::Consignment(const Filler& filler, Shipment loads, Random& random)
    : filler_(&filler),
      model_(&filler.model),
      loads_(std::move(loads)),
      leftovers_(*model_, loads_),
      deck_(*model_, loads_, random) {}

Shipment Consignment::shipment() const {
  Shipment marked = loads_;
  deck_.mark(marked);
  return marked;
}

double Consignment::loaded_share(int bundle) const {
  const Contents& pieces = model_->bundles[bundle].pieces;
  if (!model_->bundles[bundle].obstacle.empty()) return 0;
  double loaded = 0;
  for (const auto& [kind, count] : pieces)
    loaded += (count - leftovers_.count(kind)) * model_->commodities[kind].cost_share;
  return loaded / total(*model_, pieces, &Commodity::cost_share);
}

std::vector<int> Consignment::broken_bundles() const {
  std::vector<std::pair<double, int>> shares;
  for (int bundle = 0; bundle < std::ssize(model_->bundles); ++bundle) {
    if (is_broken(model_->bundles[bundle], leftovers_)) shares.emplace_back(loaded_share(bundle), bundle);
  }
  std::ranges::sort(shares);
  std::vector<int> bundles;
  bundles.reserve(shares.size());
  for (const auto& [share, bundle] : shares) bundles.push_back(bundle);
  return bundles;
}

std::vector<Bid> Consignment::bids_for_leftovers(std::span<const int> kinds) const {
  std::vector<Bid> bids;
  for (const int kind : kinds) {
    if (leftovers_.count(kind) > 0)
      bids.push_back({kind, leftovers_.count(kind), model_->commodities[kind].worth});
  }
  return bids;
}

double Consignment::work_for(const Request& request) const {
  double pieces = 0;
  double holds = 0;
  for (const Bid& bid : request.bids) {
    pieces += bid.count;
    holds += bid.count * model_->commodities[bid.kind].volume / model_->types[request.type].volume();
  }
  return model_->tuning.bundles.builds * work_to_build(pieces / std::max(holds, 1.0));
}

void Consignment::take_out(std::span<const int> bundles, Round& round) {
  for (PackedHold& load : loads_) {
    Contents kept = load.contents;
    const auto goes = [&](const Need& need) {
      return std::ranges::binary_search(bundles, model_->commodities[need.kind].bundle);
    };
    if (std::erase_if(kept, goes) == 0) continue;
    const Request request{load.type, bids_for(*model_, kept), &load};
    PackedHold lighter = std::move(filler_->fill(round, {request}, work_for(request)).front());
    if (!pays(*model_, lighter) || !deck_.replace(load, lighter)) {
      deck_.unload(load);
      lighter = {load.type};
    }
    leftovers_.put_back(load);
    if (!lighter.empty()) leftovers_.take(lighter);
    load = std::move(lighter);
  }
  std::erase_if(loads_, [](const PackedHold& load) { return load.empty(); });
}

/// The load keeps its pieces of other kinds, since they belong to bundles that are complete, or are paid for.
void Consignment::top_up(PackedHold& load, std::span<const int> kinds, Round& round) {
  std::vector<Bid> offer = bids_for_leftovers(kinds);
  std::erase_if(offer, [&](const Bid& bid) {
    return !model_->types[load.type].takes(bid.kind) ||
           model_->commodities[bid.kind].legs != legs_of(*model_, load);
  });
  if (offer.empty()) return;
  double yield = 0;
  for (const Bid& bid : offer) yield = std::max(yield, bid.price / model_->commodities[bid.kind].cost_share);
  Request request{load.type, bids_for(*model_, load.contents), &load};
  for (Bid& bid : request.bids) bid.price *= model_->tuning.bundles.preference * yield;
  double mass = mass_of(*model_, load);
  for (const Bid& bid : offer) {
    const auto own = std::ranges::find(request.bids, bid.kind, &Bid::kind);
    own == request.bids.end() ? request.bids.push_back(bid) : void(own->count += bid.count);
    mass += bid.count * model_->commodities[bid.kind].mass;
  }
  request.payload = deck_.payload_for(load, mass);
  PackedHold fuller = std::move(filler_->fill(round, {request}, work_for(request)).front());
  const auto is_kept = [&](const Need& need) { return count_in(fuller.contents, need.kind) >= need.count; };
  if (pieces_in(fuller.contents) == pieces_in(load.contents) ||
      !std::ranges::all_of(load.contents, is_kept) || !deck_.replace(load, fuller))
    return;
  leftovers_.put_back(load);
  leftovers_.take(fuller);
  load = std::move(fuller);
}

/// Returns whether it has found a type that takes any of the pieces, and pays.
bool Consignment::add_hold(std::span<const int> kinds, Round& round) {
  std::vector<Request> requests;
  for (int type = 0; type < std::ssize(model_->types); ++type) {
    const double payload = leftovers_.has_hold(type) ? deck_.payload_for(type) : -infinity;
    if (payload >= 0) requests.push_back({type, bids_for_leftovers(kinds), nullptr, payload});
  }
  if (requests.empty() || requests.front().bids.empty()) return false;
  const std::vector<PackedHold> loads = filler_->fill(round, requests, work_for(requests.front()));
  const PackedHold& best = *std::ranges::max_element(loads, {}, [&](const PackedHold& load) {
    return total(*model_, load.contents, &Commodity::worth) - model_->cost_of(load.type);
  });
  if (!pays(*model_, best) || !deck_.board(best)) return false;
  leftovers_.take(loads_.emplace_back(best));
  return true;
}

void Consignment::pour(std::span<const int> kinds, Round& round) {
  std::vector<std::pair<double, std::size_t>> fills;
  fills.reserve(loads_.size());
  for (std::size_t n = 0; n < loads_.size(); ++n)
    fills.emplace_back(fill_of(*model_, loads_[n]) + model_->tuning.bundles.noise * round.random.uniform(),
                       n);
  std::ranges::sort(fills);
  for (const auto& [fill, n] :
       std::span(fills).first(std::min(fills.size(), model_->tuning.bundles.most_loads))) {
    if (!round.stop()) top_up(loads_[n], kinds, round);
  }
  while (!round.stop() && add_hold(kinds, round)) continue;
}

void Consignment::pour_loose_pieces(Round& round) {
  std::vector<int> kinds;
  std::ranges::copy_if(leftovers_.kinds(), std::back_inserter(kinds),
                       [&](int kind) { return model_->commodities[kind].bundle < 0; });
  pour(kinds, round);
}

void Consignment::mend(bool may_complete, Round& round) {
  // A rebuild that the clock cut short would break more bundles, and so would the next.
  const Stop never;
  Round unhurried{.backend = round.backend,
                  .stop = never,
                  .tuning = round.tuning,
                  .random = {round.random.bits(), 0},
                  .lanes = round.lanes,
                  .threads = round.threads,
                  .speed = round.speed};
  for (std::vector<int> broken = broken_bundles(); !broken.empty(); broken = broken_bundles()) {
    const auto size_of = [&](int bundle) {
      return total(*model_, model_->bundles[bundle].pieces, &Commodity::cost_share);
    };
    double lack = 0;
    for (const int bundle : broken) lack += (1 - loaded_share(bundle)) * size_of(bundle);
    const bool completes = may_complete && !round.stop();
    auto end = broken.begin();
    do {
      lack -= size_of(*end++);
    } while (end != broken.end() && (lack > 0 || !completes));
    std::sort(broken.begin(), end);
    take_out({broken.begin(), end}, unhurried);
    std::vector<int> kinds;
    for (const int bundle : completes ? broken_bundles() : std::vector<int>()) {
      for (const Need& need : model_->bundles[bundle].pieces) kinds.push_back(need.kind);
    }
    pour(kinds, round);
  }
  round.work += unhurried.work;
}

}  // namespace trimpack::shipment
