// Volume and mass alone miss that two pieces of over half a hold's width never go side by side. Dual feasible
// functions (Fekete and Schepers) round such edges up and small ones down, in such a way that whatever fits a
// hold still has no more than its volume.
#include "shipment/bounds.hpp"

#include "mip/program.hpp"
#include "model/units.hpp"

namespace trimpack::shipment {
namespace {

using mip::Program;

constexpr int steppings = 5;
constexpr std::array thresholds{0.5, 0.45, 0.4, 0.35, 0.3, 0.25, 0.2, 0.15, 0.1};
constexpr int all_functions = 1 + steppings + thresholds.size();

/// Function number `n` of a share of the hold's edge or payload. The first changes nothing.
double rounded_share(int n, double share) {
  constexpr double slack = 1e-7;
  if (n == 0) return share;
  if (n <= steppings) {
    const double steps = (n + 1) * share;
    return std::abs(steps - std::round(steps)) < slack ? share : std::floor(steps) / n;
  }
  const double threshold = thresholds.at(n - 1 - steppings);
  return share > 1 - threshold + 2 * slack ? 1 : share < threshold - slack ? 0 : share;
}

/// Of each pose of each kind in each type: its edges and its mass by every function.
class Shares {
 public:
  explicit Shares(const Fleet& fleet) : fleet_(fleet) {
    std::size_t poses = 0;
    for (const Type& type : fleet.types) poses += type.catalog.tables->shapes.size();
    // Their triples must not take long.
    constexpr double most_products = 5e6;
    functions_ = std::clamp(static_cast<int>(std::cbrt(most_products / static_cast<double>(poses + 1))), 1,
                            all_functions);
    for (int number = 0; number < std::ssize(fleet.types); ++number) {
      const Type& type = fleet.types[number];
      for (const kernels::Shape& shape : type.catalog.tables->shapes) {
        if (type.takes(shape.kind)) add(type.instance, shape, fleet.cost_of(number));
      }
    }
  }

  [[nodiscard]] int functions() const { return functions_; }

  /// The least part of a hold's cost that each kind takes, with one function for each edge; or with only one,
  /// for the mass.
  void fares(std::span<const int> chosen, std::vector<double>& by_kind) const {
    by_kind.assign(fleet_.lots.size(), infinity);
    const double* values = values_.data();
    for (const auto& [kind, cost] : poses_) {
      const auto of = [&](int column, int function) { return values[column * functions_ + function]; };
      by_kind[kind] =
          std::min(by_kind[kind],
                   cost * (chosen.size() == 1 ? of(3, chosen[0])
                                              : of(0, chosen[0]) * of(1, chosen[1]) * of(2, chosen[2])));
      values += 4 * functions_;
    }
  }

 private:
  void add(const Instance& instance, const kernels::Shape& shape, double cost) {
    const Kind& kind = instance.kinds[shape.kind];
    poses_.emplace_back(shape.kind, cost);
    for (int k = 0; k < 4; ++k) {
      const double gap = k < 2 ? instance.gap : 0;
      const double share = k < 3 ? (kind.poses[shape.pose].size[k] + gap) / (instance.room.size(k) + gap)
                           : kind.mass > 0 ? kind.mass / instance.payload
                                           : 0;
      for (int n = 0; n < functions_; ++n) values_.push_back(rounded_share(n, std::min(share, 1.0)));
    }
  }

