#include "shipment/stages/bundle_offer.hpp"

#include <map>

#include "shipment/model/orders.hpp"
#include "shipment/model/segregation.hpp"

namespace trimpack::shipment {

BundleOffer::BundleOffer(const ShipmentModel& model, const Request& request, Random& random)
    : model_(model), request_(request), fill_(random.uniform(model.tuning.bundles.least_fill, 1)) {
  list_candidates(random);
  start_over();
}

void BundleOffer::list_candidates(Random& random) {
  const BundleTuning& tuning = model_.tuning.bundles;
  std::map<int, double> yields;
  for (const Bid& bid : request_.bids) {
    const Commodity& commodity = model_.commodities[bid.kind];
    if (commodity.bundle >= 0 && bid.count > 0 && model_.types[request_.type].takes(bid.kind))
      yields[commodity.bundle] = std::max(yields[commodity.bundle], bid.price / commodity.cost_share);
  }
  for (const auto& [bundle, yield] : yields) {
    const double size = total(model_, model_.bundles[bundle].pieces, &Commodity::cost_share);
    reserve_.push_back(
        {bundle, yield, yield * std::pow(size, tuning.large_first) * (1 + tuning.noise * random.uniform())});
  }
  std::ranges::stable_sort(reserve_, std::greater<>(), &Candidate::appeal);
}

void BundleOffer::start_over() {
  offered_.clear();
  is_last_try_ = false;
  double all = 0;
  for (const Candidate& candidate : reserve_) all += volume_of(candidate);
  const double whole = (1 + 1e-9) * model_.types[request_.type].volume();
  offer_more(all <= whole ? whole : fill_ * whole);
}

void BundleOffer::offer_more(double room) {
  double payload = (1 + 1e-9) * std::min(model_.types[request_.type].payload, request_.payload);
  std::optional<CompatibleCargo> compatible(model_);
  const auto admit = [&](const Candidate& candidate) {
    const Contents& pieces = pieces_of(candidate);
    const double mass = total(model_, pieces, &Commodity::mass);
    CompatibleCargo with_it = *compatible;
    const auto may_join = [&](const Need& need) {
      return with_it.admit(need.kind, need.count) == need.count;
    };
    if (mass > payload || !std::ranges::all_of(pieces, may_join)) return false;
    compatible.emplace(std::move(with_it));
    room -= volume_of(candidate);
    payload -= mass;
    return true;
  };
  for (const Candidate& candidate : offered_) admit(candidate);
  std::erase_if(reserve_, [&](const Candidate& candidate) {
    const bool joins = (offered_.empty() || volume_of(candidate) <= room) && admit(candidate);
    if (joins) offered_.push_back(candidate);
    return joins;
  });
}

Request BundleOffer::request(const PackedHold* start) const {
  Request narrowed{request_.type, {}, is_last_try_ ? nullptr : start, request_.payload};
  for (const Candidate& candidate : offered_) {
    for (const auto& [kind, count] : pieces_of(candidate))
      narrowed.bids.push_back(
          {kind, count,
           model_.tuning.bundles.preference * candidate.yield * model_.commodities[kind].cost_share});
  }
  if (!is_last_try_)
    std::ranges::copy_if(request_.bids, std::back_inserter(narrowed.bids),
                         [&](const Bid& bid) { return model_.commodities[bid.kind].bundle < 0; });
  return narrowed;
}

bool BundleOffer::accepts(const PackedHold& load) {
  if (!has_broken_bundle(model_, load.contents) && (!load.empty() || offered_.empty())) return true;
  if (offered_.size() > 1) {
    drop_the_least_complete(load);
  } else if (!is_last_try_) {
    is_last_try_ = true;
  } else {
    start_over();
  }
  return false;
}

/// What the load has taken of the bundles tells how much room there is. The least complete go until the rest
/// would fit that, and smaller ones may take their place.
void BundleOffer::drop_the_least_complete(const PackedHold& load) {
  const auto loaded_of = [&](const Candidate& candidate) {
    double volume = 0;
    for (const Need& need : pieces_of(candidate))
      volume += count_in(load.contents, need.kind) * model_.commodities[need.kind].volume;
    return volume;
  };
  double room = 0;
  double volume = 0;
  for (const Candidate& candidate : offered_) {
    room += loaded_of(candidate);
    volume += volume_of(candidate);
  }
  do {
    const auto worst = std::ranges::min_element(offered_, {}, [&](const Candidate& candidate) {
      return std::pair(loaded_of(candidate) / volume_of(candidate), candidate.appeal);
    });
    volume -= volume_of(*worst);
    offered_.erase(worst);
  } while (volume > room && offered_.size() > 1);
  offer_more(model_.tuning.bundles.caution * room);
}

}  // namespace trimpack::shipment
