#include "shipment/stages/master_problem.hpp"

#include "shipment/flight/deck.hpp"

namespace trimpack::shipment {

MasterProblem::MasterProblem(const ShipmentModel& model, const Leftovers& leftovers)
    : model_(model),
      kinds_(leftovers.kinds()),
      rows_(model.commodities.size(), -1),
      positions_(model.airframe ? flight::PositionSupply(*model.airframe) : flight::PositionSupply()),
      mass_unit_(model.airframe ? model.airframe->aircraft->envelope.back().mass / 100 : 1),
      program_(limits_for(leftovers)) {
  for (int type = 0; type < std::ssize(model.types); ++type)
    unit_ = std::max(unit_, model.positive_cost_of(type));
  for (int row = 0; const int kind : kinds_) {
    rows_[kind] = row++;
    program_.add(
        {.cost = std::min(model.commodities[kind].worth / unit_, 1 / slack), .terms = {{rows_[kind], 1}}});
  }
  add_positions();
}

void MasterProblem::add_positions() {
  const int first_conflict = positions_row(static_cast<int>(model_.types.size()));
  for (const auto& [type, conflicts] : positions_.uses) {
    LinearProgram::Column column{.most = 1, .is_whole = true, .terms = {{positions_row(type), -1}}};
    for (const int conflict : conflicts) column.terms.push_back({first_conflict + conflict, 1});
    program_.add(std::move(column));
  }
}

std::vector<Interval> MasterProblem::limits_for(const Leftovers& leftovers) const {
  std::vector<Interval> limits;
  limits.reserve(kinds_.size() + model_.types.size());
  for (const int kind : kinds_)
    limits.push_back({.low = leftovers.count(kind) > 0 ? leftovers.count(kind) : -infinity});
  for (int type = 0; type < std::ssize(model_.types); ++type)
    limits.push_back({.high = 1.0 * leftovers.holds(type)});
  if (!model_.airframe) return limits;
  limits.push_back({.high = std::max(model_.airframe->payload() - leftovers.mass_used(), 0.0) / mass_unit_});
  for (int type = 0; type < std::ssize(model_.types); ++type)
    limits.push_back(
        {.high = 1.0 * positions_.own[type] - (model_.types[type].count - leftovers.holds(type))});
  limits.insert(limits.end(), positions_.conflicts, {.high = 1});
  return limits;
}

void MasterProblem::add(SharedLoad load) {
  LinearProgram::Column column{
      .cost = model_.cost_of(load->type) / unit_, .is_whole = true, .terms = {{row_of(load->type), 1}}};
  for (const auto& [kind, count] : load->contents) {
    if (rows_[kind] >= 0) column.terms.push_back({rows_[kind], 1.0 * count});
  }
  if (model_.airframe)
    column.terms.insert(column.terms.end(), {{payload_row(), uld_of(model_, *load).mass / mass_unit_},
                                             {positions_row(load->type), 1}});
  program_.add(std::move(column));
  loads_.push_back(std::move(load));
}

void MasterProblem::restrict_to(const Leftovers& leftovers) {
  for (int row = 0; const Interval& limits : limits_for(leftovers)) program_.set_row(row++, limits);
}

double MasterProblem::reduced_cost(const PackedHold& load) const {
  double prices = program_.dual(row_of(load.type));
  if (model_.airframe)
    prices += program_.dual(positions_row(load.type)) + mass_dual() * uld_of(model_, load).mass;
  for (const auto& [kind, count] : load.contents)
    prices += rows_[kind] < 0 ? 0 : count * program_.dual(rows_[kind]);
  return model_.cost_of(load.type) - unit_ * prices;
}

std::vector<MasterProblem::Use> MasterProblem::whole_uses(double cutoff, int most_nodes, const Stop& stop) {
  return uses_in(program_.solve(cutoff / unit_ - slack, most_nodes, stop).values);
}

std::vector<MasterProblem::Use> MasterProblem::uses_in(std::span<const double> values) const {
  std::vector<Use> uses;
  const std::size_t first = kinds_.size() + positions_.uses.size();
  for (std::size_t column = first; column < values.size(); ++column) {
    if (values[column] > 10 * slack) uses.push_back({loads_[column - first], values[column]});
  }
  return uses;
}

}  // namespace trimpack::shipment
