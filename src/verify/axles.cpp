#include "verify/axles.hpp"

#include <map>

#include "verify/rules.hpp"

namespace trimpack::verifier {
namespace {

/// The lever rule: returns the part of a mass at x that the rear of two supports bears.
double on_rear(double mass, double x, double front, double rear) {
  return mass * (x - front) / (rear - front);
}

void add_mass(const Hold& hold, double mass, double x, Weighing& weighing) {
  const std::vector<Axle>& axles = hold.axles;
  const double last = on_rear(mass, x, hold.kingpin.value_or(axles[0].at), axles.back().at);
  const double second = hold.kingpin ? on_rear(mass - last, *hold.kingpin, axles[0].at, axles[1].at) : 0;
  weighing.loads[0] += mass - last - second;
  weighing.loads[1] += second;
  weighing.loads.back() += last;
  weighing.gross += mass;
}

}  // namespace

std::vector<Weighing> weigh_axles(const Hold& hold, const std::vector<Placement>& placements,
                                  const std::vector<const Item*>& items) {
  if (hold.axles.empty()) return {};
  std::map<std::int64_t, std::vector<std::size_t>, std::greater<>> last_stop_first;
  for (std::size_t i = 0; i < items.size(); ++i) last_stop_first[stop_of(*items[i])].push_back(i);
  Weighing aboard{.when = "at the start"};
  for (const Axle& axle : hold.axles) aboard.gross += aboard.loads.emplace_back(axle.empty);
  std::vector<Weighing> weighings;
  for (const auto& [stop, pieces] : last_stop_first) {
    if (!weighings.empty()) weighings.back().when = fmt::format("after stop {}", stop);
    for (const std::size_t i : pieces) {
      const Placement& piece = placements[i];
      add_mass(hold, mass_of(*items[i]), piece.center[0] + value_or(piece.cg_offset, 0, 0), aboard);
    }
    weighings.push_back(aboard);
  }
  std::ranges::reverse(weighings);
  return weighings;
}

void check_axles(const Cargo& cargo, Verdict& verdict) {
  // This share of the gross mass covers a centre of gravity that is off by the geometric tolerance.
  constexpr double slack = 1e-8;
  const Hold& hold = cargo.problem.hold;
  if (hold.axles.empty()) return;
  std::vector<const Item*> items;
  std::ranges::transform(cargo.pieces, std::back_inserter(items), &Loaded::item);
  const std::vector<Weighing> weighings = weigh_axles(hold, cargo.plan.placements, items);
  for (std::size_t n = 0; n < hold.axles.size(); ++n) {
    const Axle& axle = hold.axles[n];
    Gauge load(verdict, "load on axle " + axle.id, cargo.mass_unit);
    Gauge share(verdict, "share of the gross mass on axle " + axle.id, "%");
    for (const auto& [when, loads, gross] : weighings) {
      load.at_most(when, loads[n], axle.max_mass, slack * gross);
      if (gross > 0) share.at_least(when, 100 * loads[n] / gross, 100 * axle.min_share, 100 * slack);
    }
  }
}

}  // namespace trimpack::verifier
