#include "model/defaults.hpp"

#include <functional>
#include <numeric>

#include "model/axles.hpp"
#include "model/units.hpp"

namespace trimpack {
namespace {

/// Where along the hold the cargo keeps the aircraft in its envelope, both with fuel and without.
Interval envelope_window(const Aircraft& aircraft, double cargo_mass) {
  Interval window;
  if (cargo_mass <= 0) return window;
  for (const double fuel : {0.0, aircraft.fuel.mass}) {
    const double gross = aircraft.empty.mass + fuel + cargo_mass;
    const double moment = aircraft.empty.mass * aircraft.empty.arm + fuel * aircraft.fuel.arm;
    const auto cargo_x = [&](double arm) { return (arm * gross - moment) / cargo_mass - aircraft.hold_arm; };
    const Interval arms = envelope_arms(aircraft, gross);
    window.intersect({cargo_x(arms.low), cargo_x(arms.high)});
  }
  return window;
}

}  // namespace

double solid_share(const Item& item) {
  if (item.shape != ItemShape::ball) return item.shape == ItemShape::cylinder ? disc_share : 1;
  // A ball of n dimensions fills π / 2n of the share that one of n − 2 does.
  double share = 1;
  for (auto n = std::ssize(item.size); n > 1; n -= 2) share *= 2 * disc_share / static_cast<double>(n);
  return share;
}

double volume_of(const Item& item) {
  return std::accumulate(item.size.begin(), item.size.end(), solid_share(item), std::multiplies<>());
}

Rotation rotation_of(const Problem& problem, const Item& item) {
  return item.rotation.value_or(problem.model == Model::load ? Rotation::upright() : Rotation::none());
}

double value_of_cargo(const Problem& problem) {
  double value = 0;
  for (const Item& item : problem.items) value += item.penalty ? 0 : item.count * value_of(item);
  return value;
}

int piece_count(const Problem& problem) {
  int count = 0;
  for (const Item& item : problem.items) count += item.count;
  return count;
}

double longest_edge(const Problem& problem) {
  double longest = 0;
  const auto include = [&](const Hold& hold) {
    for (int k = 0; k < std::ssize(hold.max); ++k)
      longest = std::max(longest, hold.max[k] - value_or(hold.min, k, 0));
  };
  include(problem.hold);
  for (const HoldType& type : problem.holds) include(type.hold);
  return longest;
}

double geometric_tolerance(const Problem& problem) {
  return (problem.model == Model::load ? 1e-9 : 1e-6) * longest_edge(problem);
}

double objective_scale(const Problem& problem) {
  return problem.model == Model::load ? si_factor(problem.units.length) : 1;
}

std::optional<double> balance_target(const Problem& problem, int axis, double cargo_mass) {
  if (!problem.balance.target.empty()) return problem.balance.target[axis];
  const Interval hold{hold_min(problem, axis), problem.hold.max[axis]};
  if (problem.model == Model::load && axis == 2) return hold.low;
  Interval range = hold;
  if (problem.aircraft && axis == 0) range.intersect(envelope_window(*problem.aircraft, cargo_mass));
  return hold.clamp((range.low + range.high) / 2);
}

Interval balance_window(const Problem& problem, int axis, double cargo_mass) {
  Interval window =
      problem.aircraft && axis == 0 ? envelope_window(*problem.aircraft, cargo_mass) : Interval{};
  if (axis == 0) window.intersect(axle_window(problem.hold, cargo_mass));
  if (problem.balance.tolerance.empty()) return window;
  const auto tolerance = problem.balance.tolerance[axis];
  const auto target = balance_target(problem, axis, cargo_mass);
  if (tolerance && target) window.intersect({*target - *tolerance, *target + *tolerance});
  return window;
}

Interval envelope_arms(const Aircraft& aircraft, double gross_mass) {
  const auto& points = aircraft.envelope;
  std::size_t above = 0;
  while (above + 1 < points.size() && points[above].mass < gross_mass) ++above;
  const EnvelopePoint& b = points[above];
  const EnvelopePoint& a = points[above == 0 ? 0 : above - 1];
  const double share = above == 0 ? 0 : std::min(1.0, (gross_mass - a.mass) / (b.mass - a.mass));
  const auto arm = [&](double from, double to) {
    const double limit = from + share * (to - from);
    return aircraft.mac ? aircraft.mac->leading_edge + limit / 100 * aircraft.mac->length : limit;
  };
  return {arm(a.forward, b.forward), arm(a.aft, b.aft)};
}

}  // namespace trimpack
