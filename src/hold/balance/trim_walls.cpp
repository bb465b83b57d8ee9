#include "hold/balance/trim_walls.hpp"

#include "hold/balance/push.hpp"
#include "hold/blocks/realize.hpp"
#include "hold/walls/seams.hpp"
#include "kernels/load/rules/contour.hpp"

namespace trimpack::walls {
namespace {

class Trimmer {
 public:
  Trimmer(const blocks::Catalog& catalog, PlacedBlocks& load)
      : catalog_(catalog),
        instance_(catalog.instance),
        tables_(catalog.tables->view()),
        load_(load),
        obstacles_(blocks::taken_boxes(tables_)) {
    const Tally tally = blocks::tally_of(catalog, load);
    double weight = 0;
    for (const kernels::PlacedBlock& placed : load) weight += tables_.blocks[placed.block].weight;
    for (const kernels::PlacedBlock& placed : tables_.fixed) weight += tables_.blocks[placed.block].weight;
    bounds_ = blocks::bounds_of(tables_, load);
    const Tally pushed = pushed_to_target(instance_, tally);
    for (int k = 0; k < 3; ++k) {
      const double center = pushed.center_of_gravity(k);
      excess_[k] =
          weight * (center - balance_aim(instance_, tally, k).value_or(center)) / catalog.grid.cell();
      // Less than a cell is rounding.
      if (std::abs(excess_[k]) < weight) excess_[k] = 0;
    }
  }

  void run() {
    const Freedoms& freedoms = instance_.freedoms;
    if (excess_ == Vec3{} || !freedoms.move_walls) return;
    for (int axis = 0; axis < 3; ++axis) {
      if (!freedoms.cut[axis]) continue;
      std::vector<Slab> slabs = slabs_of(tables_, load_, axis);
      for (int k = 0; k < 2; ++k) {
        if (k != axis && freedoms.mirror_wall[k]) mirror(slabs, axis, k);
      }
      if (freedoms.reorder_walls[axis]) reorder(slabs, axis);
    }
  }

 private:
  /// Takes a change of the moment about the target if that gets smaller by it.
  bool gains_by(int axis, double change) {
    const bool gains = std::abs(excess_[axis] + change) < std::abs(excess_[axis]);
    if (gains) excess_[axis] += change;
    return gains;
  }

  [[nodiscard]] kernels::PlacedBlock mirrored(kernels::PlacedBlock placed, int axis) const {
    placed.low[axis] = bounds_.low[axis] + bounds_.high[axis] - tables_.box_of(placed).high[axis];
    return placed;
  }

  /// Only the places of blocks are mirrored, and not what is inside each.
  [[nodiscard]] bool can_mirror(const kernels::PlacedBlock& placed, int axis) const {
    const std::span<const kernels::Brick> bricks = catalog_.bricks_of(placed.block);
    const kernels::Shape& shape = tables_.shapes[bricks.front().shape];
    return bricks.size() == 1 && std::abs(2 * shape.center[axis] + tables_.gap - shape.pitch[axis]) <= 2 &&
           kernels::is_inside_contour(tables_, tables_.box_of(mirrored(placed, axis)));
  }

  /// Mirrors single slabs along `axis`, where that helps. The slabs follow each other along `across`.
  void mirror(const std::vector<Slab>& slabs, int across, int axis) {
    if (excess_[axis] == 0) return;
    std::vector<std::pair<double, const Slab*>> changes;
    for (const Slab& slab : slabs) {
      const auto is_abreast = [&](const kernels::Cuboid& box) {
        return box.low[across] <= slab.to && box.high[across] >= slab.from;
      };
      if (std::ranges::any_of(obstacles_, is_abreast) ||
          !std::ranges::all_of(slab.blocks, [&](const auto& placed) { return can_mirror(placed, axis); }))
        continue;
      double change = 0;
      for (const kernels::PlacedBlock& placed : slab.blocks)
        change +=
            1.0 * tables_.blocks[placed.block].weight * (mirrored(placed, axis).low[axis] - placed.low[axis]);
      changes.emplace_back(change, &slab);
    }
    std::ranges::stable_sort(changes, std::greater<>(),
                             [](const auto& change) { return std::abs(change.first); });
    for (const auto& [change, slab] : changes) {
      if (!gains_by(axis, change)) continue;
      for (kernels::PlacedBlock& placed : slab->blocks) placed = mirrored(placed, axis);
    }
  }

  /// Neighbours trade places for as long as that helps. The gaps between slabs close.
  void reorder(const std::vector<Slab>& slabs, int axis) {
    if (excess_[axis] == 0) return;
    std::vector<std::pair<const Slab*, double>> order;
    int next = bounds_.low[axis];
    for (const Slab& slab : slabs) {
      double weight = 0;
      for (const kernels::PlacedBlock& placed : slab.blocks) weight += tables_.blocks[placed.block].weight;
      order.emplace_back(&slab, weight);
      excess_[axis] += weight * (next - slab.from);
      next += slab.to - slab.from;
    }
    const auto length = [](const auto& entry) { return entry.first->to - entry.first->from; };
    for (int pass = 0, swaps = 1; pass < instance_.tuning.balance.most_reorderings && swaps > 0; ++pass) {
      swaps = 0;
      for (std::size_t n = 1; n < order.size(); ++n) {
        if (axis == 0 && order[n - 1].first->stops.low != order[n].first->stops.high) continue;
        if (!gains_by(axis, order[n - 1].second * length(order[n]) - order[n].second * length(order[n - 1])))
          continue;
        std::swap(order[n - 1], order[n]);
        ++swaps;
      }
    }
    next = bounds_.low[axis];
    for (const auto& entry : order) {
      for (kernels::PlacedBlock& placed : entry.first->blocks) placed.low[axis] += next - entry.first->from;
      next += length(entry);
    }
  }

  const blocks::Catalog& catalog_;
  const Instance& instance_;
  kernels::Tables tables_;
  PlacedBlocks& load_;
  std::vector<kernels::Cuboid> obstacles_;
  kernels::Cuboid bounds_;
  Vec3 excess_{};  ///< The moment about the target, once the load has been pushed as near as it goes.
};

}  // namespace

void trim(const blocks::Catalog& catalog, PlacedBlocks& load) {
  if (load.empty()) return;
  Trimmer(catalog, load).run();
  blocks::sort_along(2, load);
}

}  // namespace trimpack::walls
