// The exact test of equilibrium: a linear program for upward forces on the edges of the contact areas that
// balance the weight and the moments of every piece. There is no friction, and walls hold nothing.
#pragma once

#include <span>

#include "verify/cargo.hpp"

namespace trimpack::verifier {

/// Returns the `members` that need a moment from outside, when no other piece is there. The members are
/// raised pieces, and include every raised piece that one of them rests on.
std::vector<int> unbalanced_pieces(const Cargo& cargo, std::span<const int> members);

}  // namespace trimpack::verifier
