// Balances a load by reordering and mirroring its walls, which changes neither its outline nor any support.
#pragma once

#include "blocks/catalog.hpp"

namespace trimpack::walls {

/// Leaves the blocks in order from the floor up.
void trim(const blocks::Catalog& catalog, Placements& load);

}  // namespace trimpack::walls
