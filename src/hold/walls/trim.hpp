// Balances a load by reordering and mirroring its walls, which changes neither its outline nor any support.
#pragma once

#include "hold/blocks/catalog.hpp"

namespace trimpack::walls {

/// Leaves the blocks in order from the floor up.
void trim(const blocks::Catalog& catalog, PlacedBlocks& load);

}  // namespace trimpack::walls
