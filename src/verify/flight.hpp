// The rules of a flight: where each ULD may be, and what the aircraft carries and how it balances on each
// leg.
#pragma once

#include "trimpack/plan.hpp"
#include "verify/envelope.hpp"

namespace trimpack::verifier {

struct FlownLeg {
  std::vector<int> load_on;    ///< The load on each position, or −1.
  std::vector<double> masses;  ///< The mass under each of the aircraft's limits.
  double payload = 0;          ///< The mass of all ULDs, with their tare.
  PointMass without_fuel;
  PointMass with_fuel;
  double trim_cost = 0;
  double side_moment = 0;    ///< The moment of the ULDs about the centre line, which is negative to the left.
  std::vector<int> handled;  ///< The loads that fly on, but are shifted or in the way at its stop.
};

struct FlownFlight {
  std::vector<double> gross;  ///< The mass of each load, with its tare.
  std::vector<FlownLeg> legs;
  double trim_cost = 0;
  double move_cost = 0;
};

/// Adds the faults and margins of a plan whose pieces and types are all in the problem. There are no legs if
/// its positions make no sense.
FlownFlight check_flight(const Problem& problem, const Plan& plan, Verdict& verdict);

/// Returns the figures of a flight, whose plan has to be valid.
inline FlownFlight fly(const Problem& problem, const Plan& plan) {
  Verdict ignored;
  return check_flight(problem, plan, ignored);
}

}  // namespace trimpack::verifier
