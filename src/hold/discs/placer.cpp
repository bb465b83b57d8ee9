#include "hold/discs/placer.hpp"

#include "hold/discs/rows.hpp"

namespace trimpack::discs {
namespace {

/// More towers are better, and then a shorter reach towards the door.
using Merit = std::pair<std::size_t, double>;

Merit merit_of(std::span<const std::optional<Vec2>> places) {
  Merit merit{0, infinity};
  for (const std::optional<Vec2>& place : places) {
    if (place) merit = {merit.first + 1, std::min(merit.second, -(*place)[0])};
  }
  return merit;
}

}  // namespace

Placer::Placer(Floor& floor, std::size_t towers) : floor_(floor) {
  const RowTuning& tuning = floor.instance.tuning.rows;
  coarseness_ = towers > tuning.most_exact_towers ? tuning.coarseness : 0;
}

std::vector<Vec2> Placer::best_rows(std::span<const Tower> towers) const {
  const Tower& tallest = *std::ranges::max_element(towers, {}, &Tower::height);
  const double pitch = 2 * tallest.radius + floor_.instance.gap;
  const Interval across = floor_.range_of(tallest, 1);
  const Interval along = floor_.range_of(tallest, 0);
  // Rows begin at the far end, or just clear of all the cargo that is in.
  double front = along.low;
  for (const Floor::Body& body : floor_.bodies())
    front = body.stop ? std::max(front, body.box.high[0] + pitch / 2) : front;
  std::vector<Vec2> best;
  Merit best_merit{0, 0};
  for (const double start : {front, front - (1 - std::numbers::sqrt3 / 2) * pitch, along.low}) {
    Vec2 span{(along.high - start) / pitch, (across.high - across.low) / pitch};
    if (start < along.low || span[0] < 0 || span[1] < -1e-11) continue;
    // In a hold that is far too large, no pattern reaches further than the square one.
    const auto count = static_cast<double>(towers.size());
    span[1] = std::min(span[1], count);
    span[0] = std::min(span[0], (front - start) / pitch + 2 + 2 * count / std::max(std::floor(span[1]), 1.0));
    for (const Rows& pattern : patterns_for(span)) {
      std::vector<Vec2> centers;
      for (const auto& [x, y] : pattern.centers(span)) {
        const Vec2 center{start + x * pitch, across.low + y * pitch};
        if (centers.size() < towers.size() && floor_.is_free(tallest, center)) centers.push_back(center);
      }
      if (centers.empty() || Merit(centers.size(), -centers.back()[0]) <= best_merit) continue;
      best_merit = {centers.size(), -centers.back()[0]};
      best = std::move(centers);
    }
    if (front == along.low) break;
  }
  return best;
}

Placer::Places Placer::put(std::span<Tower> towers, std::span<const Vec2> centers) {
  Places places;
  for (Tower& tower : towers) {
    if (places.size() < centers.size()) {
      places.emplace_back(centers[places.size()]);
    } else {
      if (!niches_ || !niches_->suit(tower, coarseness_)) niches_.emplace(floor_, tower);
      places.push_back(niches_->take());
    }
    if (!places.back()) continue;
    tower.center = *places.back();
    floor_.add(tower);
  }
  return places;
}

std::size_t Placer::place(std::span<Tower> towers, bool tries_rows) {
  const std::size_t before = floor_.bodies().size();
  const std::vector<Vec2> rows = tries_rows && towers.size() >= floor_.instance.tuning.rows.fewest_for_rows
                                     ? best_rows(towers)
                                     : std::vector<Vec2>();
  const auto undo = [&] {
    floor_.truncate(before);
    niches_.reset();
  };
  Places places = put(towers, {});
  if (!rows.empty()) {
    undo();
    Places in_rows = put(towers, rows);
    if (merit_of(in_rows) >= merit_of(places)) {
      places = std::move(in_rows);
    } else {
      undo();
      places = put(towers, {});
    }
  }
  std::size_t placed = 0;
  for (std::size_t n = 0; n < towers.size(); ++n) {
    if (places[n]) std::swap(towers[n], towers[placed++]);
  }
  return placed;
}

}  // namespace trimpack::discs
