// An aircraft's centre of gravity and gross mass against its envelope.
#pragma once

#include "verify/cargo.hpp"

namespace trimpack::verifier {

PointMass combined(const PointMass& one, const PointMass& other);

/// Returns an arm as the envelope states its limits: in % MAC, or as it is.
double as_stated(const Aircraft& aircraft, double arm);

/// Checks the envelope of the loaded aircraft, with its fuel and without. `leg` opens the name of each place.
void check_envelope_with(const Problem& problem, const PointMass& loaded, const PointMass& fuel,
                         const std::string& leg, double tolerance, Verdict& verdict);

}  // namespace trimpack::verifier
