#include "hold/walls/seams.hpp"

namespace trimpack::walls {
namespace {

using BlockSlab = Slab<kernels::PlacedBlock, int>;

/// Sorts the blocks along an axis, and cuts at every seam across it.
std::vector<BlockSlab> slabs_of(const kernels::Tables& tables, std::span<kernels::PlacedBlock> blocks,
                                int axis) {
  blocks::sort_along(axis, blocks);
  return cut_at_seams(blocks, axis, 0, [&](kernels::PlacedBlock& placed) {
    const int stop = along_x(tables, tables.blocks[placed.block].stop);
    return BlockSlab{{&placed, 1}, placed.low[axis], tables.box_of(placed).high[axis], {stop, stop}};
  });
}

class Divider {
 public:
  Divider(const blocks::Catalog& catalog, int most_blocks, kernels::Random& random)
      : catalog_(catalog), tables_(catalog.tables->view()), most_blocks_(most_blocks), random_(random) {}

  /// `done` has a bit for each axis that has been cut across.
  void divide(std::span<kernels::PlacedBlock> blocks, const kernels::Cuboid& box, const StopRange& stops,
              unsigned done) {
    if (std::ranges::min(box.size()) <= 0) return;
    const int axis = done == 0 || std::ssize(blocks) > most_blocks_ ? axis_with_most_seams(blocks, done) : -1;
    if (axis < 0) return add_region(blocks, box, stops);
    const std::vector<BlockSlab> slabs = slabs_of(tables_, blocks, axis);
    kernels::Cuboid part = box;
    int first_stop = stops.low;
    const auto cut_at = [&](int seam, std::span<kernels::PlacedBlock> own, int last_stop) {
      part.high[axis] = std::clamp(seam, part.low[axis], box.high[axis]);
      divide(own, part, axis == 0 ? StopRange{std::exchange(first_stop, last_stop), last_stop} : stops,
             done | 1U << axis);
      part.low[axis] = part.high[axis];
    };
    // The first part is of a random size, so that all seams get to be inside a region at times.
    std::size_t taken = 0;
    double wanted = random_.uniform() * most_blocks_;
    for (std::size_t n = 1; n < slabs.size(); ++n) {
      const std::size_t count = slabs[n].parts.data() - blocks.data() - taken;
      if (static_cast<double>(count + slabs[n].parts.size()) <= wanted || is_bridged(axis, slabs[n].from))
        continue;
      cut_at(slabs[n].from, blocks.subspan(taken, count), slabs[n].stops.low);
      taken += count;
      wanted = most_blocks_;
    }
    const int reach = 2 * catalog_.longest[axis];
    int end = slabs.empty() ? box.low[axis] : slabs.back().to;
    for (int n = 0;
         n <= catalog_.instance.tuning.regions.most_empty_regions && part.low[axis] < box.high[axis]; ++n) {
      const bool is_last = done != 0 || box.high[axis] - end < reach || is_bridged(axis, end);
      cut_at(is_last ? box.high[axis] : end, blocks.subspan(taken),
             is_last         ? stops.high
             : slabs.empty() ? stops.low
                             : slabs.back().stops.high);
      taken = blocks.size();
      end += std::min(reach, box.high[axis] - end);
    }
  }

  std::vector<WallRegion> take_regions() { return std::move(regions_); }

 private:
  void add_region(std::span<kernels::PlacedBlock> blocks, const kernels::Cuboid& box,
                  const StopRange& stops) {
    PlacedBlocks own(blocks.begin(), blocks.end());
    blocks::sort_along(2, own);
    regions_.push_back({box, std::move(own), stops});
  }

  /// Returns whether cargo that is already loaded lies across a seam, and so forbids a cut there.
  [[nodiscard]] bool is_bridged(int axis, int seam) const {
    return !catalog_.instance.freedoms.cut_under_fixed_cargo &&
           std::ranges::any_of(tables_.fixed, [&](const kernels::PlacedBlock& fixed) {
             return fixed.low[axis] < seam && seam < tables_.box_of(fixed).high[axis];
           });
  }

  [[nodiscard]] int axis_with_most_seams(std::span<kernels::PlacedBlock> blocks, unsigned done) const {
    int best = done == 0 ? 0 : -1;
    std::size_t most = 1;
    for (int axis = 0; axis < 3; ++axis) {
      if ((done >> axis & 1U) != 0 || !catalog_.instance.freedoms.cut[axis]) continue;
      if (const std::size_t count = slabs_of(tables_, blocks, axis).size(); count > most)
        std::tie(best, most) = std::pair(axis, count);
    }
    return best;
  }

  const blocks::Catalog& catalog_;
  kernels::Tables tables_;
  int most_blocks_;
  kernels::Random& random_;
  std::vector<WallRegion> regions_;
};

}  // namespace

std::vector<WallRegion> regions_of(const blocks::Catalog& catalog, PlacedBlocks load,
                                   const kernels::Cuboid& frame, int most_blocks, kernels::Random& random) {
  Divider divider(catalog, most_blocks, random);
  divider.divide(load, frame, {}, 0);
  return divider.take_regions();
}

}  // namespace trimpack::walls
