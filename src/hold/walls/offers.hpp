// Divides what is still to be loaded, and the mass that is still allowed, among the regions of a load. Each
// has its share to itself, so their jobs are independent, and any mix of their results keeps the rules.
#pragma once

#include "hold/blocks/block_index.hpp"
#include "hold/walls/seams.hpp"

namespace trimpack::walls {

struct Offer {
  /// The region's own pieces, the fixed cargo, and some that are left over, sorted by kind.
  std::vector<blocks::Need> pieces;
  bool has_news = false;  ///< Whether any pieces are left over.
  blocks::Allowance allowance;
};

/// Returns an offer for each region, if so many pieces of each kind are to be loaded.
std::vector<Offer> offers_to(const std::vector<WallRegion>& regions, const blocks::Catalog& catalog,
                             const blocks::Indexer& indexer, std::vector<int> counts,
                             kernels::Random& random);

}  // namespace trimpack::walls
