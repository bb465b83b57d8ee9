// Moves a finished load along its hold: against the end opposite the door, or from end to end. Its piles move
// as wholes and keep their order, and it goes as far as its limits let it.
#pragma once

#include "model/instance.hpp"
#include "trimpack/plan.hpp"

namespace trimpack::stow {

// These two take a loadable layout, and return a loadable plan of the same pieces.
Plan at_the_front(const Instance& instance, const Layout& layout);
Plan spread_out(const Instance& instance, const Layout& layout);

}  // namespace trimpack::stow
