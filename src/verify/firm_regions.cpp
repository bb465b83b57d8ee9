#include "verify/firm_regions.hpp"

#include <cmath>

namespace trimpack::verifier {
namespace {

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

/// Keeps the part where depth(point), which must be linear, is not negative.
template <class Depth>
void clip(Polygon& polygon, const Depth& depth) {
  if (std::ranges::all_of(polygon, [&](const Vec2& point) { return depth(point) >= 0; })) return;
  Polygon kept;
  kept.reserve(polygon.size() + 1);
  Vec2 previous = polygon.back();
  for (const Vec2& point : polygon) {
    if ((depth(previous) < 0) != (depth(point) < 0)) {
      const double share = depth(previous) / (depth(previous) - depth(point));
      kept.push_back(
          {previous[0] + share * (point[0] - previous[0]), previous[1] + share * (point[1] - previous[1])});
    }
    if (depth(point) >= 0) kept.push_back(point);
    previous = point;
  }
  polygon = std::move(kept);
}

/// A disc counts as the octagon inside it, which leaves its rim to the exact test.
Polygon outline_of(const Box& box) {
  const auto& [low, high, is_round] = box;
  if (!is_round) return {{low[0], low[1]}, {high[0], low[1]}, {high[0], high[1]}, {low[0], high[1]}};
  const double x = box.middle(0);
  const double y = box.middle(1);
  const double slant = box.radius() / std::numbers::sqrt2;
  return {{high[0], y}, {x + slant, y + slant}, {x, high[1]}, {x - slant, y + slant},
          {low[0], y},  {x - slant, y - slant}, {x, low[1]},  {x + slant, y - slant}};
}

void clip_to_base(Polygon& polygon, const Box& box, double tolerance) {
  if (!box.is_round) {
    for (int k = 0; k < 2; ++k) {
      clip(polygon, [&](const Vec2& point) { return point[k] - box.low[k]; });
      clip(polygon, [&](const Vec2& point) { return box.high[k] - point[k]; });
    }
    return;
  }
  const Polygon outline = outline_of(box);
  for (Vec2 previous = outline.back(); const Vec2& corner : outline) {
    // Without the tolerance, each piece of a tower would add corners that are only rounding.
    clip(polygon,
         [&](const Vec2& point) { return turn(previous, corner, point) + tolerance * box.radius() / 2; });
    previous = corner;
  }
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
    if (piece.is_grounded()) {
      firm[i] = outline_of(piece.box);
      continue;
    }
    corners.clear();
    for (const Contact& contact : piece.rests_on) {
      part = firm[contact.below];
      clip_to_base(part, piece.box, cargo.tolerance);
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
