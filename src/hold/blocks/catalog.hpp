// The blocks of a problem: groups of pieces that a construction places in one move.
#pragma once

#include <span>

#include "hold/blocks/grid.hpp"
#include "hold/blocks/placements.hpp"

namespace trimpack::blocks {

struct Need {
  int kind = 0;
  int count = 0;
};

/// Sorts needs by kind, and adds up those of each kind. Counts may be negative, and kinds that come to
/// nothing are left out.
std::vector<Need> merged(std::vector<Need> needs);

/// What only the host needs to know of a block.
struct BlockFacts {
  std::vector<Need> needs;  ///< The block's pieces, sorted by kind.
  /// The empty share of the block's box, or more. It is zero for grids and patterns of one kind.
  double looseness = 0;
  float base = 0;        ///< The area that its lowest pieces stand on.
  double footprint = 0;  ///< The mean base of its pieces.
  double density = 0;    ///< The density of its pieces.
  bool floor_only = false;
};

/// The loosest composite block that is made.
inline constexpr double loosest_block = 0.02;

/// Returns roughly how many blocks a greedy construction places.
int usual_block_count(const Instance& instance);

struct Catalog {
  /// Makes grids of one kind, pinwheels, and blocks that are two others side by side or stacked.
  /// The grids are about so many at most: more slow down every move of a job that has all the kinds.
  explicit Catalog(const Instance& instance, std::size_t grids = 20'000);

  /// The longest row of pieces, with their clearance, that fits in a length.
  [[nodiscard]] double longest_row(int axis, double length) const;
  [[nodiscard]] std::span<const kernels::Brick> bricks_of(int block) const;

  const Instance& instance;
  Grid grid;
  std::shared_ptr<const OwnedTables> tables;
  /// The facts of each loose block. The blocks of the fixed cargo come after those in the tables.
  std::vector<BlockFacts> facts;
  std::vector<std::vector<int>> blocks_of_kind;   ///< The loose blocks, by the first kind that they need.
  std::vector<std::vector<int>> singles_of_kind;  ///< The blocks of a single piece, by its kind.
  kernels::Int3 longest{};                        ///< The longest edge of those blocks on each axis.
};

}  // namespace trimpack::blocks