  const Fleet& fleet_;
  int functions_ = 1;
  std::vector<std::pair<int, double>> poses_;  ///< Their kinds, and the costs of their types.
  std::vector<double> values_;
};

double cost_at(const Fleet& fleet, const std::vector<double>& fares) {
  double sum = 0;
  for (std::size_t kind = 0; kind < fares.size(); ++kind) {
    const Lot& lot = fleet.lots[kind];
    if (lot.count > 0) sum += lot.count * std::min(fares[kind], lot.penalty.value_or(infinity));
  }
  return sum;
}

int least_splits(const Fleet& fleet) {
  std::vector<std::array<double, 2>> holds(fleet.groups);
  double volume = 0;
  double payload = 0;
  for (const Type& type : fleet.types)
    std::tie(volume, payload) =
        std::pair(std::max(volume, type.volume()), std::max(payload, type.instance.payload));
  for (std::size_t item = 0; item < fleet.problem.items.size(); ++item) {
    const Lot& lot = fleet.lots[fleet.kind_of_item[item]];
    if (fleet.group_of_item[item] < 0 || lot.count == 0) continue;
    holds[fleet.group_of_item[item]][0] += fleet.problem.items[item].count * lot.volume / volume;
    holds[fleet.group_of_item[item]][1] +=
        lot.mass > 0 ? fleet.problem.items[item].count * lot.mass / payload : 0;
  }
  int splits = 0;
  for (const auto& own : holds)
    splits += std::max(static_cast<int>(std::ceil(std::ranges::max(own) - 1e-7)) - 1, 0);
  return splits;
}

}  // namespace

Bounds::Bounds(const Fleet& fleet) : fleet_(fleet), splits_(least_splits(fleet)) {
  const Shares shares(fleet);
  double best = -1;
  std::vector<double> fares;
  const auto consider = [&](std::span<const int> functions) {
    shares.fares(functions, fares);
    if (const double sum = cost_at(fleet, fares); sum > best)
      std::tie(best, least_fares_) = std::tie(sum, fares);
  };
  const int count = shares.functions();
  for (int n = 0; n < count; ++n) consider(std::array{n});
  for (int n = 0; n < count * count * count; ++n)
    consider(std::array{n % count, n / count % count, n / count / count});
}

double Bounds::cost(const Rest& rest) const {
  if (rest.lost_value() > 0) return std::min(cost_of_parts(rest), rest.cost());
  std::call_once(is_solved_, [&] { usual_cost_ = cost_of_parts(rest); });
  return std::min(usual_cost_, rest.cost());
}

double Bounds::cost_of_parts(const Rest& rest) const {
  // The stops of a flight share its payload, but no ULD.
  const int stops = fleet_.airframe && fleet_.airframe->legs() > 1 ? fleet_.airframe->legs() : 0;
  double by_stop = 0;
  for (int legs = 1; legs <= stops; ++legs) by_stop += cost_of_part(rest, legs);
  return tidy(std::max(by_stop, cost_of_part(rest, 0)));
}

double Bounds::cost_of_part(const Rest& rest, int legs) const {
  // Whole holds must have the volume, the payload and the fares of the pieces, but for those whose penalty is
  // paid. Each row is in its largest hold. On a flight, a fourth says that the payload takes them with their
  // tare.
  constexpr int most_nodes = 200;
  constexpr double slack = 1e-7;
  const auto capacity_of = [&](const Type& type) {
    return Vec3{type.volume(), type.payload, type.listed.cost};
  };
  Vec3 unit{1e-300, 1e-300, 1e-300};
  for (const Type& type : fleet_.types) {
    for (int row = 0; row < 3; ++row) unit[row] = std::max(unit[row], capacity_of(type)[row]);
  }
  const double mass_unit = fleet_.airframe ? fleet_.airframe->aircraft->envelope.back().mass : infinity;
  const auto terms_of = [&](const Vec3& figures, double mass_saved) {
    std::vector<Program::Term> terms(4, {3, mass_saved / mass_unit});
    for (int row = 0; row < 3; ++row) terms[row] = {row, unit[row] < infinity ? figures[row] / unit[row] : 0};
    return terms;
  };
  std::vector rows(4, Interval{.low = 0});
  if (fleet_.airframe) rows[3].low = -fleet_.airframe->payload() / mass_unit;
  std::vector<Program::Column> columns;
  columns.reserve(fleet_.types.size());
  for (const Type& type : fleet_.types)
    columns.push_back(
        {type.listed.cost, 1.0 * type.count, true, terms_of(capacity_of(type), -type.listed.tare)});
  for (int kind = 0; kind < std::ssize(fleet_.lots); ++kind) {
    const Lot& lot = fleet_.lots[kind];
    const int count = lot.count - (lot.penalty ? 0 : rest.count(kind));
    if (count == 0 || (legs > 0 && lot.legs != legs)) continue;
    const std::vector<Program::Term> terms = terms_of({lot.volume, lot.mass, least_fares_[kind]}, lot.mass);
    for (const auto& [row, factor] : terms) rows[row].low += count * factor * (1 - slack);
    if (lot.penalty)
      columns.push_back(
          {*lot.penalty, 1.0 * count, count < most_nodes && fleet_.lots.size() < most_nodes, terms});
  }
  Program program(rows);
  for (Program::Column& column : columns) program.add(std::move(column));
  return std::max(program.solve(infinity, most_nodes, Stop()).bound, 0.0);
}

}  // namespace trimpack::shipment
