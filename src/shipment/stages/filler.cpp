#include "shipment/stages/filler.hpp"

#include "hold/blocks/block_index.hpp"
#include "hold/discs/nest.hpp"
#include "hold/stages/patchwork.hpp"
#include "shipment/model/segregation.hpp"
#include "shipment/stages/bundle_offer.hpp"
#include "shipment/stages/nests.hpp"
#include "util/parallel.hpp"

namespace trimpack::shipment {
namespace {

/// Leaves the pieces that the hold could take, and that may go together, sorted by kind.
void screen(const ShipmentModel& model, Request& request) {
  const TypeModel& type = model.types[request.type];
  CompatibleCargo compatible(model);
  std::size_t blocks = 0;
  double holds = 0;
  for (Bid& bid : request.bids) {
    const bool is_in = request.start != nullptr && count_in(request.start->contents, bid.kind) > 0;
    const bool is_wanted =
        is_in || (model.commodities[bid.kind].bundle >= 0 && model.keeps_bundles_together()) ||
        blocks < model.tuning.filler.enough_blocks || holds < model.tuning.filler.enough_holds;
    const double most =
        is_wanted && type.takes(bid.kind) && model.commodities[bid.kind].mass <= request.payload
            ? std::min<double>(std::min(bid.count, type.most[bid.kind]),
                               (1 + 1e-9) / type.share_for(bid.kind))
            : 0;
    bid.count = most >= 1 ? compatible.admit(bid.kind, static_cast<int>(most)) : 0;
    if (bid.count == 0 || is_in) continue;
    blocks += type.catalog.blocks_of_kind[bid.kind].size();
    holds += bid.count * type.share_for(bid.kind);
  }
  std::erase_if(request.bids, [](const Bid& bid) { return bid.count == 0; });
  std::ranges::sort(request.bids, {}, &Bid::kind);
}

/// The blocks of the start for which there are pieces among the bids.
PlacedBlocks start_of(const ShipmentModel& model, const Request& request) {
  if (request.start == nullptr) return {};
  const blocks::Catalog& catalog = model.types[request.type].catalog;
  std::vector<Bid> left = request.bids;
  const auto bid_for = [&](const Need& need) {
    return std::ranges::lower_bound(left, need.kind, {}, &Bid::kind);
  };
  const auto is_there = [&](const Need& need) {
    const auto bid = bid_for(need);
    return bid != left.end() && bid->kind == need.kind && bid->count >= need.count;
  };
  PlacedBlocks kept;
  for (const kernels::PlacedBlock& placed : blocks_of(model, *request.start)) {
    const Contents& needs = catalog.facts[placed.block].needs;
    if (!std::ranges::all_of(needs, is_there)) continue;
    for (const Need& need : needs) bid_for(need)->count -= need.count;
    kept.push_back(placed);
  }
  return kept;
}

/// Returns the tally of as many of the bids as are likely to go in.
Tally likely_load(const TypeModel& type, std::span<const Bid> bids) {
  Tally all;
  for (const Bid& bid : bids) {
    all.pieces += bid.count;
    all.mass += bid.count * type.instance.kinds[bid.kind].mass;
    all.volume += bid.count * type.instance.kinds[bid.kind].volume;
  }
  const double share = std::min({1.0, type.instance.tuning.filler.usual_fill * type.volume() / all.volume,
                                 all.mass > 0 ? type.instance.payload / all.mass : 1});
  all.pieces = static_cast<int>(share * all.pieces);
  all.mass *= share;
  return all;
}

stages::Patch patch_for(const ShipmentModel& model, const Request& request, Random random) {
  const TypeModel& type = model.types[request.type];
  double prices = 0;
  for (const Bid& bid : request.bids) prices += bid.count * bid.price;
  // How much more a piece appeals for being worth more than the room that it takes.
  const double thrift = random.uniform(0, 0.3);
  std::vector<blocks::Entry> entries;
  for (const auto& [kind, count, price] : request.bids) {
    const double priority =
        price / model.commodities[kind].volume * std::pow(price / type.share_for(kind), thrift);
    entries.push_back({kind, count, 1 + static_cast<int>(price / prices * kernels::unlimited / 2),
                       priority * type.preferences.favour[kind]});
  }
  const blocks::Catalog& catalog = type.catalog;
  blocks::Allowance allowance = catalog.grid.allowance();
  allowance.payload = std::min(allowance.payload, catalog.grid.mass_limit(request.payload));
  auto index =
      blocks::make_index(catalog, type.preferences, entries, catalog.tables->scalars.room, allowance);
  kernels::Weights weights = stages::usual_weights(type.instance, false);
  // Where a hold takes only a few pieces, which ones counts for more than how well each fits.
  const Tally likely = likely_load(type, request.bids);
  weights.contact_power *= std::clamp(static_cast<float>(likely.pieces) / 40, 0.6F, 1.0F);
  if (request.start != nullptr && random.chance(0.5)) stages::mutate(weights, random);
  if (request.length) {
    const Vec3 size{*request.length, type.instance.room.size(1), type.instance.room.size(2)};
    return {stages::Goal(std::move(index), catalog.grid.frame(discs::far_corner(type.instance, size))),
            weights};
  }
  return {stages::Goal(catalog, std::move(index), likely), weights, start_of(model, request)};
}

PackedHold load_of(const ShipmentModel& model, const Request& request, stages::Patch& patch) {
  const int type = request.type;
  if (patch.score == stages::no_score) return {type};
  std::vector<Need> needs;
  for (const kernels::PlacedBlock& placed : patch.blocks) {
    const Contents& own = model.types[type].catalog.facts[placed.block].needs;
    needs.insert(needs.end(), own.begin(), own.end());
  }
  PackedHold load{type, merged(std::move(needs)), std::make_shared<PlacedBlocks>(std::move(patch.blocks))};
  return model.types[type].has_window && !request.length ? verified(model, std::move(load)) : load;
}

/// Fills holds by jobs of the construction kernel. All the requests are for one type.
std::vector<PackedHold> fill_by_jobs(const Filler& filler, Round& round, std::span<Request* const> requests,
                                     double work_each, stages::PatchJostler* jostler) {
  const std::uint64_t seed = round.random.bits();
  std::vector<stages::Patch> patches(requests.size());
  round.on_host(requests.size(),
                [&](int n) { patches[n] = patch_for(filler.model, *requests[n], Random(seed, n)); });
  std::int64_t host_work = 0;
  for (const stages::Patch& patch : patches)
    host_work += round.tuning.host_work.request + round.tuning.host_work.index_entry * patch.goal->entries();
  round.work += host_work;

  const bool is_anew = requests.front()->start == nullptr;
  stages::rebuild_each(patches, (is_anew ? 1 - round.tuning.filler.beam_share : 1) * work_each, round,
                       round.random);
  if (is_anew) stages::search_each(patches, round.tuning.filler.beam_share * work_each, round, round.random);
  const int type = requests.front()->type;
  if (jostler != nullptr)
    jostler->run(filler.model.types[type].catalog, patches, work_each * static_cast<double>(patches.size()),
                 round, round.random);
  std::vector<PackedHold> loads(requests.size());
  const auto read_back = [&](int n) { loads[n] = load_of(filler.model, *requests[n], patches[n]); };
  parallel_for(filler.model.types[type].has_window ? round.threads : 1, static_cast<int>(loads.size()),
               read_back);
  return loads;
}

/// Replaces loads that jobs have built by ones in which the discs are nested, where those are worth more.
void nest_discs(const Filler& filler, Round& round, std::span<Request* const> requests, double work_each,
                std::vector<PackedHold>& loads) {
  const ShipmentModel& model = filler.model;
  std::vector<std::size_t> open;
  for (std::size_t n = 0; n < requests.size(); ++n) {
    if (may_gain_by_nesting(model, *requests[n], loads[n])) open.push_back(n);
  }
  if (open.empty()) return;
  std::vector<Request> beside;
  beside.reserve(open.size());
  for (const std::size_t n : open) beside.push_back(beside_the_discs(model, *requests[n], round.random));
  std::vector<Request*> mixed;
  for (Request& request : beside) {
    if (!request.bids.empty()) mixed.push_back(&request);
  }
  std::vector<PackedHold> others(open.size());
  if (!mixed.empty()) {
    for (std::size_t n = 0; PackedHold & load : fill_by_jobs(filler, round, mixed, work_each / 2, nullptr))
      others[mixed[n++] - beside.data()] = std::move(load);
  }
  const std::uint64_t seed = round.random.bits();
  round.on_host(open.size(), [&](int n) {
    Random random(seed, n);
    loads[open[n]] = best_with_nests(model, *requests[open[n]], std::move(loads[open[n]]), others[n], random);
  });
  for (const std::size_t n : open)
    round.work += std::int64_t{round.tuning.rows.work_for_a_tower} * (pieces_in(loads[n].contents) + 1);
}

PackedHold fill_by_search(const Filler& filler, Round& round, const Request& request, double work) {
  Options options{.seed = round.random.bits(), .threads = round.threads};
  const double least_work = round.tuning.filler.least_work_for_a_piece *
                            likely_load(filler.model.types[request.type], request.bids).pieces;
  if (round.timed && work > 2 * least_work) {
    options.time = work / round.speed;
  } else {
    options.starts = 1;
  }
  PackedHold load = filled_by_search(filler.model, request.type, request.payload, request.bids, options,
                                     filler.backend, round.stop);
  round.work += static_cast<std::int64_t>(std::max(work, least_work));
  return load;
}

std::vector<PackedHold> fill_once(const Filler& filler, Round& round, std::vector<Request> requests,
                                  double work_each, stages::PatchJostler* jostler) {
  const ShipmentModel& model = filler.model;
  std::vector<PackedHold> loads;
  std::map<int, std::vector<Request*>> by_type;
  for (Request& request : requests) {
    loads.push_back({request.type});
    screen(model, request);
    if (request.bids.empty()) continue;
    if (!model.types[request.type].is_large) {
      by_type[request.type].push_back(&request);
    } else if (!round.stop()) {
      loads.back() = fill_by_search(filler, round, request, work_each);
    }
  }
  for (const auto& [type, own] : by_type) {
    std::vector<PackedHold> built = fill_by_jobs(filler, round, own, work_each, jostler);
    nest_discs(filler, round, own, work_each, built);
    for (std::size_t n = 0; PackedHold & load : built) loads[own[n++] - requests.data()] = std::move(load);
  }
  return loads;
}

/// Builds each load again, with a narrower offer, until it has no part of a bundle without the rest.
std::vector<PackedHold> fill_with_bundles(const Filler& filler, Round& round,
                                          const std::vector<Request>& requests, double work_each,
                                          stages::PatchJostler* jostler) {
  std::vector<BundleOffer> offers;
  std::vector<Request> narrowed;
  std::vector<std::size_t> open;
  for (const Request& request : requests) {
    open.push_back(offers.size());
    narrowed.push_back(offers.emplace_back(filler.model, request, round.random).request(request.start));
  }
  std::vector<PackedHold> loads(requests.size());
  while (!open.empty()) {
    std::vector<PackedHold> built = fill_once(filler, round, std::exchange(narrowed, {}), work_each, jostler);
    for (std::size_t n = 0; const std::size_t number : std::exchange(open, {})) {
      PackedHold& load = loads[number] = std::move(built[n++]);
      if (offers[number].accepts(load)) continue;
      if (round.stop()) {
        load = {load.type};
        continue;
      }
      open.push_back(number);
      narrowed.push_back(offers[number].request(&load));
      work_each = std::max(work_each, round.tuning.bundles.builds * work_to_build(pieces_in(load.contents)));
    }
  }
  return loads;
}

}  // namespace

std::vector<PackedHold> Filler::fill(Round& round, std::vector<Request> requests, double work_each,
                                     stages::PatchJostler* jostler) const {
  std::vector<PackedHold> loads = model.keeps_bundles_together()
                                      ? fill_with_bundles(*this, round, requests, work_each, jostler)
                                      : fill_once(*this, round, std::move(requests), work_each, jostler);
  if (load_pool != nullptr) load_pool->add(loads);
  return loads;
}

std::vector<Bid> bids_for(const ShipmentModel& model, const Contents& contents) {
  std::vector<Bid> bids;
  for (const auto& [kind, count] : contents)
    bids.push_back({kind, count, model.commodities[kind].cost_share});
  return bids;
}

}  // namespace trimpack::shipment
