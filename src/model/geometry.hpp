#pragma once

#include <algorithm>
#include <array>
#include <limits>

namespace trimpack {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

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

/// An axis-parallel box in three dimensions.
struct Box {
  Vec3 low{};
  Vec3 high{};

  static Box at(const Vec3& low, const Vec3& size) {
    return {low, {low[0] + size[0], low[1] + size[1], low[2] + size[2]}};
  }
  /// Returns a box that changes no other when it is included.
  static Box nothing() { return {{infinity, infinity, infinity}, {-infinity, -infinity, -infinity}}; }

  [[nodiscard]] double size(int axis) const { return high[axis] - low[axis]; }
  [[nodiscard]] Vec3 size() const { return {size(0), size(1), size(2)}; }
  [[nodiscard]] double middle(int axis) const { return (low[axis] + high[axis]) / 2; }
  [[nodiscard]] double base() const { return size(0) * size(1); }
  [[nodiscard]] double volume() const { return base() * size(2); }

  /// The length shared along an axis. A gap counts as negative.
  [[nodiscard]] double overlap(const Box& other, int axis) const {
    return std::min(high[axis], other.high[axis]) - std::max(low[axis], other.low[axis]);
  }
  /// Returns how deeply two boxes overlap, which is positive if their interiors meet.
  [[nodiscard]] double depth(const Box& other) const {
    return std::min(std::min(overlap(other, 0), overlap(other, 1)), overlap(other, 2));
  }
  [[nodiscard]] bool contains(const Box& other, double tolerance) const {
    for (int k = 0; k < 3; ++k) {
      if (other.low[k] < low[k] - tolerance || other.high[k] > high[k] + tolerance) return false;
    }
    return true;
  }
  void include(const Box& other) {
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
    return sum;
  }
};

template <class Values>
Vec3 to_vec3(const Values& values) {
  return {values[0], values[1], values[2]};
}

}  // namespace trimpack
