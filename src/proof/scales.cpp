#include "proof/scales.hpp"

#include <cmath>
#include <tuple>

#include "proof/reach.hpp"

namespace trimpack::proof {
namespace {

// After the plain scale come those that count how many pieces go in a row, and then those that drop the edges
// below a threshold and give their room to the longest.
constexpr int steppings = 5;
constexpr std::array thresholds{0.5, 0.45, 0.4, 0.35, 0.3, 0.25, 0.2, 0.15, 0.1};
static_assert(scales == 1 + steppings + thresholds.size());

}  // namespace

double scaled_share(int scale, double share) {
  if (scale == 0) return share;
  if (scale <= steppings) {
    const double steps = (scale + 1) * share;
    return std::abs(steps - std::round(steps)) < slack ? share : std::floor(steps) / scale;
  }
  const double threshold = thresholds.at(scale - 1 - steppings);
  return share > 1 - threshold + 2 * slack ? 1 : share < threshold - slack ? 0 : share;
}

ScaledCargo::ScaledCargo(const Instance& instance, std::span<const int> counts, const Vec3& box)
    : instance_(instance), counts_(counts), box_(box) {
  // Many different pieces are mostly small, and a scale takes more from them than it gives.
  constexpr std::size_t most_poses = 2000;
  if (steps_ > most_poses) return;
  // The best scale of an axis depends on those of the others, so the first two get a second turn.
  for (const int axis : {0, 1, 2, 0, 1}) {
    if (!overflows()) choose_scale(axis);
  }
}

double ScaledCargo::share_of(const Kind& kind) const {
  double least = infinity;
  for (const Pose& pose : kind.poses) {
    const Vec3 size = core_of(instance_, pose);
    double product = 1;
    bool fits = true;
    for (int k = 0; k < 3; ++k) {
      fits = fits && size[k] <= box_[k] * (1 + slack);
      product *= scaled_share(scales_[k], std::min(size[k] / box_[k], 1.0));
    }
    if (fits) least = std::min(least, product);
  }
  return least;
}

bool ScaledCargo::overflows() const { return fill_ > 1 + 10 * slack; }

double ScaledCargo::fill() {
  double sum = 0;
  for (std::size_t kind = 0; kind < counts_.size(); ++kind) {
    if (counts_[kind] == 0) continue;
    sum += counts_[kind] * share_of(instance_.kinds[kind]);
    steps_ += instance_.kinds[kind].poses.size();
  }
  return sum;
}

void ScaledCargo::choose_scale(int axis) {
  int best = scales_[axis];
  for (int scale = 0; scale < scales; ++scale) {
    scales_[axis] = scale;
    if (const double found = fill(); found > fill_) std::tie(fill_, best) = std::pair(found, scale);
  }
  scales_[axis] = best;
}

}  // namespace trimpack::proof
