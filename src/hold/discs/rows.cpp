#include "hold/discs/rows.hpp"

#include "kernels/portable.hpp"

namespace trimpack::discs {
namespace {

/// The rows of a honeycomb are this far apart.
constexpr double closest_pitch = std::numbers::sqrt3 / 2;
/// A row that is too long by this much is only rounded.
constexpr double rounding = 1e-11;

int count_within(double span, double spacing) {
  return span < -rounding ? 0 : 1 + static_cast<int>((span + rounding) / spacing);
}

/// Returns rows of which the first `staggered` gaps have this pitch, and the others are square.
Rows with_gaps(int axis, int count, int staggered, double pitch) {
  const double shift = std::sqrt(1 - pitch * pitch);
  Rows pattern{axis, std::max(1.0, 2 * shift), {{}}};
  for (int gap = 0; gap + 1 < count; ++gap) {
    const Rows::Row last = pattern.rows.back();
    pattern.rows.push_back(gap < staggered ? Rows::Row{last.place + pitch, shift - last.shift}
                                           : Rows::Row{last.place + 1, last.shift});
  }
  return pattern;
}

/// Adds the patterns that put so many rows into a breadth.
void add_fitted(int axis, int count, double breadth, std::vector<Rows>& patterns) {
  const int gaps = count - 1;
  const double lack = gaps - breadth;
  // All gaps give way evenly, which shifts each row least. Past the honeycomb, the rows themselves spread.
  if (const double pitch = breadth / gaps; pitch >= 0.5 || gaps == 1)
    patterns.push_back(with_gaps(axis, count, gaps, std::max(pitch, 0.0)));
  // Or as few give way as can, in pairs, which leaves the fewest rows shifted.
  const int staggered = kernels::round_up(static_cast<int>(std::ceil(lack / (1 - closest_pitch))), 2);
  if (staggered > 0 && staggered < gaps)
    patterns.push_back(with_gaps(axis, count, staggered, 1 - lack / staggered));
}

}  // namespace

std::vector<Vec2> Rows::centers(const Vec2& span) const {
  std::vector<Vec2> found;
  for (const auto& [place, shift] : rows) {
    if (place > span[1 - axis] + rounding) break;
    for (int n = 0; n < count_within(span[axis] - shift, spacing); ++n)
      found.push_back(axis == 0 ? Vec2{shift + n * spacing, place} : Vec2{place, shift + n * spacing});
  }
  std::ranges::sort(found);
  return found;
}

std::vector<Rows> patterns_for(const Vec2& span) {
  std::vector<Rows> patterns;
  for (const int axis : {0, 1}) {
    const double breadth = span[1 - axis];
    const int square = count_within(breadth, 1);
    const int honeycomb = count_within(breadth, closest_pitch);
    if (axis == 0) patterns.push_back(with_gaps(axis, square, 0, 1));
    patterns.push_back(with_gaps(axis, honeycomb, honeycomb, closest_pitch));
    // In a broad hold, far fewer rows than the honeycomb has cannot win.
    for (int count = std::max(square + 1, honeycomb - 1); count <= honeycomb + 2; ++count)
      add_fitted(axis, count, breadth, patterns);
  }
  // Rows across the hold can also be spread to its width, so that they close up along it.
  for (const int halves : {0, 1}) {
    const int steps = static_cast<int>(2 * span[1] + rounding) - halves;
    const double shift = steps > 0 ? span[1] / steps : 1;
    if (shift >= closest_pitch) continue;
    const double pitch = std::sqrt(1 - shift * shift);
    patterns.push_back(with_gaps(1, count_within(span[0], pitch), INT32_MAX, pitch));
  }
  return patterns;
}

}  // namespace trimpack::discs
