// A seam is a plane that no block crosses, and that has no later stop on the side of the door. No rule
// reaches across one, apart from the limits on mass, so the parts between seams can be rebuilt, reordered and
// mirrored, each by itself.
#pragma once

#include "hold/blocks/catalog.hpp"
#include "kernels/random.hpp"

namespace trimpack::walls {

/// A range of stops, as numbers that rise along x in a load that keeps them in order.
struct StopRange {
  int low = INT32_MIN;
  int high = INT32_MAX;

  [[nodiscard]] bool has(int stop) const { return low <= stop && stop <= high; }
  [[nodiscard]] StopRange joined(const StopRange& other) const {
    return {std::min(low, other.low), std::max(high, other.high)};
  }
};
inline int along_x(const kernels::Tables& tables, int stop) { return tables.door_at_min_x ? -stop : stop; }

/// The blocks between two neighbouring seams.
struct Slab {
  std::span<kernels::PlacedBlock> blocks;
  int from = 0;
  int to = 0;
  StopRange stops;  ///< The stops of its blocks.
};

/// Sorts the blocks along an axis, and cuts at every seam across it.
std::vector<Slab> slabs_of(const kernels::Tables& tables, std::span<kernels::PlacedBlock> blocks, int axis);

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
