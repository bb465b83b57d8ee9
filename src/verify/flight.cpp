#include "verify/flight.hpp"

#include <map>
#include <set>

#include "model/names.hpp"
#include "model/shipment.hpp"

namespace trimpack::verifier {
namespace {

class FlightCheck {
 public:
  FlightCheck(const Problem& problem, const Plan& plan, Verdict& verdict)
      : problem_(problem), aircraft_(*problem.aircraft), plan_(plan), verdict_(verdict) {
    for (const Position& position : aircraft_.positions) {
      numbers_.emplace(position.id, static_cast<int>(numbers_.size()));
      longest_arm_ = std::max(longest_arm_, std::abs(position.arm));
    }
  }

  FlownFlight run() && {
    const std::size_t faults = verdict_.faults.size();
    const Directory directory(problem_);
    for (const LoadedHold& load : plan_.loads) weigh_and_route(directory, load);
    if (verdict_.faults.size() > faults) return {};
    for (const Leg& leg : legs_of(aircraft_)) {
      const std::string name = fmt::format("leg {}, ", flight_.legs.size() + 1);
      FlownLeg& flown = flight_.legs.emplace_back();
      check_positions(name, flown);
      check_limits(name, flown);
      check_trim(name, leg, flown);
      check_sides(name, flown);
    }
    for (std::size_t leg = 0; leg + 1 < flight_.legs.size(); ++leg)
      count_moves(flight_.legs[leg], flight_.legs[leg + 1]);
    return std::move(flight_);
  }

 private:
  void weigh_and_route(const Directory& directory, const LoadedHold& load) {
    double& gross = flight_.gross.emplace_back(directory.type(load.hold)->tare);
    const auto fault = [&](const std::string& cause) {
      verdict_.faults.push_back(fmt::format("load {}: {}", flight_.gross.size(), cause));
    };
    std::set<int> stops;
    for (const Placement& piece : load.placements) {
      gross += mass_of(*directory.item(piece.id));
      stops.insert(legs_flown(aircraft_, *directory.item(piece.id)));
    }
    if (stops.size() != 1)
      return fault(fmt::format("a ULD has cargo for one stop, and this has it for {}", stops.size()));
    if (*stops.begin() != std::ssize(load.positions))
      fault(fmt::format("it is for stop {}, and has positions for {} legs", *stops.begin(),
                        load.positions.size()));
    for (const std::string& id : load.positions) {
      if (!numbers_.contains(id)) fault(id + " is no position of the aircraft");
    }
  }

  void check_positions(const std::string& leg, FlownLeg& flown) {
    const std::size_t number = flight_.legs.size() - 1;
    flown.load_on.assign(aircraft_.positions.size(), -1);
    Gauge gauge(verdict_, "mass on a position", name_of(problem_.units.mass));
    for (int n = 0; n < std::ssize(plan_.loads); ++n) {
      const LoadedHold& load = plan_.loads[n];
      if (number >= load.positions.size()) continue;
      const int place = numbers_.at(load.positions[number]);
      const Position& position = aircraft_.positions[place];
      const std::string where = leg + position.id;
      if (const int other = std::exchange(flown.load_on[place], n); other >= 0)
        verdict_.faults.push_back(fmt::format("{}: has both load {} and load {}", where, other + 1, n + 1));
      if (std::ranges::count(position.takes, load.hold) == 0)
        verdict_.faults.push_back(fmt::format("{}: does not take {}", where, load.hold));
      if (position.max_mass) gauge.at_most(where, flight_.gross[n], *position.max_mass, mass_slack_);
      flown.payload += flight_.gross[n];
    }
    for (const auto& [one, other] : aircraft_.overlaps) {
      if (flown.load_on[numbers_.at(one)] >= 0 && flown.load_on[numbers_.at(other)] >= 0)
        verdict_.faults.push_back(fmt::format("{}{}: overlaps {}, and both are used", leg, one, other));
    }
  }

