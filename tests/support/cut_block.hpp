#pragma once

#include "kernels/random.hpp"
#include "trimpack/problem.hpp"

namespace trimpack::test {

/// Cuts a block of whole units into at least so many pieces, by straight cuts and by pinwheels. The largest
/// piece is cut each time.
inline std::vector<Vector> cut_block(const Vector& block, std::size_t count, kernels::Random& random) {
  std::vector<Vector> pieces{block};
  while (pieces.size() < count) {
    const auto largest =
        std::ranges::max_element(pieces, {}, [](const Vector& size) { return size[0] * size[1] * size[2]; });
    const Vector whole = std::move(*largest);
    pieces.erase(largest);
    const auto u = static_cast<int>(std::ranges::max_element(whole) - whole.begin());
    const int v = (u + 1 + random.below(2)) % 3;
    const auto add = [&](double along, double across) {
      Vector& piece = pieces.emplace_back(whole);
      piece[u] = along;
      piece[v] = across;
    };
    const auto mark = [&](int axis, double from) {
      return std::round(whole[axis] * random.uniform(from, from + 0.2));
    };
    if (random.chance(0.6)) {
      const double cut = mark(u, 0.3);
      add(cut, whole[v]);
      add(whole[u] - cut, whole[v]);
      continue;
    }
    const std::array cuts{mark(u, 0.2), mark(u, 0.6), mark(v, 0.2), mark(v, 0.6)};
    const auto [left, right, low, high] = cuts;
    add(right, low);
    add(whole[u] - right, high);
    add(whole[u] - left, whole[v] - high);
    add(left, whole[v] - low);
    add(right - left, high - low);
  }
  return pieces;
}

}  // namespace trimpack::test
