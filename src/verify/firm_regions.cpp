#include "verify/firm_regions.hpp"

#include <cmath>

namespace trimpack::verifier {
namespace {

using Vec2 = std::array<double, 2>;
/// A polygon is convex, and its corners run anticlockwise.
using Polygon = std::vector<Vec2>;

/// Twice the area of the triangle: positive if c lies to the left of the line from a to b.
double turn(const Vec2& a, const Vec2& b, const Vec2& c) {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

Polygon convex_hull(std::vector<Vec2>& points) {
  if (points.size() < 3) return {};
  std::ranges::sort(points);
  Polygon hull;
  hull.reserve(points.size() + 1);
  for (int half = 0; half < 2; ++half) {
    const std::size_t first = hull.size();
    for (const Vec2& point : points) {
      while (hull.size() >= first + 2 && turn(hull.end()[-2], hull.back(), point) <= 0) hull.pop_back();
      hull.push_back(point);
    }
    hull.pop_back();
    std::ranges::reverse(points);
  }
  return hull;
}

/// Keeps the part where direction·(p[axis] − limit) is not negative.
void clip(Polygon& polygon, int axis, double limit, double direction) {
  const auto depth = [&](const Vec2& point) { return direction * (point[axis] - limit); };
  if (std::ranges::all_of(polygon, [&](const Vec2& point) { return depth(point) >= 0; })) return;
  Polygon kept;
  kept.reserve(polygon.size() + 1);
  Vec2 previous = polygon.back();
  for (const Vec2& point : polygon) {
    if ((depth(previous) < 0) != (depth(point) < 0)) {
      const double share = depth(previous) / (depth(previous) - depth(point));
      Vec2& crossing = kept.emplace_back();
      crossing[axis] = limit;
      crossing[1 - axis] = previous[1 - axis] + share * (point[1 - axis] - previous[1 - axis]);
    }
    if (depth(point) >= 0) kept.push_back(point);
    previous = point;
  }
  polygon = std::move(kept);
}

bool encloses(const Polygon& polygon, const Vec2& point, double tolerance) {
  if (polygon.size() < 3) return false;
  Vec2 previous = polygon.back();
  for (const Vec2& corner : polygon) {
    const double length = std::abs(corner[0] - previous[0]) + std::abs(corner[1] - previous[1]);
    if (length > tolerance && turn(previous, corner, point) < -tolerance * length) return false;
    previous = corner;
  }
  return true;
}

}  // namespace

std::vector<int> doubtful_pieces(const Cargo& cargo) {
  std::vector<Polygon> firm(cargo.pieces.size());
  std::vector<int> doubtful;
  std::vector<Vec2> corners;
  Polygon part;
  for (const int i : cargo.from_floor_up) {
    const Loaded& piece = cargo.pieces[i];
    const auto& [low, high] = piece.box;
    if (piece.is_grounded()) {
      firm[i] = {{low[0], low[1]}, {high[0], low[1]}, {high[0], high[1]}, {low[0], high[1]}};
      continue;
    }
    corners.clear();
    for (const Contact& contact : piece.rests_on) {
      part = firm[contact.below];
      for (int k = 0; k < 2; ++k) {
        clip(part, k, low[k], 1);
        clip(part, k, high[k], -1);
      }
      corners.insert(corners.end(), part.begin(), part.end());
    }
    firm[i] = convex_hull(corners);
    const Vec2 center{piece.center_of_gravity(0), piece.center_of_gravity(1)};
    if (piece.mass > 0 && !encloses(firm[i], center, cargo.tolerance)) doubtful.push_back(i);
  }
  std::ranges::sort(doubtful);
  return doubtful;
}

}  // namespace trimpack::verifier
