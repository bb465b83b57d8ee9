#include "stats/distance.hpp"

#include <cmath>
#include <map>

#include "model/objective.hpp"

namespace trimpack::stats {
namespace {

/// A round piece counts as the box inside it, since the boxes around such pieces overlap.
Point core_of(const Instance& instance, const Piece& piece) {
  const Pose& pose = instance.pose_of(piece);
  const int round_axes = instance.kinds[piece.kind].shape == ItemShape::ball ? instance.dims
                         : pose.is_round()                                   ? 2
                                                                             : 0;
  Point size = pose.size;
  for (int k = 0; k < round_axes; ++k) size[k] /= std::sqrt(round_axes);
  return size;
}

}  // namespace

std::pair<double, double> Silhouette::Body::place_of(const Point& center) const {
  return {std::floor(center[0] / size[0]), center[1]};
}

Silhouette::Silhouette(const Instance& instance, const Layout& layout)
    : dims_(instance.dims), mirrored_axes_(instance.gravity() ? 2 : instance.dims) {
  const Tally tally(instance, layout);
  std::map<std::pair<int, Point>, std::vector<Point>> groups;
  for (const Piece& piece : layout) {
    Point& center = groups[{piece.kind, core_of(instance, piece)}].emplace_back();
    for (int k = 0; k < dims_; ++k)
      center[k] = piece.center[k] - (k < mirrored_axes_ ? (tally.low[k] + tally.high[k]) / 2 : 0);
  }
  for (auto& [key, centers] : groups) {
    Body& body = bodies_.emplace_back(Body{key.first, key.second, std::move(centers)});
    std::ranges::sort(body.centers, {}, [&](const Point& center) { return body.place_of(center); });
    volume_ += static_cast<double>(body.centers.size()) * volume_of(body, {}, {});
  }
}

double Silhouette::volume_of(const Body& body, const Point& one, const Point& other) const {
  double volume = 1;
  for (int k = 0; k < dims_; ++k) volume *= std::max(body.size[k] - std::abs(other[k] - one[k]), 0.0);
  return volume;
}

double Silhouette::volume_shared(const Body& body, const Point& center) const {
  const auto place_of = [&](const Point& point) { return body.place_of(point); };
  const auto [slab, across] = place_of(center);
  double sum = 0;
  for (const double near : {slab - 1, slab, slab + 1}) {
    auto other = std::ranges::lower_bound(body.centers, std::pair(near, across - body.size[1]), {}, place_of);
    for (; other != body.centers.end() && place_of(*other) <= std::pair(near, across + body.size[1]);
         ++other) {
      sum += volume_of(body, center, *other);
    }
  }
  return sum;
}

double Silhouette::volume_shared_with(const Silhouette& other, unsigned mirrors) const {
  const auto key_of = [](const Body& body) { return std::tie(body.kind, body.size); };
  double sum = 0;
  auto like = other.bodies_.begin();
  for (const Body& body : bodies_) {
    while (like != other.bodies_.end() && key_of(*like) < key_of(body)) ++like;
    if (like == other.bodies_.end() || key_of(*like) != key_of(body)) continue;
    for (Point center : body.centers) {
      for (int k = 0; k < mirrored_axes_; ++k) center[k] *= (mirrors >> k & 1U) != 0 ? -1 : 1;
      sum += volume_shared(*like, center);
    }
  }
  return sum;
}

double Silhouette::distance_to(const Silhouette& other) const {
  const double volume = std::max(volume_, other.volume_);
  double shared = 0;
  for (unsigned mirrors = 0; mirrors < 1U << mirrored_axes_; ++mirrors)
    shared = std::max(shared, volume_shared_with(other, mirrors));
  // What is left between equal layouts is rounding.
  constexpr double steps = 1e6;
  return volume > 0 ? std::round(steps * std::max(1 - shared / volume, 0.0)) / steps : 0;
}

}  // namespace trimpack::stats
