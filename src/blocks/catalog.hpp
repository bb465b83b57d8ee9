// The blocks of a problem: groups of pieces that a construction places in one move.
#pragma once

#include <span>

#include "blocks/grid.hpp"

namespace trimpack::blocks {

struct Need {
  int kind = 0;
  int count = 0;
};

/// What only the host needs to know of a block.
struct BlockFacts {
  std::vector<Need> needs;  ///< Sorted by kind.
  double looseness =
      0;           ///< Zero for grids and patterns of one kind. Else the empty share of its box, or more.
  float base = 0;  ///< The area that its lowest pieces stand on.
  bool floor_only = false;
};

/// The loosest composite block that is made.
inline constexpr double loosest_block = 0.02;

struct Catalog {
  /// Makes grids of one kind, pinwheels, and blocks that are two others side by side or stacked.
  explicit Catalog(const Instance& instance);

  /// The longest row of pieces, with their clearance, that fits in a length.
  [[nodiscard]] double longest_row(int axis, double length) const;
  [[nodiscard]] std::span<const kernels::Brick> bricks_of(int block) const;

  const Instance& instance;
  Grid grid;
  std::shared_ptr<const OwnedTables> tables;
  std::vector<BlockFacts> facts;  ///< Of the loose blocks. Those of the fixed cargo come after them.
};

}  // namespace trimpack::blocks
