#include "model/units.hpp"
#include "verify/rules.hpp"

namespace trimpack::verifier {
namespace {

/// Sums along the hold round more than a plain total does.
constexpr double spread_slack = 1e-7;

void check_running_load(const Cargo& cargo, double limit, Verdict& verdict) {
  const double metre = si_factor(cargo.problem.units.length);
  std::vector<std::pair<double, double>> changes;
  for (const Loaded& piece : cargo.pieces) {
    const double load = piece.mass / (piece.box.size(0) * metre);
    changes.emplace_back(piece.box.low[0] + cargo.tolerance, load);
    changes.emplace_back(piece.box.high[0] - cargo.tolerance, -load);
  }
  std::ranges::sort(changes);
  double load = 0;
  double peak = 0;
  double station = 0;
  for (const auto& [x, change] : changes) {
    load += change;
    if (load > peak) std::tie(peak, station) = std::pair(load, x - cargo.tolerance);
  }
  Gauge(verdict, "running load", cargo.mass_unit + "/m")
      .at_most(fmt::format("x = {:g}", station), peak, limit, spread_slack * limit);
}

void check_zone(const Cargo& cargo, const Zone& zone, Verdict& verdict) {
  double mass = 0;
  for (const Loaded& piece : cargo.pieces) {
    const double inside = std::min(piece.box.high[0], zone.to) - std::max(piece.box.low[0], zone.from);
    if (inside > cargo.tolerance) mass += piece.mass * inside / piece.box.size(0);
  }
  Gauge(verdict, "zone mass", cargo.mass_unit)
      .at_most(fmt::format("x = {:g} to {:g}", zone.from, zone.to), mass, zone.max_mass,
               spread_slack * zone.max_mass);
}

}  // namespace

void check_mass(const Cargo& cargo, Verdict& verdict) {
  const Hold& hold = cargo.problem.hold;
  if (hold.max_mass) {
    Gauge(verdict, "payload", cargo.mass_unit)
        .at_most("the load", cargo.mass, *hold.max_mass, mass_slack * *hold.max_mass);
  }
  if (hold.max_running_load) check_running_load(cargo, *hold.max_running_load, verdict);
  for (const Zone& zone : hold.zones) check_zone(cargo, zone, verdict);
}

}  // namespace trimpack::verifier
