#include "shipment/cover.hpp"

#include "shipment/deck.hpp"

namespace trimpack::shipment {

Cover::Cover(const Fleet& fleet, const Rest& rest)
    : fleet_(fleet),
      kinds_(rest.kinds()),
      rows_(fleet.lots.size(), -1),
      capacity_(fleet.airframe ? flight::Capacity(*fleet.airframe) : flight::Capacity()),
      mass_unit_(fleet.airframe ? fleet.airframe->aircraft->envelope.back().mass / 100 : 1),
      program_(limits_for(rest)) {
  for (int type = 0; type < std::ssize(fleet.types); ++type) unit_ = std::max(unit_, fleet.toll_of(type));
  for (int row = 0; const int kind : kinds_) {
    rows_[kind] = row++;
    program_.add({.cost = std::min(fleet.lots[kind].worth / unit_, 1 / slack), .terms = {{rows_[kind], 1}}});
  }
  add_positions();
}

void Cover::add_positions() {
  const int first_conflict = positions_row(static_cast<int>(fleet_.types.size()));
  for (const auto& [type, conflicts] : capacity_.uses) {
    Program::Column column{.most = 1, .is_whole = true, .terms = {{positions_row(type), -1}}};
    for (const int conflict : conflicts) column.terms.push_back({first_conflict + conflict, 1});
    program_.add(std::move(column));
  }
}

std::vector<Interval> Cover::limits_for(const Rest& rest) const {
  std::vector<Interval> limits;
  limits.reserve(kinds_.size() + fleet_.types.size());
  for (const int kind : kinds_)
    limits.push_back({.low = rest.count(kind) > 0 ? rest.count(kind) : -infinity});
  for (int type = 0; type < std::ssize(fleet_.types); ++type)
    limits.push_back({.high = 1.0 * rest.holds(type)});
  if (!fleet_.airframe) return limits;
  limits.push_back({.high = std::max(fleet_.airframe->payload() - rest.mass_used(), 0.0) / mass_unit_});
  for (int type = 0; type < std::ssize(fleet_.types); ++type)
    limits.push_back({.high = 1.0 * capacity_.own[type] - (fleet_.types[type].count - rest.holds(type))});
  limits.insert(limits.end(), capacity_.conflicts, {.high = 1});
  return limits;
}

void Cover::add(SharedLoad load) {
  Program::Column column{
      .cost = fleet_.cost_of(load->type) / unit_, .is_whole = true, .terms = {{row_of(load->type), 1}}};
  for (const auto& [kind, count] : load->contents) {
    if (rows_[kind] >= 0) column.terms.push_back({rows_[kind], 1.0 * count});
  }
  if (fleet_.airframe)
    column.terms.insert(column.terms.end(), {{payload_row(), uld_of(fleet_, *load).mass / mass_unit_},
                                             {positions_row(load->type), 1}});
  program_.add(std::move(column));
  loads_.push_back(std::move(load));
}

void Cover::cover_only(const Rest& rest) {
  for (int row = 0; const Interval& limits : limits_for(rest)) program_.set_row(row++, limits);
}

double Cover::reduced_cost(const Load& load) const {
  const std::span<const double> duals = program_.duals();
  double prices = duals[row_of(load.type)];
  if (fleet_.airframe) prices += duals[positions_row(load.type)] + mass_dual() * uld_of(fleet_, load).mass;
  for (const auto& [kind, count] : load.contents) prices += rows_[kind] < 0 ? 0 : count * duals[rows_[kind]];
  return fleet_.cost_of(load.type) - unit_ * prices;
}

std::vector<Cover::Use> Cover::whole_uses(double cutoff, int most_nodes, const Stop& stop) {
  return uses_in(program_.solve(cutoff / unit_ - slack, most_nodes, stop).values);
}

std::vector<Cover::Use> Cover::uses_in(std::span<const double> values) const {
  std::vector<Use> uses;
  const std::size_t first = kinds_.size() + capacity_.uses.size();
  for (std::size_t column = first; column < values.size(); ++column) {
    if (values[column] > 10 * slack) uses.push_back({loads_[column - first], values[column]});
  }
  return uses;
}

}  // namespace trimpack::shipment
