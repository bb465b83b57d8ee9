// One pass over a large load: it is cut into regions at its seams, and each is rebuilt by jobs of its own.
// A job sees only its region, so its cost does not depend on the rest of the load.
#pragma once

#include "hold/blocks/block_index.hpp"
#include "hold/jostle/patches.hpp"

namespace trimpack::stages {

struct Sweep {
  kernels::Cuboid frame;
  const std::vector<int>& counts;  ///< How many pieces of each kind are to be loaded.
  const blocks::Indexer& indexer;
  /// Whether the load keeps the rules, and is inside the frame. If not, every region is put back by a job.
  bool is_sound = false;
  /// The work for all regions together. Without any, each is only put back and filled up.
  double work = 0;
  PatchJostler* jostler = nullptr;  ///< If there is one, it has a turn at the regions once they are rebuilt.
};

/// The bounds of a load, with room for a few more pieces on every side as far as the hold has it.
kernels::Cuboid room_to_grow(const blocks::Catalog& catalog, const PlacedBlocks& load);

/// The result keeps the rules. A load that was sound loses no value, even if the stop comes.
PlacedBlocks swept(const blocks::Catalog& catalog, PlacedBlocks load, const Sweep& sweep, Round& round,
                   Random& random);

}  // namespace trimpack::stages
