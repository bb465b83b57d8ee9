// Combines pieces into blocks.
#pragma once

#include "hold/blocks/catalog.hpp"

namespace trimpack::blocks {

/// Returns how many pieces of one shape can stand on each other, within a height in cells.
int most_layers(const Instance& instance, const kernels::Shape& shape, int height);

/// Adds all blocks, and the places of the fixed cargo, to tables that have the hold and the shapes.
std::vector<BlockFacts> make_blocks(const Instance& instance, const Grid& grid, std::size_t grids,
                                    OwnedTables& tables);

}  // namespace trimpack::blocks
