// From a load to a job of jostling, and from its result back to a load.
#pragma once

#include "hold/blocks/catalog.hpp"
#include "search/start.hpp"

namespace trimpack::stages {

/// Returns a job that finds room in a frame for a load and for some newcomers, which are given by their
/// kinds.
Jostle jostle_job(const blocks::Catalog& catalog, const PlacedBlocks& load, std::span<const int> newcomers,
                  const kernels::Cuboid& frame);

/// Makes a job go on from its first valid load to ever cheaper ones. The load is much like this tally.
void aim_to_shrink(const blocks::Catalog& catalog, const Tally& load, Jostle& job);

/// Makes a job keep the balance window for cargo like this tally. With `keeps_trim`, its load also stays
/// about as well in trim as the tally is.
void keep_balance(const blocks::Catalog& catalog, const Tally& load, bool keeps_trim, Jostle& job);

/// Returns the best load of a job as blocks, from the floor up. It still has to be put back.
PlacedBlocks best_load_of(const Jostle& job);

}  // namespace trimpack::stages
