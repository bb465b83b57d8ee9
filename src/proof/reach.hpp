// Pieces that are pushed into a corner end at sums of their edges, so a bound need not look at other extents.
#pragma once

#include <span>

#include "model/instance.hpp"

namespace trimpack::proof {

/// The verifier's tolerance lets a row of pieces be up to this share too long.
inline constexpr double slack = 1e-7;

/// Returns a size with the clearance between pieces added to it. Pieces of such sizes may touch.
inline Vec3 with_gap(const Instance& instance, const Vec3& size) {
  return {size[0] + instance.gap, size[1] + instance.gap, size[2]};
}

/// Returns the size of a box that a piece keeps to itself. For a disc, that is the square inside it.
inline Vec3 core_of(const Instance& instance, const Pose& pose) {
  if (!pose.is_round()) return with_gap(instance, to_vec3(pose.size));
  return {pose.size[0] / std::numbers::sqrt2, pose.size[1] / std::numbers::sqrt2, pose.size[2]};
}

/// Returns the least volume that a piece takes up with its clearance.
double volume_with_gap(const Instance& instance, const Kind& kind);

/// The lengths that rows of some pieces can have along one axis of the hold, with their clearance.
class Reach {
 public:
  /// `counts` has the pieces of each kind.
  Reach(const Instance& instance, std::span<const int> counts, int axis);

  /// No row that fits the hold is longer than this.
  [[nodiscard]] double longest() const { return at_most(limit_); }
  [[nodiscard]] double at_most(double length) const;
  /// Returns infinity if no row is longer.
  [[nodiscard]] double above(double length) const;

 private:
  /// Adds the rows that have one more piece, with any of these edges. Returns whether any length is new.
  bool extend(std::span<const double> edges);

  double limit_;
  double rounding_;  ///< Lengths that are this close are the same.
  double quantum_;
  /// The lengths, in order. There are none if they are too many to list, and then any whole number of quanta
  /// counts as one. Discs nest, and so give any length on the floor plan.
  std::vector<double> sums_{0};
};

/// Returns the part of the hold that rows of these pieces can reach, with their clearance.
Vec3 reachable_room(const Instance& instance, std::span<const int> counts);

}  // namespace trimpack::proof
