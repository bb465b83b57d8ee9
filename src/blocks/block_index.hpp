// Sorts the blocks by appeal, and indexes them by size and by the pieces that they need.
#pragma once

#include "blocks/catalog.hpp"
#include "blocks/preferences.hpp"

namespace trimpack::blocks {

/// For loading so many pieces of each kind, the fixed cargo included.
std::shared_ptr<const OwnedIndex> make_index(const Catalog& catalog, const Preferences& preferences,
                                             const std::vector<int>& counts);

/// What that costs, in the kernel's units of work.
std::int64_t index_work(const Catalog& catalog);

/// The pieces of each kind that can be loaded at all.
std::vector<int> all_pieces(const Instance& instance);

}  // namespace trimpack::blocks
