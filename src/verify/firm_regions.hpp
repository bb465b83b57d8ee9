// The quick test of equilibrium, which needs no masses.
//
// A point of a piece is firm if a vertical force there can be passed down to the floor, with no help from any
// other weight. All of a piece on the floor is firm. Higher up, it is the convex hull of the firm parts of
// what the piece rests on. Equilibria add up, so a piece whose centre of gravity is firm can be put on any
// load that stands, and that load still stands.
#pragma once

#include "verify/cargo.hpp"

namespace trimpack::verifier {

/// The pieces whose centre of gravity is not firm, in the order of the plan. They stand only if something
/// holds them, or their supports, down.
std::vector<int> doubtful_pieces(const Cargo& cargo);

}  // namespace trimpack::verifier
