#include "shipment/flight/loading.hpp"

#include "shipment/flight/deck.hpp"
#include "shipment/flight/routes.hpp"

namespace trimpack::shipment {

Loading::Loading(const ShipmentModel& model, Shipment loads)
    : model_(&model),
      loads_(std::move(loads)),
      stowage_(stowage_of(model, loads_)),
      leftovers_(model, loads_) {}

double Loading::payload_of(int number) const {
  return std::max(mass_of(*model_, loads_[number]) + stowage_.headroom(number), 0.0);
}

Shipment Loading::shipment() const {
  Shipment shipment = loads_;
  take_routes(stowage_, shipment);
  return shipment;
}

PackedHold Loading::exchange(int number, PackedHold load) {
  leftovers_.put_back(loads_[number]);
  leftovers_.take(load);
  stowage_.set_mass(number, uld_of(*model_, load).mass);
  load.items = loads_[number].items;
  return std::exchange(loads_[number], std::move(load));
}

bool Loading::add(int type, int legs, kernels::Random& random) {
  std::vector<int> free;
  std::ranges::copy_if(model_->airframe->stations_for[type], std::back_inserter(free),
                       [&](int position) { return stowage_.is_free(position, legs); });
  if (free.empty() || !leftovers_.has_hold(type)) return false;
  stowage_.add({type, legs, model_->types[type].listed.tare},
               flight::Route(legs, free[random.below(free.size())]));
  leftovers_.take(loads_.emplace_back(PackedHold{type}));
  return true;
}

void Loading::remove(int number) {
  leftovers_.put_back(loads_[number]);
  stowage_.remove(number);
  std::swap(loads_[number], loads_.back());
  loads_.pop_back();
}

}  // namespace trimpack::shipment
