// Sorts the blocks by appeal, and indexes them by size and by the pieces that they need.
#pragma once

#include "hold/blocks/catalog.hpp"
#include "hold/blocks/preferences.hpp"

namespace trimpack::blocks {

/// Some pieces that a job may load.
struct Entry {
  int kind = 0;
  int count = 0;
  /// The worth of one piece. All pieces together are worth less than kernels::unlimited.
  int worth = 0;
  double priority = 1;  ///< A factor on their volume, in the appeal of a block.
};

/// Makes an index for putting pieces into a room of this size. They must be sorted by kind, with the fixed
/// cargo among them. The cost does not depend on how many other pieces there are. Of the preferences, only
/// those for blocks count.
std::shared_ptr<const OwnedIndex> make_index(const Catalog& catalog, const Preferences& preferences,
                                             std::span<const Entry> pieces, const kernels::Int3& room,
                                             const Allowance& allowance);

/// Gives pieces their own values, and the priorities of some preferences.
class Indexer {
 public:
  /// Prepares indices for a load of up to so many pieces of each kind.
  Indexer(const Catalog& catalog, const Preferences& preferences, const std::vector<int>& counts);

  /// Makes an index for some of those pieces.
  [[nodiscard]] std::shared_ptr<const OwnedIndex> index_of(std::span<const Need> pieces,
                                                           const kernels::Int3& room,
                                                           const Allowance& allowance) const;
  [[nodiscard]] double priority_of(int kind) const { return priorities_[kind]; }

 private:
  const Catalog& catalog_;
  Preferences preferences_;
  std::vector<double> priorities_;
};

/// Makes an index for loading so many pieces of each kind into the whole hold, the fixed cargo included.
std::shared_ptr<const OwnedIndex> make_index(const Catalog& catalog, const Preferences& preferences,
                                             const std::vector<int>& counts);

/// What that costs, in the kernel's units of work.
std::int64_t index_work(const Catalog& catalog);

/// The pieces of each kind that can be loaded at all.
std::vector<int> all_pieces(const Instance& instance);

/// The fixed cargo, and pieces of the kinds in this order until they fill the volume or the payload.
std::vector<int> first_pieces(const Instance& instance, std::span<const int> kinds, double volume);

/// Returns how many of each kind fit the payload, if those with the most value for their mass go first.
std::vector<int> pieces_within_payload(const Instance& instance);

}  // namespace trimpack::blocks
