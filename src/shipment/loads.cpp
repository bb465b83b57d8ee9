#include "shipment/loads.hpp"

#include "kernels/random.hpp"

namespace trimpack::shipment {

int count_in(const Contents& contents, int kind) {
  const auto found = std::ranges::lower_bound(contents, kind, {}, &Need::kind);
  return found != contents.end() && found->kind == kind ? found->count : 0;
}

int pieces_in(const Contents& contents) {
  int pieces = 0;
  for (const Need& need : contents) pieces += need.count;
  return pieces;
}

std::uint64_t Load::signature() const {
  std::uint64_t hash = type;
  for (const auto& [kind, count] : contents) hash = kernels::hash_pair(kernels::hash_pair(hash, kind), count);
  return hash;
}

bool pays(const Fleet& fleet, const Load& load) {
  return total(fleet, load.contents, &Lot::worth) > fleet.cost_of(load.type);
}

double pieces_in_a_load(const Shipment& shipment) {
  double pieces = 0;
  for (const Load& load : shipment) pieces += pieces_in(load.contents);
  return pieces / static_cast<double>(std::max<std::size_t>(shipment.size(), 1));
}

Rest::Rest(const Fleet& fleet, const Shipment& shipment) : fleet_(&fleet) {
  for (const Lot& lot : fleet.lots) {
    places_.push_back(static_cast<int>(kinds_.size()));
    if (lot.count > 0) kinds_.push_back(static_cast<int>(counts_.size()));
    counts_.push_back(lot.count);
  }
  for (const Type& type : fleet.types) holds_.push_back(type.count);
  for (const Load& load : shipment) take(load);
}

std::vector<int> Rest::kinds_flying(int legs) const {
  std::vector<int> found;
  std::ranges::copy_if(kinds_, std::back_inserter(found),
                       [&](int kind) { return fleet_->lots[kind].legs == legs; });
  return found;
}

bool Rest::has(const Contents& contents) const {
  return std::ranges::all_of(contents, [&](const Need& need) { return need.count <= counts_[need.kind]; });
}

double Rest::mass_used() const {
  double mass = 0;
  for (int type = 0; type < std::ssize(holds_); ++type)
    mass += (fleet_->types[type].count - holds_[type]) * fleet_->types[type].listed.tare;
  for (std::size_t kind = 0; kind < counts_.size(); ++kind)
    mass += (fleet_->lots[kind].count - counts_[kind]) * fleet_->lots[kind].mass;
  return mass;
}

double Rest::lost_value() const {
  double value = 0;
  for (const int kind : kinds_) value += counts_[kind] * fleet_->lots[kind].value;
  return value;
}

double Rest::cost() const {
  double sum = 0;
  for (int type = 0; type < std::ssize(holds_); ++type)
    sum += (fleet_->types[type].count - holds_[type]) * fleet_->cost_of(type);
  for (const int kind : kinds_) sum += counts_[kind] * fleet_->lots[kind].penalty.value_or(0);
  return sum;
}

Rank Rest::rank(int splits, double flight_cost) const {
  const double lost = lost_value();
  // Splits decide only among equal costs.
  const double steps =
      std::round((cost() + flight_cost) / fleet_->resolution) + 0.5 * splits / (fleet_->pieces + 1);
  return {lost == 0
              ? 2
              : std::min(1.0, std::round((1 - lost / fleet_->value) / Rank::resolution) * Rank::resolution),
          steps * fleet_->resolution};
}

void Rest::add(const Load& load, int times) {
  holds_[load.type] += times;
  used_ -= times;
  for (const auto& [kind, count] : load.contents) {
    if (counts_[kind] == 0) {
      places_[kind] = static_cast<int>(kinds_.size());
      kinds_.push_back(kind);
    }
    counts_[kind] += times * count;
    if (counts_[kind] > 0) continue;
    kinds_[places_[kind]] = kinds_.back();
    places_[kinds_.back()] = places_[kind];
    kinds_.pop_back();
  }
}

}  // namespace trimpack::shipment
