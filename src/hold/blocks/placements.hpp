// Boxes and masses of blocks on the grid.
#pragma once

#include <span>

#include "hold/blocks/grid.hpp"
#include "kernels/load/rules/mass_profile.hpp"

namespace trimpack::blocks {

inline bool fits_in(const kernels::Int3& size, const kernels::Int3& room) {
  return size[0] <= room[0] && size[1] <= room[1] && size[2] <= room[2];
}

/// Whether two boxes share some volume.
inline bool meet(const kernels::Cuboid& a, const kernels::Cuboid& b) {
  return !a.base().meet(b.base()).empty() && a.low[2] < b.high[2] && b.low[2] < a.high[2];
}

/// Sorts blocks by their low ends. Ties keep their order.
inline void sort_along(int axis, std::span<kernels::PlacedBlock> blocks) {
  std::ranges::stable_sort(blocks, {},
                           [axis](const kernels::PlacedBlock& placed) { return placed.low[axis]; });
}

/// Returns the bounding box of some blocks and the fixed cargo.
inline kernels::Cuboid bounds_of(const kernels::Tables& tables,
                                 std::span<const kernels::PlacedBlock> blocks) {
  kernels::Cuboid bounds{tables.room, {}};
  for (const auto list : {blocks, std::span(tables.fixed.begin(), tables.fixed.end())}) {
    for (const kernels::PlacedBlock& placed : list) {
      for (int k = 0; k < 3; ++k) {
        bounds.low[k] = std::min(bounds.low[k], placed.low[k]);
        bounds.high[k] = std::max(bounds.high[k], tables.box_of(placed).high[k]);
      }
    }
  }
  return bounds;
}

/// The obstacles and the fixed cargo.
inline std::vector<kernels::Cuboid> taken_boxes(const kernels::Tables& tables) {
  std::vector<kernels::Cuboid> boxes(tables.obstacles.begin(), tables.obstacles.end());
  for (const kernels::PlacedBlock& placed : tables.fixed) boxes.push_back(tables.box_of(placed));
  return boxes;
}

inline void deduct(const kernels::Tables& tables, const kernels::PlacedBlock& placed, Allowance& allowance) {
  allowance.payload -= tables.blocks[placed.block].mass;
  for (int zone = 0; zone < tables.zones.size; ++zone)
    allowance.zones[zone] -= kernels::MassProfile::mass_in(tables, tables.zones[zone], placed);
}

}  // namespace trimpack::blocks
