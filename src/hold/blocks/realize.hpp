// From blocks on the grid to pieces in the hold.
#pragma once

#include "hold/blocks/catalog.hpp"
#include "model/objective.hpp"

namespace trimpack::blocks {

/// With the fixed cargo, and as exact as the grid.
Tally tally_of(const Catalog& catalog, const PlacedBlocks& placements);

/// The pieces of each kind, with the fixed cargo.
std::vector<int> counts_in(const Catalog& catalog, const PlacedBlocks& placements);

/// Gives the pieces their true sizes. Each stays on the same side of every other as on the grid, and faces
/// that are level there stay level. A piece that fitted only by rounding is left out, with all that is above
/// it.
Layout to_layout(const Catalog& catalog, const PlacedBlocks& placements);

/// The way back, with a block for each loose piece. A job has to put them back: those whose supports are not
/// level with them on the grid do not stay.
PlacedBlocks to_placements(const Catalog& catalog, const Layout& layout);

}  // namespace trimpack::blocks
