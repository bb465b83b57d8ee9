#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

namespace trimpack {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// The share of its square that a disc covers.
inline constexpr double disc_share = std::numbers::pi / 4;

using Vec2 = std::array<double, 2>;
using Vec3 = std::array<double, 3>;

struct Interval {
  double low = -infinity;
  double high = infinity;

  /// The upper end wins if the interval is empty.
  [[nodiscard]] double clamp(double value) const { return std::min(std::max(value, low), high); }
  [[nodiscard]] double distance(double value) const { return std::max({low - value, value - high, 0.0}); }
  void intersect(const Interval& other) {
    low = std::max(low, other.low);
    high = std::min(high, other.high);
  }
};

/// An axis-parallel box in three dimensions, or the standing cylinder inside one.
struct Box {
  Vec3 low{};
  Vec3 high{};
  bool is_round = false;  ///< Whether its base is the disc inside the box's square.

  static Box at(const Vec3& low, const Vec3& size) {
    return {low, {low[0] + size[0], low[1] + size[1], low[2] + size[2]}};
  }
  /// Returns a box that changes no other when it is included.
  static Box nothing() { return {{infinity, infinity, infinity}, {-infinity, -infinity, -infinity}}; }

  [[nodiscard]] double size(int axis) const { return high[axis] - low[axis]; }
  [[nodiscard]] Vec3 size() const { return {size(0), size(1), size(2)}; }
  [[nodiscard]] double middle(int axis) const { return (low[axis] + high[axis]) / 2; }
  [[nodiscard]] double base() const { return size(0) * size(1) * (is_round ? disc_share : 1); }
  [[nodiscard]] double volume() const { return base() * size(2); }

  /// The length shared along an axis. A gap counts as negative.
  [[nodiscard]] double overlap(const Box& other, int axis) const {
    return std::min(high[axis], other.high[axis]) - std::max(low[axis], other.low[axis]);
  }
  /// Returns the radius of a round base, and zero for any other.
  [[nodiscard]] double radius() const { return is_round ? size(0) / 2 : 0; }
  [[nodiscard]] Box bounds() const { return {low, high}; }
  /// Returns how deeply two bases overlap, seen from above. A gap counts as negative.
  [[nodiscard]] double depth_from_above(const Box& other) const {
    const double of_bounds = std::min(overlap(other, 0), overlap(other, 1));
    if (!is_round && !other.is_round) return of_bounds;
    return std::min(of_bounds,
                    radius() + other.radius() - std::hypot(gap_of_cores(other, 0), gap_of_cores(other, 1)));
  }
  /// Returns how deeply two boxes overlap, which is positive if their interiors meet.
  [[nodiscard]] double depth(const Box& other) const {
    return std::min(depth_from_above(other), overlap(other, 2));
  }
  /// Returns how far two that are in line along an axis can close up before they touch.
  [[nodiscard]] double gap_along(const Box& other, int axis) const {
    const double of_bounds = std::max(other.low[axis] - high[axis], low[axis] - other.high[axis]);
    if (axis == 2 || (!is_round && !other.is_round)) return of_bounds;
    const double reach = radius() + other.radius();
    const double aside = std::min(gap_of_cores(other, 1 - axis), reach);
    return of_bounds + reach - std::sqrt((reach - aside) * (reach + aside));
  }
  [[nodiscard]] bool contains(const Box& other, double tolerance) const {
    for (int k = 0; k < 3; ++k) {
      if (other.low[k] < low[k] - tolerance || other.high[k] > high[k] + tolerance) return false;
    }
    return true;
  }
  void include(const Box& other) {
    is_round = false;
    for (int k = 0; k < 3; ++k) {
      low[k] = std::min(low[k], other.low[k]);
      high[k] = std::max(high[k], other.high[k]);
    }
  }
  /// The largest normal·p over the box.
  template <class Normal>
  [[nodiscard]] double reach(const Normal& normal) const {
    double sum = 0;
    for (int k = 0; k < 3; ++k) sum += normal[k] * (normal[k] > 0 ? high[k] : low[k]);
    if (!is_round) return sum;
    return sum - radius() * (std::abs(normal[0]) + std::abs(normal[1]) - std::hypot(normal[0], normal[1]));
  }

 private:
  /// The core of a disc is its centre, and that of a rectangle is the rectangle.
  [[nodiscard]] double gap_of_cores(const Box& other, int axis) const {
    return std::max(
        std::max(other.low[axis] - high[axis], low[axis] - other.high[axis]) + radius() + other.radius(),
        0.0);
  }
};

template <class Values>
Vec3 to_vec3(const Values& values) {
  return {values[0], values[1], values[2]};
}

}  // namespace trimpack
