// The part of validate() that is about aircraft.
#pragma once

#include "trimpack/problem.hpp"

namespace trimpack {

/// Validates an aircraft that carries a single hold, and so has none of the keys of a flight.
void validate_aircraft(const Aircraft& aircraft);

/// The problem's aircraft, and what it asks of the types and the items.
void validate_flight(const Problem& problem);

}  // namespace trimpack
