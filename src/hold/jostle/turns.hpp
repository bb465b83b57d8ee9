// The turns of single pieces, in which jostling and the patterns count.
#pragma once

#include <map>

#include "backend/jobs.hpp"
#include "hold/blocks/catalog.hpp"

namespace trimpack::stages {

/// Lists the turns of those kinds that it is asked for.
class TurnLister {
 public:
  explicit TurnLister(const blocks::Catalog& catalog)
      : catalog_(catalog), cargo_{catalog.tables->scalars, catalog.tables->contour} {}

  /// Returns the first turn of a kind of loose cargo, which must fit the hold.
  int first_of(int kind);
  int turn_of(const Piece& piece);
  /// Adds the turn of a block of one piece, and returns its number.
  int add(int block);
  int add_obstacle(const kernels::Cuboid& box);

  [[nodiscard]] const JostledCargo& cargo() const& { return cargo_; }
  [[nodiscard]] JostledCargo cargo() && { return std::move(cargo_); }

 private:
  int append(const kernels::Turn& turn, int block);

  const blocks::Catalog& catalog_;
  JostledCargo cargo_;
  std::map<int, int> firsts_;
};

/// Returns the berths of some loose pieces as blocks, from the floor up.
PlacedBlocks blocks_at(const JostledCargo& cargo, std::span<const kernels::Berth> berths);

}  // namespace trimpack::stages
