#include "shipment/flight/airframe.hpp"

#include <cmath>
#include <map>

namespace trimpack::flight {
namespace {

using Numbers = std::map<std::string_view, int>;

std::vector<int> blockers_of(const Aircraft& aircraft, const Numbers& numbers, int position) {
  std::vector<int> found{position};
  std::vector<bool> is_found(aircraft.positions.size());
  is_found[position] = true;
  for (std::size_t n = 0; n < found.size(); ++n) {
    for (const std::string& id : aircraft.positions[found[n]].blocked_by) {
      const int blocker = numbers.at(id);
      if (!is_found[blocker]) found.push_back(blocker);
      is_found[blocker] = true;
    }
  }
  return found;
}

}  // namespace

Airframe::Airframe(const Problem& problem)
    : aircraft(&*problem.aircraft),
      flown(legs_of(*aircraft)),
      stations_for(problem.holds.size()),
      grain(std::ldexp(1.0, std::ilogb(aircraft->envelope.back().mass) - 48)) {
  const auto rounded_up = [&](double mass) { return -rounded(-mass); };
  Numbers numbers;
  for (const Position& position : aircraft->positions)
    numbers.emplace(position.id, static_cast<int>(numbers.size()));
  for (const Position& position : aircraft->positions) {
    const int number = positions();
    Station& station = stations.emplace_back(Station{.arm = position.arm,
                                                     .side_arm = position.side_arm,
                                                     .blockers = blockers_of(*aircraft, numbers, number)});
    side_lever = std::max(side_lever, std::abs(position.side_arm));
    station.max_mass = rounded_up(position.max_mass.value_or(infinity));
    for (std::size_t type = 0; type < problem.holds.size(); ++type) {
      station.takes.push_back(static_cast<char>(std::ranges::count(position.takes, problem.holds[type].id)));
      if (station.takes.back() != 0) stations_for[type].push_back(number);
    }
  }
  for (const auto& [one, other] : aircraft->overlaps) {
    stations[numbers.at(one)].overlaps.push_back(numbers.at(other));
    stations[numbers.at(other)].overlaps.push_back(numbers.at(one));
  }
  std::vector<double> masses;
  const auto add_limit = [&](const MassLimit& limit) {
    const auto join = [&](Station& station) { station.limits.push_back(static_cast<int>(masses.size())); };
    for (const std::string& id : limit.positions) join(stations[numbers.at(id)]);
    if (limit.positions.empty()) std::ranges::for_each(stations, join);
    masses.push_back(rounded_up(limit.max_mass));
  };
  std::ranges::for_each(aircraft->limits, add_limit);
  add_limit({});
  for (const Leg& leg : flown)
    limits.emplace_back(masses).back() =
        rounded_up(aircraft->envelope.back().mass - aircraft->empty.mass - leg.fuel.mass);
  if (side_lever > 0) max_side_moment = aircraft->max_side_moment.value_or(infinity);
  const auto [first, last] = std::ranges::minmax_element(stations, {}, &Station::arm);
  if (last->arm > first->arm) lever = (last->arm - first->arm) / 8;
}

Airframe Airframe::with_first_masses_only() const {
  Airframe first = *this;
  first.flown.resize(1);
  first.limits.resize(1);
  first.is_trimmed = false;
  first.max_side_moment = infinity;
  return first;
}

int Airframe::position_named(const std::string& id) const {
  return static_cast<int>(std::ranges::find(aircraft->positions, id, &Position::id) -
                          aircraft->positions.begin());
}

double Airframe::rounded(double mass) const { return std::floor(mass / grain) * grain; }

double Airframe::heaviest(int type) const {
  double most = -infinity;
  for (const int position : stations_for[type]) {
    double own = stations[position].max_mass;
    for (const int limit : stations[position].limits) own = std::min(own, limits[0][limit]);
    most = std::max(most, own);
  }
  return most;
}

double Airframe::payload() const {
  std::vector<int> members(limits[0].size());
  for (const Station& station : stations) {
    for (const int limit : station.limits) ++members[limit];
  }
  double most = infinity;
  for (std::size_t limit = 0; limit < members.size(); ++limit)
    most = members[limit] == positions() ? std::min(most, limits[0][limit]) : most;
  return most;
}

}  // namespace trimpack::flight
