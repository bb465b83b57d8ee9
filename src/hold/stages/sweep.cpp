#include "hold/stages/sweep.hpp"

#include "hold/stages/patchwork.hpp"
#include "hold/walls/offers.hpp"

namespace trimpack::stages {
namespace {

kernels::Weights weights_for_regions(const Instance& instance) {
  kernels::Weights weights = usual_weights(instance, true);
  // Most of a wall's pieces are alike, so it is their fit that tells them apart.
  weights.contact_power = 2;
  return weights;
}

}  // namespace

kernels::Cuboid room_to_grow(const blocks::Catalog& catalog, const PlacedBlocks& load) {
  const kernels::Tables tables = catalog.tables->view();
  if (load.empty()) return {{}, tables.room};
  kernels::Cuboid box = blocks::bounds_of(tables, load);
  for (int k = 0; k < 3; ++k) {
    box.low[k] = k == 2 ? 0 : std::max(box.low[k] - 2 * catalog.longest[k], 0);
    box.high[k] += std::min(2 * catalog.longest[k], tables.room[k] - box.high[k]);
  }
  return box;
}

PlacedBlocks swept(const blocks::Catalog& catalog, PlacedBlocks load, const Sweep& sweep, Round& round,
                   Random& random) {
  const std::int64_t host_work =
      round.tuning.host_work.divided_block * (std::ssize(load) + std::ssize(sweep.counts));
  std::vector<walls::WallRegion> regions = walls::regions_of(catalog, std::move(load), sweep.frame,
                                                             round.tuning.regions.blocks_in_a_region, random);
  const std::vector<walls::Offer> offers =
      walls::offers_to(regions, catalog, sweep.indexer, sweep.counts, random);
  std::vector<std::size_t> busy;
  for (std::size_t n = 0; n < regions.size(); ++n) {
    if (offers[n].has_news || (!sweep.is_sound && !regions[n].blocks.empty())) busy.push_back(n);
  }
  std::vector<Patch> patches(busy.size());
  round.on_host(busy.size(), [&](int n) {
    walls::WallRegion& region = regions[busy[n]];
    const walls::Offer& offer = offers[busy[n]];
    patches[n] = {Goal(sweep.indexer.index_of(offer.pieces, region.box.size(), offer.allowance), region.box),
                  weights_for_regions(catalog.instance), std::exchange(region.blocks, {})};
  });
  round.work += host_work;
  const double work_each = sweep.work / static_cast<double>(std::max<std::size_t>(patches.size(), 1));
  rebuild_each(patches, (1 - round.tuning.regions.beam_share) * work_each, round, random);
  search_each(patches, round.tuning.regions.beam_share * work_each, round, random);
  if (sweep.jostler != nullptr) sweep.jostler->run(catalog, patches, sweep.work, round, random);
  for (std::size_t n = 0; n < busy.size(); ++n) {
    if (sweep.is_sound || patches[n].score != no_score)
      regions[busy[n]].blocks = std::move(patches[n].blocks);
  }
  PlacedBlocks result;
  for (const walls::WallRegion& region : regions)
    result.insert(result.end(), region.blocks.begin(), region.blocks.end());
  return result;
}

}  // namespace trimpack::stages
