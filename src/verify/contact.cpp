#include "verify/contact.hpp"

namespace trimpack::verifier {
namespace {

double distance_of_centers(const Box& one, const Box& other) {
  return std::hypot(one.middle(0) - other.middle(0), one.middle(1) - other.middle(1));
}

/// Returns half the length of the chord that passes a circle's centre at some distance.
double half_chord(double radius, double distance) {
  return std::sqrt(std::max((radius - distance) * (radius + distance), 0.0));
}

/// Returns the area of a disc that lies beyond such a chord.
double segment_area(double radius, double distance) {
  const double half = half_chord(radius, distance);
  return radius * radius * std::atan2(half, distance) - distance * half;
}

/// Returns how far from the centre of one disc the chord lies that it has in common with another.
double distance_of_common_chord(const Box& disc, const Box& other) {
  const double apart = distance_of_centers(disc, other);
  return (apart + (disc.radius() - other.radius()) * (disc.radius() + other.radius()) / apart) / 2;
}

bool is_one_disc_within(const Box& one, const Box& other) {
  return distance_of_centers(one, other) <= std::abs(one.radius() - other.radius());
}

double lens_area(const Box& one, const Box& other) {
  if (is_one_disc_within(one, other)) return std::min(one.base(), other.base());
  return segment_area(one.radius(), distance_of_common_chord(one, other)) +
         segment_area(other.radius(), distance_of_common_chord(other, one));
}

/// Returns the area of a disc between its centre and a point, which is negative in two of the quadrants.
double area_up_to(double radius, double x, double y) {
  const double along = std::min(std::abs(x), radius);
  const double across = std::min(std::abs(y), radius);
  const double area =
      std::hypot(along, across) <= radius
          ? along * across
          : disc_share * radius * radius - (segment_area(radius, along) + segment_area(radius, across)) / 2;
  return x * y < 0 ? -area : area;
}

double area_of_disc_in(const Box& disc, const Box& rectangle) {
  const auto up_to = [&](const Vec3& x, const Vec3& y) {
    return area_up_to(disc.radius(), x[0] - disc.middle(0), y[1] - disc.middle(1));
  };
  const Vec3& low = rectangle.low;
  const Vec3& high = rectangle.high;
  return up_to(high, high) - up_to(low, high) - up_to(high, low) + up_to(low, low);
}

bool covers(const Box& box, const Vec2& point) {
  // A point on the edge must count, however it has been rounded.
  const double rounding = 1e-12 * (box.size(0) + std::abs(point[0]) + std::abs(point[1]));
  if (box.is_round)
    return std::hypot(point[0] - box.middle(0), point[1] - box.middle(1)) <= box.radius() + rounding;
  const auto is_within = [&](int k) {
    return Interval{box.low[k], box.high[k]}.distance(point[k]) <= rounding;
  };
  return is_within(0) && is_within(1);
}

std::vector<Vec2> corners_of_lens(const Box& one, const Box& other) {
  if (is_one_disc_within(one, other)) return {};
  const double apart = distance_of_centers(one, other);
  const Vec2 towards{(other.middle(0) - one.middle(0)) / apart, (other.middle(1) - one.middle(1)) / apart};
  const double along = distance_of_common_chord(one, other);
  const double half = half_chord(one.radius(), along);
  const auto corner = [&](double across) {
    return Vec2{one.middle(0) + along * towards[0] - across * towards[1],
                one.middle(1) + along * towards[1] + across * towards[0]};
  };
  return {corner(half), corner(-half)};
}

/// Each side of the rectangle that crosses the disc gives the two ends of its part in there.
std::vector<Vec2> corners_of_disc_in(const Box& disc, const Box& rectangle) {
  std::vector<Vec2> corners;
  for (int k = 0; k < 2; ++k) {
    for (const double side : {rectangle.low[k], rectangle.high[k]}) {
      const double half = half_chord(disc.radius(), side - disc.middle(k));
      Interval part{disc.middle(1 - k) - half, disc.middle(1 - k) + half};
      part.intersect({rectangle.low[1 - k], rectangle.high[1 - k]});
      if (part.low >= part.high) continue;
      for (const double end : {part.low, part.high})
        corners.push_back(k == 0 ? Vec2{side, end} : Vec2{end, side});
    }
  }
  return corners;
}

}  // namespace

double shared_area(const Box& one, const Box& other) {
  if (one.is_round) return other.is_round ? lens_area(one, other) : area_of_disc_in(one, other);
  return other.is_round ? area_of_disc_in(other, one) : one.overlap(other, 0) * one.overlap(other, 1);
}

std::vector<Vec2> shared_corners(const Box& one, const Box& other) {
  if (one.is_round) return other.is_round ? corners_of_lens(one, other) : corners_of_disc_in(one, other);
  if (other.is_round) return corners_of_disc_in(other, one);
  std::vector<Vec2> corners;
  for (const double x : {std::max(one.low[0], other.low[0]), std::min(one.high[0], other.high[0])}) {
    for (const double y : {std::max(one.low[1], other.low[1]), std::min(one.high[1], other.high[1])})
      corners.push_back({x, y});
  }
  return corners;
}

Vec2 furthest_shared_point(const Box& one, const Box& other, const Vec2& direction) {
  // The furthest point of a disc wins if the other base has it too. Otherwise a corner does.
  const double length = std::hypot(direction[0], direction[1]);
  const std::vector<Vec2> corners = shared_corners(one, other);
  for (const auto& [disc, second] : {std::pair(&one, &other), {&other, &one}}) {
    const Vec2 tip{disc->middle(0) + disc->radius() * direction[0] / length,
                   disc->middle(1) + disc->radius() * direction[1] / length};
    const bool is_inner = corners.empty() && (!second->is_round || disc->radius() <= second->radius());
    if (disc->is_round && (is_inner || covers(*second, tip))) return tip;
  }
  return std::ranges::max(
      corners, {}, [&](const Vec2& corner) { return corner[0] * direction[0] + corner[1] * direction[1]; });
}

}  // namespace trimpack::verifier
