#include "hold/walls/trim.hpp"

#include "hold/balance/mirror.hpp"
#include "hold/balance/push.hpp"
#include "hold/blocks/realize.hpp"
#include "hold/walls/seams.hpp"
#include "kernels/load/rules/contour.hpp"

namespace trimpack::walls {
namespace {

kernels::PlacedBlock moved_to(kernels::PlacedBlock placed, const Box& box) {
  for (int k = 0; k < 3; ++k) placed.low[k] = static_cast<int>(box.low[k]);
  return placed;
}

/// A block's place is mirrored, and what is inside it is not. That is the same only if it is symmetric.
/// The axis must be horizontal, since a shape does not say how high its centre of gravity is.
bool is_symmetric(const blocks::Catalog& catalog, const kernels::Tables& tables, int block, int axis) {
  const std::span<const kernels::Brick> bricks = catalog.bricks_of(block);
  const kernels::Shape& shape = tables.shapes[bricks.front().shape];
  return bricks.size() == 1 && std::abs(2 * shape.center[axis] + tables.gap - shape.pitch[axis]) <= 2;
}

/// Whether an obstacle lies in the row that a wall takes up, where it is mirrored along the axis.
bool meets_obstacle(std::span<const kernels::Cuboid> obstacles, std::span<const balance::Body> wall,
                    int axis) {
  Box bounds = Box::nothing();
  for (const balance::Body& body : wall) bounds.include(body.box);
  const int across = axis == 0 ? 1 : 0;
  return std::ranges::any_of(obstacles, [&](const kernels::Cuboid& box) {
    return box.low[across] <= bounds.high[across] && box.high[across] >= bounds.low[across];
  });
}

}  // namespace

void trim(const blocks::Catalog& catalog, PlacedBlocks& load) {
  const Instance& instance = catalog.instance;
  const kernels::Tables tables = catalog.tables->view();
  std::vector<balance::Body> bodies;
  double weight = 0;
  for (const kernels::PlacedBlock& placed : tables.fixed) weight += tables.blocks[placed.block].weight;
  for (const kernels::PlacedBlock& placed : load) {
    const kernels::Block& block = tables.blocks[placed.block];
    const kernels::Cuboid box = tables.box_of(placed);
    balance::Body body{.weight = block.weight,
                       .stop = along_x(tables, block.stop),
                       .number = static_cast<int>(bodies.size())};
    for (int k = 0; k < 3; ++k)
      std::tie(body.box.low[k], body.box.high[k]) = std::pair(box.low[k], box.high[k]);
    bodies.push_back(body);
    weight += block.weight;
  }

  const std::vector<kernels::Cuboid> obstacles = blocks::taken_boxes(tables);
  const auto may_mirror = [&](std::span<const balance::Body> slab, int axis) {
    const auto fits = [&](const balance::Body& body) {
      const kernels::PlacedBlock placed = moved_to(load[body.number], body.box);
      return is_symmetric(catalog, tables, placed.block, axis) &&
             kernels::is_inside_contour(tables, tables.box_of(placed));
    };
    return axis < 2 && instance.freedoms.mirror_wall[axis] && !meets_obstacle(obstacles, slab, axis) &&
           std::ranges::all_of(slab, fits);
  };
  Vec3 excess = offset_after_pushing(instance, blocks::tally_of(catalog, load));
  for (double& moment : excess) moment *= weight / catalog.grid.cell();
  // An offset of less than a cell is rounding.
  balance::mirror_slabs(bodies, {.may_mirror = may_mirror,
                                 .freedoms = instance.freedoms,
                                 .excess = excess,
                                 .enough = weight,
                                 .most_reorderings = instance.tuning.balance.most_reorderings});
  for (const balance::Body& body : bodies) load[body.number] = moved_to(load[body.number], body.box);
  blocks::sort_along(2, load);
}

}  // namespace trimpack::walls
