#pragma once

#include <cstdint>

#include "model/instance.hpp"

namespace trimpack {

/// A hash of what holds a local optimum together: which pieces are loaded, and on each axis the chains of
/// touching pieces that reach from one end of the load to the other. It ignores the play of all other
/// pieces, swaps of identical pieces, and mirror images. docs/statistics.md has the definition.
std::uint64_t signature_of(const Instance& instance, const Layout& layout);

}  // namespace trimpack
