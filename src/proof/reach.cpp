#include "proof/reach.hpp"

#include <cmath>

namespace trimpack::proof {

double volume_with_gap(const Instance& instance, const Kind& kind) {
  double least = infinity;
  for (const Pose& pose : kind.poses)
    least = std::min(least, pose.is_round() ? kind.volume : Box{{}, core_of(instance, pose)}.volume());
  return least;
}

Reach::Reach(const Instance& instance, std::span<const int> counts, int axis)
    : limit_(with_gap(instance, instance.room.size())[axis] * (1 + slack)),
      rounding_(1e-11 * limit_),
      quantum_(instance.quantum) {
  if (axis < 2 && instance.has_discs()) {
    quantum_ = 0;
    sums_.clear();
    return;
  }
  // By then the sums are so dense that they lift no bound.
  constexpr std::size_t most_steps = 50'000;
  std::size_t steps = 0;
  for (std::size_t kind = 0; kind < counts.size() && steps <= most_steps; ++kind) {
    if (counts[kind] == 0) continue;
    std::vector<double> edges;
    for (const Pose& pose : instance.kinds[kind].poses) {
      const double edge = with_gap(instance, to_vec3(pose.size))[axis];
      if (std::ranges::count(edges, edge) == 0) edges.push_back(edge);
    }
    for (int piece = 0; piece < counts[kind] && steps <= most_steps; ++piece) {
      steps += sums_.size() * edges.size();
      if (!extend(edges)) break;
    }
  }
  if (steps > most_steps) sums_.clear();
}

bool Reach::extend(std::span<const double> edges) {
  const std::vector<double> shorter = sums_;
  for (const double edge : edges) {
    const auto merged = std::ssize(sums_);
    for (const double sum : shorter) {
      if (sum + edge <= limit_) sums_.push_back(sum + edge);
    }
    std::ranges::inplace_merge(sums_, sums_.begin() + merged);
  }
  const auto are_same = [&](double a, double b) { return b - a <= rounding_; };
  sums_.erase(std::unique(sums_.begin(), sums_.end(), are_same), sums_.end());
  return sums_.size() > shorter.size();
}

double Reach::at_most(double length) const {
  if (!sums_.empty()) return *std::prev(std::ranges::upper_bound(sums_, length + rounding_));
  return quantum_ > 0 ? std::floor((length + rounding_) / quantum_) * quantum_ : length;
}

double Reach::above(double length) const {
  if (sums_.empty()) return at_most(length) + quantum_;
  const auto next = std::ranges::upper_bound(sums_, length + rounding_);
  return next == sums_.end() ? infinity : *next;
}

Vec3 reachable_room(const Instance& instance, std::span<const int> counts) {
  Vec3 room{};
  for (int k = 0; k < 3; ++k) room[k] = Reach(instance, counts, k).longest();
  return room;
}

}  // namespace trimpack::proof
