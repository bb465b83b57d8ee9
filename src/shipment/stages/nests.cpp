#include "shipment/stages/nests.hpp"

#include "hold/discs/nest.hpp"

namespace trimpack::shipment {
namespace {

double price_of(const Request& request, const Layout& layout) {
  double price = 0;
  for (const Piece& piece : layout)
    price += std::ranges::lower_bound(request.bids, piece.kind, {}, &Bid::kind)->price;
  return price;
}

double price_of(const Request& request, const PackedHold& load) {
  double price = 0;
  for (const Bid& bid : request.bids) price += count_in(load.contents, bid.kind) * bid.price;
  return price;
}

discs::Nest nest_beside(const ShipmentModel& model, const Request& request, Layout base, double first_cover,
                        Random& random) {
  const TypeModel& type = model.types[request.type];
  std::vector<discs::Offer> offers;
  offers.reserve(request.bids.size());
  for (const auto& [kind, count, price] : request.bids) offers.push_back({kind, count, price});
  for (const Piece& piece : base)
    --std::ranges::lower_bound(offers, piece.kind, {}, &discs::Offer::kind)->count;
  const discs::Recipe recipe{
      .frame = type.instance.room.size(), .payload = request.payload, .first_cover = first_cover};
  return discs::build_nest(type.stacker, std::make_shared<Layout>(std::move(base)), std::move(offers), recipe,
                           random);
}

}  // namespace

bool may_gain_by_nesting(const ShipmentModel& model, const Request& request, const PackedHold& load) {
  const auto is_disc = [&](const Bid& bid) { return model.types[request.type].stacker.takes(bid.kind); };
  const auto is_left = [&](const Bid& bid) { return count_in(load.contents, bid.kind) < bid.count; };
  return std::ranges::any_of(request.bids, is_disc) && std::ranges::any_of(request.bids, is_left);
}

Request beside_the_discs(const ShipmentModel& model, const Request& request, Random& random) {
  const TypeModel& type = model.types[request.type];
  Request others{request.type, request.bids, nullptr, request.payload};
  std::erase_if(others.bids, [&](const Bid& bid) { return type.stacker.takes(bid.kind); });
  if (others.bids.empty()) return others;
  const discs::Nest alone = nest_beside(model, request, {}, 1, random);
  // Discs that would fill the hold may have to share it. The last row of those that do not reaches into gaps.
  const double share =
      alone.left_over.empty() ? std::min(random.uniform(0.9, 1.1), 1.0) : std::min(random.uniform(0, 2), 1.0);
  others.length = type.instance.room.size(0) - share * discs::length_of(type.instance, alone);
  return others;
}

PackedHold best_with_nests(const ShipmentModel& model, const Request& request, PackedHold load,
                           const PackedHold& others, Random& random) {
  const TypeModel& type = model.types[request.type];
  const auto consider = [&](Layout base, double first_cover) {
    Layout layout =
        discs::to_layout(type.stacker, nest_beside(model, request, std::move(base), first_cover, random));
    const double to_beat = price_of(request, load) * (1 + 1e-9);
    if (price_of(request, layout) <= to_beat) return;
    PackedHold nested = verified(model, request.type, std::move(layout));
    if (price_of(request, nested) > to_beat) load = std::move(nested);
  };
  consider(discs::without_towers(type.instance, layout_of(model, load)), random.uniform(0.6, 0.9));
  consider(layout_of(model, others), 1);
  return load;
}

}  // namespace trimpack::shipment
