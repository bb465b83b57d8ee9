#include "proof/shipment_bounds.hpp"

#include "mip/linear_program.hpp"
#include "model/units.hpp"
#include "proof/reach.hpp"
#include "proof/scales.hpp"

namespace trimpack::shipment {
namespace {

using mip::LinearProgram;

/// The edges and the mass of each pose of each kind in each type, on every conservative scale.
class Shares {
 public:
  explicit Shares(const ShipmentModel& model) : model_(model) {
    std::size_t poses = 0;
    for (const TypeModel& type : model.types) poses += type.catalog.tables->shapes.size();
    // Trying all triples of scales on all poses must not take long.
    constexpr double most_products = 5e6;
    scales_ = std::clamp(static_cast<int>(std::cbrt(most_products / static_cast<double>(poses + 1))), 1,
                         proof::scales);
    for (int number = 0; number < std::ssize(model.types); ++number) {
      const TypeModel& type = model.types[number];
      std::vector<int> counts(model.commodities.size());
      for (int kind = 0; kind < std::ssize(counts); ++kind)
        counts[kind] = type.takes(kind) ? model.commodities[kind].count : 0;
      const Vec3 room = proof::reachable_room(type.instance, counts);
      for (const kernels::Shape& shape : type.catalog.tables->shapes) {
        if (type.takes(shape.kind)) add(type.instance, room, shape, model.cost_of(number));
      }
    }
  }

  [[nodiscard]] int scales() const { return scales_; }

  /// The least part of a hold's cost that each kind takes, with one scale for each edge; or with only one,
  /// for the mass.
  void cost_shares(std::span<const int> chosen, std::vector<double>& by_kind) const {
    by_kind.assign(model_.commodities.size(), infinity);
    const double* values = values_.data();
    for (const auto& [kind, cost] : poses_) {
      const auto of = [&](int column, int scale) { return values[column * scales_ + scale]; };
      by_kind[kind] =
          std::min(by_kind[kind],
                   cost * (chosen.size() == 1 ? of(3, chosen[0])
                                              : of(0, chosen[0]) * of(1, chosen[1]) * of(2, chosen[2])));
      values += 4 * scales_;
    }
  }

 private:
  void add(const Instance& instance, const Vec3& room, const kernels::Shape& shape, double cost) {
    const Kind& kind = instance.kinds[shape.kind];
    poses_.emplace_back(shape.kind, cost);
    const Vec3 size = proof::core_of(instance, kind.poses[shape.pose]);
    for (int k = 0; k < 4; ++k) {
      const double share = k < 3 ? size[k] / room[k] : kind.mass > 0 ? kind.mass / instance.payload : 0;
      for (int n = 0; n < scales_; ++n) values_.push_back(proof::scaled_share(n, std::min(share, 1.0)));
    }
  }

