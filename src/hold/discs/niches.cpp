#include "hold/discs/niches.hpp"

#include <utility>

namespace trimpack::discs {

Niches::Niches(const Floor& floor, const Tower& like)
    : floor_(floor), like_{.radius = like.radius, .height = like.height, .stop = like.stop} {
  for (const Cut& plane : floor.planes()) {
    const double length = std::hypot(plane.normal[0], plane.normal[1]);
    if (length == 0) continue;
    const Track side{{plane.normal[0] / length, plane.normal[1] / length},
                     (plane.offset - Floor::inset(plane, like)) / length};
    for (const Track& other : sides_) cross(side, other);
    sides_.push_back(side);
  }
}

bool Niches::suit(const Tower& tower, double share) const {
  const auto is_near = [&](double own, double theirs) {
    return own <= theirs && own >= (1 - share) * theirs;
  };
  const Instance& instance = floor_.instance;
  const bool has_open_top = instance.cuts.empty() && instance.keep_out.empty() && !instance.has_fixed_cargo();
  return tower.stop == like_.stop && is_near(tower.radius, like_.radius) &&
         (has_open_top || is_near(tower.height, like_.height));
}

std::optional<Vec2> Niches::take() {
  last_met_.resize(floor_.bodies().size(), -1);
  while (known_ < std::ssize(floor_.bodies())) take_in(known_++);
  while (!places_.empty()) {
    const auto [order, x] = places_.top();
    places_.pop();
    if (const Vec2 center{x, order[1]}; floor_.is_free(like_, center)) return center;
  }
  return std::nullopt;
}

void Niches::list_tracks(const Floor::Body& body, std::vector<Track>& tracks) const {
  if (!floor_.is_in_the_way(body, like_)) return;
  const Box& box = body.box;
  const double distance = floor_.distance_from(body, like_);
  if (box.is_round) return tracks.push_back({{box.middle(0), box.middle(1)}, box.radius() + distance, true});
  // The deepest place is never against the far side of a rectangle.
  tracks.insert(
      tracks.end(),
      {{{1, 0}, box.high[0] + distance}, {{0, 1}, box.low[1] - distance}, {{0, 1}, box.high[1] + distance}});
}

void Niches::take_in(int number) {
  const std::vector<Floor::Body>& bodies = floor_.bodies();
  own_.clear();
  list_tracks(bodies[number], own_);
  others_ = sides_;
  floor_.all_near(bodies[number].box, 2 * like_.radius + floor_.instance.gap, [&](int other) {
    if (other < number && std::exchange(last_met_[other], number) != number)
      list_tracks(bodies[other], others_);
    return true;
  });
  for (const Track& track : own_) {
    for (const Track& other : others_) cross(track, other);
  }
  // Where a tower cannot pass a disc for the sake of its stop, it may still stand straight before it.
  if (floor_.instance.has_stops() && own_.size() == 1) cross(own_[0], {{0, 1}, own_[0].point[1]});
}

void Niches::cross(const Track& one, const Track& other) {
  if (!one.is_circle && other.is_circle) return cross(other, one);
  const Vec2& a = one.point;
  const Vec2& b = other.point;
  if (!one.is_circle) {
    const double turn = a[0] * b[1] - a[1] * b[0];
    if (std::abs(turn) > 1e-9)
      offer({(one.length * b[1] - other.length * a[1]) / turn,
             (other.length * a[0] - one.length * b[0]) / turn});
    return;
  }
  // Both crossings lie on a chord of the first circle, which is `along` from its centre in this direction.
  Vec2 towards = b;
  double along = other.length - (a[0] * b[0] + a[1] * b[1]);
  if (other.is_circle) {
    const double apart = std::sqrt((b[0] - a[0]) * (b[0] - a[0]) + (b[1] - a[1]) * (b[1] - a[1]));
    if (apart == 0) return;
    towards = {(b[0] - a[0]) / apart, (b[1] - a[1]) / apart};
    along = (apart + (one.length - other.length) * (one.length + other.length) / apart) / 2;
  }
  if (std::abs(along) > one.length + floor_.instance.tolerance) return;
  const double half = std::sqrt(std::max((one.length - along) * (one.length + along), 0.0));
  for (const double across : {half, -half})
    offer({a[0] + along * towards[0] - across * towards[1], a[1] + along * towards[1] + across * towards[0]});
}

void Niches::offer(const Vec2& center) {
  if (floor_.is_free(like_, center))
    places_.emplace(Vec2{std::round(center[0] / floor_.instance.tolerance), center[1]}, center[0]);
}

}  // namespace trimpack::discs
