// Volume alone misses that two pieces of over half a hold's width never go side by side. Conservative scales,
// or dual feasible functions (Fekete and Schepers), round such edges up and small ones down, in such a way
// that whatever fits a box still has no more than its volume.
#pragma once

#include <span>

#include "model/instance.hpp"

namespace trimpack::proof {

inline constexpr int scales = 15;

/// Returns a share of an edge or of a payload on one of the scales. The first scale changes nothing.
double scaled_share(int scale, double share);

/// Some pieces in a box, measured with a scale for each axis on which they take up much of it.
class ScaledCargo {
 public:
  /// `counts` has the pieces of each kind. The size of the box includes their clearance.
  ScaledCargo(const Instance& instance, std::span<const int> counts, const Vec3& box);

  /// Returns the share of the box that a piece takes, which is infinite if it fits in no pose.
  [[nodiscard]] double share_of(const Kind& kind) const;
  /// Returns whether it is proven that the pieces do not all fit.
  [[nodiscard]] bool overflows() const;
  /// Returns how many poses it has measured to choose the scales.
  [[nodiscard]] std::size_t steps() const { return steps_; }

 private:
  double fill();
  /// Gives an axis the scale that makes the box fullest.
  void choose_scale(int axis);

  const Instance& instance_;
  std::span<const int> counts_;
  Vec3 box_;
  std::array<int, 3> scales_{};
  std::size_t steps_ = 0;
  double fill_ = fill();
};

}  // namespace trimpack::proof
