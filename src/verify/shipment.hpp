// The rules of a shipment: each load by itself, segregation, the counts of holds and pieces, those of
// a flight, and the cost.
#pragma once

#include "verify/verify.hpp"

namespace trimpack::verifier {

/// The margin of each rule is that of the load which comes closest.
Verdict check_shipment(const Problem& problem, const Plan& plan, Standard standard);

}  // namespace trimpack::verifier
