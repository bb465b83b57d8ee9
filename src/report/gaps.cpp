#include "report/gaps.hpp"

#include <map>

#include "model/units.hpp"
#include "verify/cargo.hpp"
#include "verify/shadows.hpp"

namespace trimpack::report {
namespace {

/// What lies on one side of a box.
struct Side {
  double gap = 0;   ///< The distance to the next thing in line.
  double play = 0;  ///< How far the box can slide that way, if it pushes the other pieces along.
};

/// Returns the lower and the upper side of a box that has the hold to itself.
std::array<Side, 2> sides_in(const Hold& hold, const Box& box, int axis) {
  std::array gaps{box.low[axis] - value_or(hold.min, axis, 0), hold.max[axis] - box.high[axis]};
  for (const Cut& cut : hold.cuts) {
    if (cut.normal[axis] == 0) continue;
    double& gap = gaps[cut.normal[axis] > 0 ? 1 : 0];
    gap = std::min(gap, (cut.offset - box.reach(cut.normal)) / std::abs(cut.normal[axis]));
  }
  return {Side{gaps[0], gaps[0]}, Side{gaps[1], gaps[1]}};
}

/// Returns the sides of each box. Those from `pieces` on are obstacles, which cannot slide.
std::vector<std::array<Side, 2>> sides_of(const Hold& hold, const std::vector<Box>& boxes, std::size_t pieces,
                                          int axis, double tolerance) {
  std::vector<std::array<Side, 2>> sides(boxes.size());
  for (std::size_t i = 0; i < pieces; ++i) sides[i] = sides_in(hold, boxes[i], axis);
  std::vector<std::pair<int, int>> pairs;
  verifier::for_each_in_line(boxes, axis, tolerance,
                             [&](int before, int after) { pairs.emplace_back(before, after); });
  std::ranges::sort(pairs, {}, [&](const auto& pair) { return boxes[pair.first].middle(axis); });
  const auto meet = [&](Side& side, const Side& next, double gap) {
    side = {std::min(side.gap, gap), std::min(side.play, gap + next.play)};
  };
  const auto gap_between = [&](int one, int other) {
    return std::max(boxes[one].gap_along(boxes[other], axis), 0.0);
  };
  for (const auto& [before, after] : pairs)
    meet(sides[after][0], sides[before][0], gap_between(before, after));
  std::ranges::reverse(pairs);
  for (const auto& [before, after] : pairs)
    meet(sides[before][1], sides[after][1], gap_between(before, after));
  return sides;
}

}  // namespace

Gaps find_gaps(const Hold& hold, LengthUnit unit, const std::vector<Placement>& placements) {
  const double centimetre = 0.01 / si_factor(unit);
  const double tolerance = 1e-5 * centimetre;
  std::vector<Box> boxes;
  std::ranges::transform(placements, std::back_inserter(boxes), verifier::box_of);
  for (const Region& region : hold.keep_out) boxes.push_back({to_vec3(region.min), to_vec3(region.max)});
  Gaps gaps{.limit = most_gaps / si_factor(unit) + tolerance};
  std::map<std::tuple<int, double, double>, Gap> by_place;
  for (int axis = 0; axis < 2; ++axis) {
    const auto sides = sides_of(hold, boxes, placements.size(), axis, tolerance);
    for (int i = 0; i < std::ssize(placements); ++i) {
      const auto& [lower, upper] = sides[i];
      const double sum = lower.play + upper.play;
      gaps.sums[axis] = std::max(gaps.sums[axis], sum);
      for (const auto& [from, width] : {std::pair(boxes[i].low[axis] - lower.gap, lower.gap),
                                        std::pair(boxes[i].high[axis], upper.gap)}) {
        if (width < centimetre - tolerance) continue;
        const std::tuple place{axis, std::round(from / tolerance), std::round(width / tolerance)};
        Gap& gap = by_place.try_emplace(place, Gap{axis, from, from + width}).first->second;
        gap.sum = std::max(gap.sum, sum);
        gap.pieces.push_back(i);
      }
    }
  }
  for (auto& [place, gap] : by_place) gaps.list.push_back(std::move(gap));
  std::ranges::stable_sort(gaps.list, std::greater<>(), [&](const Gap& gap) {
    return std::pair(gap.sum > gaps.limit, std::round((gap.to - gap.from) / tolerance));
  });
  return gaps;
}

}  // namespace trimpack::report
