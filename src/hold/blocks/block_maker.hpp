// Combines pieces into blocks.
#pragma once

#include "hold/blocks/catalog.hpp"

namespace trimpack::blocks {

/// Adds all blocks, and the places of the fixed cargo, to tables that have the hold and the shapes.
std::vector<BlockFacts> make_blocks(const Instance& instance, const Grid& grid, std::size_t grids,
                                    OwnedTables& tables);

}  // namespace trimpack::blocks
