// The slice of the hold that one wall may take: where towers can stand in it, and how high.
#pragma once

#include "hold/walls/design.hpp"
#include "hold/walls/tower.hpp"

namespace trimpack::walls {

/// Where the hold has anything but straight walls, the design's axes are x, y and z.
class Slice {
 public:
  /// `obstacles` has the fixed cargo too.
  Slice(const kernels::Tables& tables, std::span<const kernels::Cuboid> obstacles, const Design& design,
        int from, int depth);

  /// The first place in the row, from `from` on, for a tower as wide as a piece and at least as high. The box
  /// reaches as high as the tower may.
  [[nodiscard]] std::optional<kernels::Cuboid> plot_for(const TurnedKind& turned, int from) const;

  /// Whether a box is inside the contour, and meets no obstacle.
  [[nodiscard]] bool is_clear(const kernels::Cuboid& box) const;

 private:
  [[nodiscard]] int ceiling_over(kernels::Cuboid plot) const;

  const kernels::Tables& tables_;
  kernels::Int3 axes_;
  kernels::Cuboid box_;
  std::vector<kernels::Cuboid> obstacles_;
};

}  // namespace trimpack::walls
