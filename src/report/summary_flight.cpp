#include <fmt/format.h>

#include "model/names.hpp"
#include "model/shipment.hpp"
#include "report/summary.hpp"
#include "verify/flight.hpp"

namespace trimpack::report {
namespace {

std::string describe_side_moment(const Problem& problem, double moment) {
  return fmt::format("side moment {:.7g} {}·{}{}", std::abs(moment), name_of(problem.units.mass),
                     name_of(problem.units.length),
                     moment < 0   ? " to the left"
                     : moment > 0 ? " to the right"
                                  : "");
}

}  // namespace

std::string describe_aircraft(const Problem& problem) {
  std::vector<double> fuel;
  std::ranges::transform(legs_of(*problem.aircraft), std::back_inserter(fuel),
                         [](const Leg& leg) { return leg.fuel.mass; });
  return labelled("Aircraft",
                  fmt::format("{} positions; fuel by leg: {:.10g} {}", problem.aircraft->positions.size(),
                              fmt::join(fuel, ", "), name_of(problem.units.mass)));
}

std::string describe_legs(const Problem& problem, const Plan& plan) {
  const Aircraft& aircraft = *problem.aircraft;
  const verifier::FlownFlight flight = verifier::fly(problem, plan);
  std::string text;
  for (int number = 1; const verifier::FlownLeg& leg : flight.legs) {
    const auto ulds = std::ranges::count_if(leg.load_on, [](int load) { return load >= 0; });
    text += labelled(
        fmt::format("Leg {}", number++),
        fmt::format("{} ULDs, {:.10g} {}; centre of gravity at {:.6g} {} with fuel, and {:.6g} without{}{}",
                    ulds, leg.payload, name_of(problem.units.mass),
                    verifier::as_stated(aircraft, leg.with_fuel.arm),
                    aircraft.mac ? "% MAC" : name_of(problem.units.length),
                    verifier::as_stated(aircraft, leg.without_fuel.arm),
                    has_side_arms(aircraft) ? "; " + describe_side_moment(problem, leg.side_moment) : "",
                    leg.handled.empty() ? "" : fmt::format("; {} to move at its stop", leg.handled.size())));
  }
  const Directory directory(problem);
  return text + labelled("Parts", fmt::format("ULDs {:.9g}, penalties {:.9g}, trim {:.2f}, moves {:.9g}",
                                              directory.cost_of_holds(plan), directory.penalties_of(plan),
                                              flight.trim_cost, flight.move_cost));
}

}  // namespace trimpack::report
