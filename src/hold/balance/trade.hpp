// Brings a load into its balance window by letting piles with the same footprint trade places. That is how a
// floor full of pallets is put in order for its axles.
#pragma once

#include "kernels/random.hpp"
#include "model/objective.hpp"

namespace trimpack::balance {

/// Returns the layout that came nearest to the window. A pile that was turned may have lost its loading
/// order.
Layout with_piles_traded(const Instance& instance, Layout layout, kernels::Random& random);

}  // namespace trimpack::balance
