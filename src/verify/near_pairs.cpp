#include "verify/near_pairs.hpp"

#include <cmath>
#include <vector>

namespace trimpack::verifier {
namespace {

using Cell = std::array<int, 3>;

/// Cells about the size of the mean box, and at most a few per box.
class Grid {
 public:
  Grid(std::span<const Box> boxes, const Vec3& reach) {
    Box bounds = Box::nothing();
    Vec3 total{};
    for (const Box& box : boxes) {
      bounds.include(box);
      for (int k = 0; k < 3; ++k) total[k] += box.size(k) + std::max(reach[k], 0.0);
    }
    const auto count = static_cast<double>(boxes.size());
    Vec3 cells{};
    for (int k = 0; k < 3; ++k) {
      const double across = bounds.size(k) * count / total[k];
      cells[k] = across > 1 ? std::floor(std::min(across, count)) : 1;
    }
    while (cells[0] * cells[1] * cells[2] > 4 * count) {
      double& most = *std::ranges::max_element(cells);
      most = std::ceil(most / 2);
    }
    origin_ = bounds.low;
    for (int k = 0; k < 3; ++k) {
      cells_[k] = static_cast<int>(cells[k]);
      density_[k] = cells[k] / bounds.size(k);
    }
  }

  [[nodiscard]] int size() const { return cells_[0] * cells_[1] * cells_[2]; }
  [[nodiscard]] int index(const Cell& cell) const {
    return (cell[0] * cells_[1] + cell[1]) * cells_[2] + cell[2];
  }
  [[nodiscard]] int slot(double position, int k) const {
    if (cells_[k] == 1) return 0;
    return static_cast<int>(std::clamp((position - origin_[k]) * density_[k], 0.0, cells_[k] - 1.0));
  }

 private:
  Vec3 origin_{};
  Vec3 density_{};
  Cell cells_{};
};

}  // namespace

void for_each_near_pair(std::span<const Box> boxes, const Vec3& reach,
                        const std::function<void(int, int)>& visit) {
  if (boxes.size() < 2) return;
  const Grid grid(boxes, reach);
  std::vector<std::vector<int>> members(grid.size());
  std::vector<int> last_met(boxes.size(), -1);
  for (int j = 0; j < std::ssize(boxes); ++j) {
    const Box& box = boxes[j];
    const auto meet = [&](std::vector<int>& cell) {
      for (const int i : cell) {
        if (last_met[i] == j) continue;
        last_met[i] = j;
        const auto near = [&](int k) { return -box.overlap(boxes[i], k) < reach[k]; };
        if (near(0) && near(1) && near(2)) visit(i, j);
      }
      cell.push_back(j);
    };
    Cell first{};
    Cell last{};
    for (int k = 0; k < 3; ++k) {
      first[k] = grid.slot(box.low[k], k);
      last[k] = grid.slot(box.high[k] + std::max(reach[k], 0.0), k);
    }
    for (int x = first[0]; x <= last[0]; ++x) {
      for (int y = first[1]; y <= last[1]; ++y) {
        for (int z = first[2]; z <= last[2]; ++z) meet(members[grid.index({x, y, z})]);
      }
    }
  }
}

}  // namespace trimpack::verifier
