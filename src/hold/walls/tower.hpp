// Pieces on top of each other, flush with one corner, and the strongest lowest.
#pragma once

#include <optional>
#include <vector>

#include "hold/blocks/catalog.hpp"

namespace trimpack::walls {

/// Pieces of one kind, all turned the same way. Lengths are in cells.
struct TurnedKind {
  const kernels::Shape* shape = nullptr;
  int block = 0;  ///< The block that consists of one such piece.
  int depth = 0;
  int width = 0;
  int height = 0;
  int left = 0;
  bool floor_only = false;
};

/// A tower's tests only keep a draft from wasting room. The kernel has the last word on every rule.
class Tower {
 public:
  Tower(const blocks::Catalog& catalog, int headroom)
      : tables_(catalog.tables->scalars), freedoms_(catalog.instance.freedoms), headroom_(headroom) {}

  [[nodiscard]] int headroom() const { return headroom_; }
  /// Returns the pieces of the tower, from the bottom up.
  [[nodiscard]] const std::vector<const TurnedKind*>& storeys() const { return storeys_; }
  /// How many pieces would be under one of this kind, if it can go in.
  [[nodiscard]] std::optional<std::size_t> storey_for(const TurnedKind& turned) const;
  void insert(const TurnedKind& turned, std::size_t storey);
  /// Puts the pieces in order of width, if they stand that way. Returns whether they do.
  bool taper(bool upwards);

 private:
  [[nodiscard]] bool carries(const TurnedKind& lower, const TurnedKind& upper) const;
  [[nodiscard]] bool bears(const TurnedKind& turned, std::size_t storey) const;

  const kernels::Tables& tables_;
  const Freedoms& freedoms_;
  int headroom_;
  std::vector<const TurnedKind*> storeys_;
  kernels::Int2 least_base_{kernels::most_cells, kernels::most_cells};
  kernels::Int2 furthest_center_{};
};

}  // namespace trimpack::walls
