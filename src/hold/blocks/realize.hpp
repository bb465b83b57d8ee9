// From blocks on the grid to pieces in the hold.
#pragma once

#include "hold/blocks/catalog.hpp"
#include "model/objective.hpp"

namespace trimpack::blocks {

/// A piece, without its centre, and its box on the grid.
struct GridPiece {
  Piece piece;
  kernels::Cuboid box;
};

/// Returns the single pieces of some blocks.
std::vector<GridPiece> pieces_of(const Catalog& catalog, const PlacedBlocks& placements);

/// Returns the tally of a load with the fixed cargo. It is as exact as the grid.
Tally tally_of(const Catalog& catalog, const PlacedBlocks& placements);

/// The pieces of each kind, with the fixed cargo.
std::vector<int> counts_in(const Catalog& catalog, const PlacedBlocks& placements);

/// Gives the pieces their true sizes. Each stays on the same side of every other as on the grid, and faces
/// that are level there stay level. A piece that fitted only by rounding is left out, with all that is above
/// it.
Layout to_layout(const Catalog& catalog, const PlacedBlocks& placements);

/// Takes a layout back onto the grid, with a block for each loose piece. Pieces that lie on each other still
/// do so there. A piece that rounding takes past the contour is left out, and a job has to put the others
/// back.
PlacedBlocks to_placements(const Catalog& catalog, const Layout& layout);

}  // namespace trimpack::blocks
