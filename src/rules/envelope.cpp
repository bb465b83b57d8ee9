#include "rules/rules.hpp"

namespace trimpack::rules {

void check_envelope(const Cargo& cargo, Verdict& verdict) {
  if (!cargo.problem.aircraft) return;
  const Aircraft& aircraft = *cargo.problem.aircraft;
  double dry_moment = aircraft.empty.mass * aircraft.empty.arm;
  for (const Loaded& piece : cargo.pieces) {
    dry_moment +=
        piece.mass * (aircraft.hold_arm + piece.box.middle(0) + value_or(piece.placement->cg_offset, 0, 0));
  }
  const double per_length = aircraft.mac ? 100 / aircraft.mac->length : 1;
  const auto stated = [&](double arm) {
    return (arm - (aircraft.mac ? aircraft.mac->leading_edge : 0)) * per_length;
  };
  const std::string unit = aircraft.mac ? "% MAC" : cargo.length_unit;
  for (const auto& [state, fuel] :
       {std::pair("without fuel", 0.0), std::pair("with fuel", aircraft.fuel.mass)}) {
    const double gross = aircraft.empty.mass + fuel + cargo.mass;
    const double arm = stated((dry_moment + fuel * aircraft.fuel.arm) / gross);
    const Interval limits = envelope_arms(aircraft, gross);
    const double slack = cargo.tolerance * per_length;
    Gauge(verdict, "aircraft CG against the forward limit", unit)
        .at_least(state, arm, stated(limits.low), slack);
    Gauge(verdict, "aircraft CG against the aft limit", unit).at_most(state, arm, stated(limits.high), slack);
  }
  const double heaviest = aircraft.envelope.back().mass;
  Gauge(verdict, "gross mass", cargo.mass_unit)
      .at_most("with fuel", aircraft.empty.mass + aircraft.fuel.mass + cargo.mass, heaviest,
               mass_slack * heaviest);
}

}  // namespace trimpack::rules
