#include "verify/envelope.hpp"

#include "model/names.hpp"
#include "verify/rules.hpp"

namespace trimpack::verifier {

PointMass combined(const PointMass& one, const PointMass& other) {
  const double mass = one.mass + other.mass;
  return {mass, one.arm + (other.arm - one.arm) * other.mass / mass};
}

double as_stated(const Aircraft& aircraft, double arm) {
  return aircraft.mac ? 100 * (arm - aircraft.mac->leading_edge) / aircraft.mac->length : arm;
}

void check_envelope_with(const Problem& problem, const PointMass& loaded, const PointMass& fuel,
                         const std::string& leg, double tolerance, Verdict& verdict) {
  const Aircraft& aircraft = *problem.aircraft;
  const std::string unit = aircraft.mac ? "% MAC" : name_of(problem.units.length);
  const double slack = aircraft.mac ? 100 * tolerance / aircraft.mac->length : tolerance;
  const PointMass fuelled = combined(loaded, fuel);
  for (const auto& [where, state] :
       {std::pair(leg + "without fuel", loaded), std::pair(leg + "with fuel", fuelled)}) {
    const Interval limits = envelope_arms(aircraft, state.mass);
    const double arm = as_stated(aircraft, state.arm);
    Gauge(verdict, "aircraft CG against the forward limit", unit)
        .at_least(where, arm, as_stated(aircraft, limits.low), slack);
    Gauge(verdict, "aircraft CG against the aft limit", unit)
        .at_most(where, arm, as_stated(aircraft, limits.high), slack);
  }
  const double heaviest = aircraft.envelope.back().mass;
  Gauge(verdict, "gross mass", name_of(problem.units.mass))
      .at_most(leg + "with fuel", fuelled.mass, heaviest, mass_slack * heaviest);
}

void check_envelope(const Cargo& cargo, Verdict& verdict) {
  if (!cargo.problem.aircraft) return;
  const Aircraft& aircraft = *cargo.problem.aircraft;
  double moment = aircraft.empty.mass * aircraft.empty.arm;
  for (const Loaded& piece : cargo.pieces)
    moment += piece.mass * (aircraft.hold_arm + piece.center_of_gravity(0));
  const double mass = aircraft.empty.mass + cargo.mass;
  check_envelope_with(cargo.problem, {mass, moment / mass}, aircraft.fuel, "", cargo.tolerance, verdict);
}

}  // namespace trimpack::verifier
