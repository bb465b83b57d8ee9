// A large load in time near n log n. The more pieces there are, the more of them nearly match: those of like
// depth make a wall, and within it those of like width make a tower.
#pragma once

#include "hold/blocks/catalog.hpp"
#include "hold/walls/design.hpp"

namespace trimpack::walls {

/// Places up to so many pieces of each kind, each after those under it. They overlap nothing, and are inside
/// the frame and the contour. The other rules are only aimed at: a job of the kernel has to put them back.
PlacedBlocks draft(const blocks::Catalog& catalog, const std::vector<int>& counts, const Design& design);

}  // namespace trimpack::walls
