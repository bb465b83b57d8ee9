// Cuts a load of blocks at its seams, into regions that can be rebuilt each by itself.
#pragma once

#include "hold/balance/slabs.hpp"
#include "hold/blocks/catalog.hpp"
#include "kernels/random.hpp"

namespace trimpack::walls {

/// Returns the number that a stop has in a StopRange.
inline int along_x(const kernels::Tables& tables, int stop) { return tables.door_at_min_x ? -stop : stop; }

struct WallRegion {
  kernels::Cuboid box;
  PlacedBlocks blocks;  ///< The region's blocks, from the floor up. Some may stick out of the frame.
  StopRange stops;      ///< The stops whose pieces the region may take.
};

/// Divides a frame at random seams of a load, into regions of up to about so many blocks where the seams
/// allow.
std::vector<WallRegion> regions_of(const blocks::Catalog& catalog, PlacedBlocks load,
                                   const kernels::Cuboid& frame, int most_blocks, kernels::Random& random);

}  // namespace trimpack::walls