  const ShipmentModel& model_;
  int scales_ = 1;
  std::vector<std::pair<int, double>> poses_;  ///< Each pose's kind, and the cost of its type of hold.
  std::vector<double> values_;
};

double cost_at(const ShipmentModel& model, const std::vector<double>& cost_shares) {
  double sum = 0;
  for (std::size_t kind = 0; kind < cost_shares.size(); ++kind) {
    const Commodity& commodity = model.commodities[kind];
    if (commodity.count > 0)
      sum += commodity.count * std::min(cost_shares[kind], commodity.penalty.value_or(infinity));
  }
  return sum;
}

int least_splits(const ShipmentModel& model) {
  std::vector<std::array<double, 2>> holds(model.groups);
  double volume = 0;
  double payload = 0;
  for (const TypeModel& type : model.types)
    std::tie(volume, payload) =
        std::pair(std::max(volume, type.volume()), std::max(payload, type.instance.payload));
  for (std::size_t item = 0; item < model.problem.items.size(); ++item) {
    const Commodity& commodity = model.commodities[model.kind_of_item[item]];
    if (model.group_of_item[item] < 0 || commodity.count == 0) continue;
    holds[model.group_of_item[item]][0] += model.problem.items[item].count * commodity.volume / volume;
    holds[model.group_of_item[item]][1] +=
        commodity.mass > 0 ? model.problem.items[item].count * commodity.mass / payload : 0;
  }
  int splits = 0;
  for (const auto& own : holds)
    splits += std::max(static_cast<int>(std::ceil(std::ranges::max(own) - 1e-7)) - 1, 0);
  return splits;
}

/// Returns what the holds cost at least that any one kind needs, given the types that it may go in and its
/// limit for each.
double cost_of_the_dearest_kind(const ShipmentModel& model, const Leftovers& leftovers) {
  double dearest = 0;
  for (int kind = 0; kind < std::ssize(model.commodities); ++kind) {
    const int count = model.commodities[kind].count - leftovers.count(kind);
    if (count == 0 || model.commodities[kind].penalty) continue;
    double cheapest = infinity;
    for (const TypeModel& type : model.types) {
      if (type.takes(kind))
        cheapest = std::min(cheapest, type.listed.cost * std::ceil(1.0 * count / type.most[kind]));
    }
    dearest = std::max(dearest, cheapest);
  }
  return dearest;
}

}  // namespace

Bounds::Bounds(const ShipmentModel& model) : model_(model), splits_(least_splits(model)) {
  const Shares shares(model);
  double best = -1;
  std::vector<double> cost_shares;
  const auto consider = [&](std::span<const int> scales) {
    shares.cost_shares(scales, cost_shares);
    if (const double sum = cost_at(model, cost_shares); sum > best)
      std::tie(best, least_cost_shares_) = std::tie(sum, cost_shares);
  };
  const int count = shares.scales();
  for (int n = 0; n < count; ++n) consider(std::array{n});
  for (int n = 0; n < count * count * count; ++n)
    consider(std::array{n % count, n / count % count, n / count / count});
}

double Bounds::cost(const Leftovers& leftovers) const {
  if (leftovers.lost_value() > 0) return std::min(cost_of_parts(leftovers), leftovers.cost());
  std::call_once(is_solved_, [&] { usual_cost_ = cost_of_parts(leftovers); });
  return std::min(usual_cost_, leftovers.cost());
}

double Bounds::cost_of_parts(const Leftovers& leftovers) const {
  // The stops of a flight share its payload, but no ULD.
  const int stops = model_.airframe && model_.airframe->legs() > 1 ? model_.airframe->legs() : 0;
  double by_stop = 0;
  for (int legs = 1; legs <= stops; ++legs) by_stop += cost_of_part(leftovers, legs);
  return tidy(std::max({by_stop, cost_of_part(leftovers, 0), cost_of_the_dearest_kind(model_, leftovers)}));
}

double Bounds::cost_of_part(const Leftovers& leftovers, int legs) const {
  // Whole holds must have the volume, the payload and the cost shares of the pieces, but for those whose
  // penalty is paid. Each row is in its largest hold. On a flight, a fourth says that the payload takes them
  // with their tare.
  constexpr int most_nodes = 200;
  constexpr double slack = 1e-7;
  const auto capacity_of = [&](const TypeModel& type) {
    return Vec3{type.volume(), type.payload, type.listed.cost};
  };
  Vec3 unit{1e-300, 1e-300, 1e-300};
  for (const TypeModel& type : model_.types) {
    for (int row = 0; row < 3; ++row) unit[row] = std::max(unit[row], capacity_of(type)[row]);
  }
  const double mass_unit = model_.airframe ? model_.airframe->aircraft->envelope.back().mass : infinity;
  const auto terms_of = [&](const Vec3& figures, double mass_saved) {
    std::vector<LinearProgram::Term> terms(4, {3, mass_saved / mass_unit});
    for (int row = 0; row < 3; ++row) terms[row] = {row, unit[row] < infinity ? figures[row] / unit[row] : 0};
    return terms;
  };
  std::vector rows(4, Interval{.low = 0});
  if (model_.airframe) rows[3].low = -model_.airframe->payload() / mass_unit;
  std::vector<LinearProgram::Column> columns;
  columns.reserve(model_.types.size());
  for (const TypeModel& type : model_.types)
    columns.push_back(
        {type.listed.cost, 1.0 * type.count, true, terms_of(capacity_of(type), -type.listed.tare)});
  for (int kind = 0; kind < std::ssize(model_.commodities); ++kind) {
    const Commodity& commodity = model_.commodities[kind];
    const int count = commodity.count - (commodity.penalty ? 0 : leftovers.count(kind));
    if (count == 0 || (legs > 0 && commodity.legs != legs)) continue;
    const std::vector<LinearProgram::Term> terms =
        terms_of({commodity.volume, commodity.mass, least_cost_shares_[kind]}, commodity.mass);
    for (const auto& [row, factor] : terms) rows[row].low += count * factor * (1 - slack);
    if (commodity.penalty)
      columns.push_back({*commodity.penalty, 1.0 * count,
                         count < most_nodes && model_.commodities.size() < most_nodes, terms});
  }
  LinearProgram program(rows);
  for (LinearProgram::Column& column : columns) program.add(std::move(column));
  return std::max(program.solve(infinity, most_nodes, Stop()).bound, 0.0);
}

}  // namespace trimpack::shipment
