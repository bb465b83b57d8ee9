#include "shipment/flight/deck.hpp"

#include "shipment/flight/anneal.hpp"

namespace trimpack::shipment {

flight::Uld uld_of(const ShipmentModel& model, const PackedHold& load) {
  return {load.type, std::max(legs_of(model, load), 1),
          model.types[load.type].listed.tare + mass_of(model, load)};
}

Deck::Deck(const ShipmentModel& model, const Shipment& shipment, kernels::Random& random) : model_(&model) {
  if (!model.deck) return;
  random_ = {random.bits(), 0};
  stowage_.emplace(*model.deck);
  for (const PackedHold& load : shipment) stowage_->add(uld_of(model, load), load.route);
  if (stowage_->size() > 0) make_room(0, 0, 0);
}

int Deck::find(const PackedHold& load, int first) const {
  const double mass = stowage_->airframe().rounded(uld_of(*model_, load).mass);
  for (int number = first; number < stowage_->size(); ++number) {
    if (stowage_->uld(number).type == load.type && stowage_->uld(number).mass == mass) return number;
  }
  return -1;
}

double Deck::make_room(int number, double wanted, double excess) {
  flight::make_headroom(model_->tuning.anneal, *stowage_, number, wanted,
                        model_->tuning.stowage.steps_to_make_room * stowage_->airframe().positions(),
                        random_);
  return stowage_->excess() > excess ? -infinity : std::max(stowage_->headroom(number), 0.0);
}

double Deck::payload_for(int type, double wanted) {
  if (!stowage_) return infinity;
  const flight::Stowage before = *stowage_;
  if (!stowage_->add(uld_of(*model_, {type}))) return -infinity;
  const double room =
      make_room(before.size(), std::min(wanted, model_->types[type].payload), before.excess());
  stowage_->remove(before.size());
  if (room < 0) stowage_ = before;
  return room;
}

double Deck::payload_for(const PackedHold& aboard, double wanted) {
  if (!stowage_) return infinity;
  const int number = find(aboard);
  const double mass = mass_of(*model_, aboard);
  return mass + (number < 0 ? 0
                            : make_room(number, std::min(wanted, model_->types[aboard.type].payload) - mass,
                                        infinity));
}

bool Deck::board(const PackedHold& load) {
  if (!stowage_) return true;
  const flight::Stowage before = *stowage_;
  if (stowage_->add(uld_of(*model_, load), load.route) && make_room(before.size(), 0, before.excess()) >= 0)
    return true;
  stowage_ = before;
  return false;
}

bool Deck::replace(const PackedHold& aboard, const PackedHold& load) {
  if (!stowage_) return true;
  const flight::Stowage before = *stowage_;
  const int number = find(aboard);
  if (number >= 0 && load.type == aboard.type) {
    stowage_->set_mass(number, uld_of(*model_, load).mass);
    if (make_room(number, 0, before.excess()) >= 0) return true;
  } else {
    unload(aboard);
    if (board(load)) return true;
  }
  stowage_ = before;
  return false;
}

void Deck::unload(const PackedHold& aboard) {
  if (const int number = stowage_ ? find(aboard) : -1; number >= 0) stowage_->remove(number);
}

void Deck::mark(Shipment& shipment) const {
  if (!stowage_) return;
  std::vector<bool> is_taken(stowage_->size());
  for (PackedHold& load : shipment) {
    int number = find(load);
    while (number >= 0 && is_taken[number]) number = find(load, number + 1);
    load.route = number < 0 ? flight::Route() : stowage_->route(number);
    if (number >= 0) is_taken[number] = true;
  }
}

}  // namespace trimpack::shipment