  void check_limits(const std::string& leg, FlownLeg& flown) {
    Gauge some(verdict_, "mass on positions together", name_of(problem_.units.mass));
    Gauge all(verdict_, "mass of all ULDs", name_of(problem_.units.mass));
    for (const auto& [positions, most] : aircraft_.limits) {
      double& mass = flown.masses.emplace_back(positions.empty() ? flown.payload : 0);
      for (const std::string& id : positions) {
        if (const int load = flown.load_on[numbers_.at(id)]; load >= 0) mass += flight_.gross[load];
      }
      if (positions.empty()) {
        all.at_most(leg + "all positions", mass, most, mass_slack_);
      } else {
        some.at_most(fmt::format("{}{}", leg, fmt::join(positions, " + ")), mass, most, mass_slack_);
      }
    }
  }

  void check_trim(const std::string& name, const Leg& leg, FlownLeg& flown) {
    constexpr double arm_slack = 1e-10;
    flown.without_fuel = aircraft_.empty;
    for (std::size_t place = 0; place < flown.load_on.size(); ++place) {
      if (const int load = flown.load_on[place]; load >= 0)
        flown.without_fuel =
            combined(flown.without_fuel, {flight_.gross[load], aircraft_.positions[place].arm});
    }
    flown.with_fuel = combined(flown.without_fuel, leg.fuel);
    check_envelope_with(problem_, flown.without_fuel, leg.fuel, name,
                        arm_slack * std::max(longest_arm_, std::abs(aircraft_.empty.arm)), verdict_);
    if (aircraft_.best_arm)
      flown.trim_cost = leg.trim_cost * std::abs(flown.with_fuel.arm - *aircraft_.best_arm);
    flight_.trim_cost += flown.trim_cost;
  }

  void check_sides(const std::string& leg, FlownLeg& flown) {
    double longest_side_arm = 0;
    for (std::size_t place = 0; place < flown.load_on.size(); ++place) {
      const double side_arm = aircraft_.positions[place].side_arm;
      if (const int load = flown.load_on[place]; load >= 0)
        flown.side_moment += flight_.gross[load] * side_arm;
      longest_side_arm = std::max(longest_side_arm, std::abs(side_arm));
    }
    if (!aircraft_.max_side_moment) return;
    Gauge(verdict_, "side moment", name_of(problem_.units.mass) + "·" + name_of(problem_.units.length))
        .at_most(leg + (flown.side_moment < 0 ? "to the left" : "to the right"), std::abs(flown.side_moment),
                 *aircraft_.max_side_moment, mass_slack_ * longest_side_arm);
  }

  void count_moves(FlownLeg& before, const FlownLeg& after) {
    std::set<int> cleared;
    std::vector<int> waiting;
    const auto clear = [&](int place) {
      if (cleared.insert(place).second) waiting.push_back(place);
    };
    for (int place = 0; place < std::ssize(before.load_on); ++place) {
      if (before.load_on[place] != after.load_on[place]) clear(place);
    }
    while (!waiting.empty()) {
      const Position& position = aircraft_.positions[waiting.back()];
      waiting.pop_back();
      for (const std::string& id : position.blocked_by) clear(numbers_.at(id));
    }
    for (const int place : cleared) {
      const int load = before.load_on[place];
      if (load >= 0 && std::ranges::count(after.load_on, load) > 0) before.handled.push_back(load);
    }
    flight_.move_cost += aircraft_.move_cost * static_cast<double>(before.handled.size());
  }

  const Problem& problem_;
  const Aircraft& aircraft_;
  const Plan& plan_;
  Verdict& verdict_;
  std::map<std::string_view, int> numbers_;
  double longest_arm_ = 0;
  double mass_slack_ = mass_slack * aircraft_.envelope.back().mass;
  FlownFlight flight_;
};

}  // namespace

FlownFlight check_flight(const Problem& problem, const Plan& plan, Verdict& verdict) {
  return FlightCheck(problem, plan, verdict).run();
}

}  // namespace trimpack::verifier
