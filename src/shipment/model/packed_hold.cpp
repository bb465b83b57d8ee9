#include "shipment/model/packed_hold.hpp"

#include "kernels/random.hpp"
#include "shipment/model/orders.hpp"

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

std::uint64_t PackedHold::signature() const {
  std::uint64_t hash = type;
  for (const auto& [kind, count] : contents) hash = kernels::hash_pair(kernels::hash_pair(hash, kind), count);
  return hash;
}

bool pays(const ShipmentModel& model, const PackedHold& load) {
  double worth = 0;
  for (const auto& [kind, count] : load.contents)
    worth += model.commodities[kind].bundle < 0 ? count * model.commodities[kind].worth : 0;
  for (const int bundle : bundles_in(model, load.contents))
    worth += total(model, model.bundles[bundle].pieces, &Commodity::worth);
  return worth > model.cost_of(load.type);
}

double pieces_in_a_load(const Shipment& shipment) {
  double pieces = 0;
  for (const PackedHold& load : shipment) pieces += pieces_in(load.contents);
  return pieces / static_cast<double>(std::max<std::size_t>(shipment.size(), 1));
}

Leftovers::Leftovers(const ShipmentModel& model, const Shipment& shipment) : model_(&model) {
  for (const Commodity& commodity : model.commodities) {
    places_.push_back(static_cast<int>(kinds_.size()));
    if (commodity.count > 0) kinds_.push_back(static_cast<int>(counts_.size()));
    counts_.push_back(commodity.count);
  }
  for (const TypeModel& type : model.types) holds_.push_back(type.count);
  for (const PackedHold& load : shipment) take(load);
}

std::vector<int> Leftovers::kinds_flying(int legs) const {
  std::vector<int> found;
  std::ranges::copy_if(kinds_, std::back_inserter(found),
                       [&](int kind) { return model_->commodities[kind].legs == legs; });
  return found;
}

bool Leftovers::has(const Contents& contents) const {
  return std::ranges::all_of(contents, [&](const Need& need) { return need.count <= counts_[need.kind]; });
}

double Leftovers::mass_used() const {
  double mass = 0;
  for (int type = 0; type < std::ssize(holds_); ++type)
    mass += (model_->types[type].count - holds_[type]) * model_->types[type].listed.tare;
  for (std::size_t kind = 0; kind < counts_.size(); ++kind)
    mass += (model_->commodities[kind].count - counts_[kind]) * model_->commodities[kind].mass;
  return mass;
}

double Leftovers::lost_value() const {
  double value = 0;
  for (const int kind : kinds_) value += counts_[kind] * model_->commodities[kind].value;
  return value;
}

double Leftovers::cost() const {
  double sum = 0;
  for (int type = 0; type < std::ssize(holds_); ++type)
    sum += (model_->types[type].count - holds_[type]) * model_->cost_of(type);
  for (const int kind : kinds_) sum += counts_[kind] * model_->commodities[kind].penalty.value_or(0);
  return sum;
}

Rank Leftovers::rank(int splits, double flight_cost, double unevenness) const {
  const double lost = lost_value();
  // Splits decide only among equal costs, and the masses among equal splits. Those need all the digits that
  // the splits can spare, if they are an aim.
  const int most_splits = model_->problem.even_mass ? model_->grouped_pieces : model_->pieces;
  const double steps = std::round((cost() + flight_cost) / model_->resolution) +
                       0.5 * (splits + 0.9 * unevenness) / (most_splits + 1);
  return {lost == 0
              ? 2
              : std::min(1.0, std::round((1 - lost / model_->value) / Rank::resolution) * Rank::resolution),
          steps * model_->resolution};
}

void Leftovers::add(const PackedHold& load, int times) {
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
