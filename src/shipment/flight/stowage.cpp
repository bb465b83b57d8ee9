#include "shipment/flight/stowage.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

namespace trimpack::flight {

Stowage::Stowage(const Airframe& airframe) : airframe_(&airframe) {
  const std::size_t positions = airframe.stations.size();
  legs_.assign(airframe.legs(), {.uld_on = std::vector(positions, -1),
                                 .masses = std::vector<double>(airframe.limits[0].size()),
                                 .changes = std::vector<char>(positions),
                                 .flies_on = std::vector<char>(positions),
                                 .cleared_for = std::vector<int>(positions)});
  retrim();
}

void Stowage::weigh(int leg, int position, int number, int sign) {
  if (number < 0) return;
  OnLeg& on = legs_[leg];
  const Station& station = airframe_->stations[position];
  const double mass = ulds_[number].mass;
  mass_excess_ += sign * std::max(mass - station.max_mass, 0.0);
  for (const int limit : station.limits) {
    const double over = on.masses[limit] - airframe_->limits[leg][limit];
    mass_excess_ += std::max(over + sign * mass, 0.0) - std::max(over, 0.0);
    on.masses[limit] += sign * mass;
  }
  for (const int other : station.overlaps) clashes_ += on.uld_on[other] >= 0 ? sign : 0;
  on.moment += sign * mass * (station.arm - airframe_->aircraft->empty.arm);
  on.side_moment += sign * mass * station.side_arm;
}

void Stowage::put(int leg, int position, int number) {
  weigh(leg, position, std::exchange(legs_[leg].uld_on[position], number), -1);
  weigh(leg, position, number, 1);
  if (number >= 0) routes_[number][leg] = position;
}

void Stowage::recount_moves(int position, int first_leg, int end_leg) {
  for (int leg = std::max(first_leg - 1, 0); leg < std::min(end_leg, airframe_->legs() - 1); ++leg) {
    OnLeg& on = legs_[leg];
    const int number = on.uld_on[position];
    const auto flies_on = static_cast<char>(number >= 0 && ulds_[number].legs > leg + 1);
    const int more_fly_on = flies_on - std::exchange(on.flies_on[position], flies_on);
    moves_ += on.cleared_for[position] > 0 ? more_fly_on : 0;
    const auto changes = static_cast<char>(number != legs_[leg + 1].uld_on[position]);
    const int step = changes - std::exchange(on.changes[position], changes);
    if (step == 0) continue;
    for (const int blocker : airframe_->stations[position].blockers) {
      on.cleared_for[blocker] += step;
      if (on.cleared_for[blocker] == std::max(step, 0)) moves_ += step * on.flies_on[blocker];
    }
  }
}

void Stowage::retrim() {
  // This is a tenth of the verifier's slack.
  constexpr double arm_slack = 1e-11;
  if (!airframe_->is_trimmed) return;
  const Aircraft& aircraft = *airframe_->aircraft;
  const double slack = arm_slack * std::max(std::abs(aircraft.empty.arm), airframe_->lever);
  for (int leg = 0; leg < airframe_->legs(); ++leg) {
    const auto& [fuel, trim_cost] = airframe_->flown[leg];
    Trim& trim = legs_[leg].trim = {};
    const auto moment_for = [&](double arm, double fuel_mass) {
      return (arm - aircraft.empty.arm) * trim.gross - fuel_mass * (fuel.arm - aircraft.empty.arm);
    };
    for (const double fuel_mass : {0.0, fuel.mass}) {
      trim.gross = aircraft.empty.mass + fuel_mass + legs_[leg].masses.back();
      const Interval arms = envelope_arms(aircraft, trim.gross);
      trim.window.intersect(
          {moment_for(arms.low - slack, fuel_mass), moment_for(arms.high + slack, fuel_mass)});
    }
    trim.aim = aircraft.best_arm ? moment_for(*aircraft.best_arm, fuel.mass)
                                 : (trim.window.low + trim.window.high) / 2;
    trim.cost = aircraft.best_arm ? trim_cost / trim.gross : 0;
  }
}

bool Stowage::is_free(int position, int legs) const {
  return std::ranges::all_of(std::span(legs_).first(legs), [&](const OnLeg& on) {
    const auto is_vacant = [&](int some) { return on.uld_on[some] < 0; };
    return is_vacant(position) && std::ranges::all_of(airframe_->stations[position].overlaps, is_vacant);
  });
}

double Stowage::room_on(int leg, int position) const {
  const Station& station = airframe_->stations[position];
  const int number = legs_[leg].uld_on[position];
  double room = station.max_mass - (number < 0 ? 0 : ulds_[number].mass);
  for (const int limit : station.limits)
    room = std::min(room, airframe_->limits[leg][limit] - legs_[leg].masses[limit]);
  return room;
}

// NOLINTNEXTLINE(misc-no-recursion): an augmenting path, which tries each position once.
int Stowage::vacate(int type, int leg, std::vector<char>& is_tried) {
  const std::vector<int>& uld_on = legs_[leg].uld_on;
  const std::vector<int>& positions = airframe_->stations_for[type];
  if (positions.empty()) return -1;
  const int best = std::ranges::max(positions, {}, [&](int position) {
    return std::tuple(uld_on[position] < 0, is_free(position, leg + 1), room_on(leg, position));
  });
  if (uld_on[best] < 0) return best;
  for (const int position : positions) {
    if (std::exchange(is_tried[position], 1) != 0) continue;
    if (const int other = vacate(ulds_[uld_on[position]].type, leg, is_tried); other >= 0) {
      apply({position, other, leg, leg + 1});
      return position;
    }
  }
  return -1;
}

bool Stowage::add(Uld uld, std::span<const int> route) {
  uld.mass = airframe_->rounded(uld.mass);
  uld.legs = std::min(uld.legs, airframe_->legs());
  const int number = size();
  ulds_.push_back(uld);
  routes_.emplace_back(uld.legs);
  for (int leg = 0; leg < uld.legs; ++leg) {
    int position = leg < std::ssize(route) ? route[leg] : leg > 0 ? routes_[number][leg - 1] : -1;
    if (position < 0 || legs_[leg].uld_on[position] >= 0 ||
        airframe_->stations[position].takes[uld.type] == 0) {
      std::vector<char> is_tried(airframe_->stations.size());
      position = vacate(uld.type, leg, is_tried);
    }
    // Later legs have only some of the ULDs of the first, so this happens there or not at all.
    if (position < 0) {
      ulds_.pop_back();
      routes_.pop_back();
      return false;
    }
    put(leg, position, number);
    recount_moves(position, leg, leg + 1);
  }
  retrim();
  return true;
}

void Stowage::remove(int number) {
  for (int leg = 0; leg < ulds_[number].legs; ++leg) {
    put(leg, routes_[number][leg], -1);
    recount_moves(routes_[number][leg], leg, leg + 1);
  }
  std::swap(ulds_[number], ulds_.back());
  std::swap(routes_[number], routes_.back());
  ulds_.pop_back();
  routes_.pop_back();
  for (int leg = 0; number < size() && leg < ulds_[number].legs; ++leg)
    legs_[leg].uld_on[routes_[number][leg]] = number;
  retrim();
}

void Stowage::set_mass(int number, double mass) {
  for (int leg = 0; leg < ulds_[number].legs; ++leg) weigh(leg, routes_[number][leg], number, -1);
  ulds_[number].mass = airframe_->rounded(mass);
  for (int leg = 0; leg < ulds_[number].legs; ++leg) weigh(leg, routes_[number][leg], number, 1);
  retrim();
}

bool Stowage::allows(const Swap& swap) const {
  const auto may_go = [&](int number, int position) {
    return number < 0 || airframe_->stations[position].takes[ulds_[number].type] != 0;
  };
  for (int leg = swap.first_leg; leg < swap.end_leg; ++leg) {
    const std::vector<int>& uld_on = legs_[leg].uld_on;
    if (!may_go(uld_on[swap.one], swap.other) || !may_go(uld_on[swap.other], swap.one)) return false;
  }
  return swap.one != swap.other;
}

void Stowage::apply(const Swap& swap) {
  for (int leg = swap.first_leg; leg < swap.end_leg; ++leg) {
    const int number = legs_[leg].uld_on[swap.one];
    put(leg, swap.one, legs_[leg].uld_on[swap.other]);
    put(leg, swap.other, number);
  }
  recount_moves(swap.one, swap.first_leg, swap.end_leg);
  recount_moves(swap.other, swap.first_leg, swap.end_leg);
}

double Stowage::side_excess(const OnLeg& on) const {
  const double over = std::abs(on.side_moment) - airframe_->max_side_moment;
  // This covers what rounding leaves in the running sum, and is well within the verifier's slack.
  constexpr double slack = 1e-13;
  // Taking a ULD across changes the moment by twice its own. At full weight, annealing could never do that.
  constexpr double leniency = 16;
  return over > slack * airframe_->side_lever * airframe_->aircraft->envelope.back().mass
             ? over / (leniency * airframe_->side_lever)
             : 0;
}

double Stowage::excess() const {
  double moments = 0;
  double sides = 0;
  for (const OnLeg& on : legs_) {
    moments += on.trim.window.distance(on.moment);
    sides += side_excess(on);
  }
  // An overlap counts as the mean ULD, and never as nothing.
  const double overlaps = clashes_ == 0 ? 0 : clashes_ * (legs_[0].masses.back() / size() + airframe_->grain);
  return mass_excess_ + overlaps + sides + moments / airframe_->lever;
}

double Stowage::trim_cost() const {
  double sum = 0;
  for (const OnLeg& on : legs_) sum += on.trim.cost * std::abs(on.moment - on.trim.aim);
  return sum;
}

double Stowage::off_trim() const {
  double sum = 0;
  for (const OnLeg& on : legs_) sum += std::abs(on.moment - on.trim.aim) / on.trim.gross;
  return sum;
}

double Stowage::unevenness() const {
  const double most = airframe_->side_lever * legs_[0].masses.back() * airframe_->legs();
  double sum = 0;
  for (const OnLeg& on : legs_) sum += std::abs(on.side_moment);
  return most > 0 ? sum / most : 0;
}

double Stowage::headroom(int number) const {
  double room = infinity;
  for (int leg = 0; leg < ulds_[number].legs; ++leg)
    room = std::min(room, room_on(leg, routes_[number][leg]));
  return room;
}

std::string Stowage::binding_limit() const {
  if (clashes_ > 0) return "no position is free";
  const Aircraft& aircraft = *airframe_->aircraft;
  double largest = 0;
  std::string named;
  for (int leg = 0; leg < airframe_->legs(); ++leg) {
    const OnLeg& on = legs_[leg];
    const auto consider = [&](double excess, const auto& name) {
      // Of equal breaches the first is named, whatever their rounding.
      if (excess <= largest * (1 + 1e-9)) return;
      largest = excess;
      named = fmt::format("{} binds on leg {}", name(), leg + 1);
    };
    for (int number = 0; number < size(); ++number) {
      if (leg >= ulds_[number].legs) continue;
      const int position = routes_[number][leg];
      consider(ulds_[number].mass - airframe_->stations[position].max_mass,
               [&] { return "the mass limit of position " + aircraft.positions[position].id; });
    }
    for (std::size_t limit = 0; limit < on.masses.size(); ++limit) {
      consider(on.masses[limit] - airframe_->limits[leg][limit], [&]() -> std::string {
        if (limit == aircraft.limits.size()) return "the envelope's highest mass";
        const std::vector<std::string>& ids = aircraft.limits[limit].positions;
        return ids.empty() ? "the mass limit of all ULDs"
                           : fmt::format("the mass limit of {}", fmt::join(ids, " + "));
      });
    }
    consider((on.trim.window.low - on.moment) / airframe_->lever,
             [] { return "the envelope's forward limit"; });
    consider((on.moment - on.trim.window.high) / airframe_->lever, [] { return "the envelope's aft limit"; });
    consider(side_excess(on), [] { return "the limit on the side moment"; });
  }
  return named;
}

}  // namespace trimpack::flight
