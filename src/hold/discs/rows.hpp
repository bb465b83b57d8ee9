// The regular patterns of equal discs: square, staggered and mixed rows.
#pragma once

#include <vector>

#include "model/geometry.hpp"

namespace trimpack::discs {

/// Parallel rows in which the discs have one spacing. Lengths are in diameters, and from the centre of the
/// first disc.
struct Rows {
  struct Row {
    double place = 0;  ///< Where the row lies, across its own direction.
    double shift = 0;  ///< Where its first disc is, along it.
  };

  int axis = 0;  ///< The rows run along this axis.
  double spacing = 1;
  std::vector<Row> rows;

  /// Returns the centres within a rectangle, by rising x.
  [[nodiscard]] std::vector<Vec2> centers(const Vec2& span) const;
};

/// Returns the patterns that are worth trying where the centres may span a rectangle.
std::vector<Rows> patterns_for(const Vec2& span);

}  // namespace trimpack::discs
