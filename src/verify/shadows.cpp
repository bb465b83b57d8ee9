#include "verify/shadows.hpp"

#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

namespace trimpack::verifier {
namespace {

/// Slices of one axis, about half as thick as the mean box.
class Slices {
 public:
  Slices(std::span<const Box> boxes, int axis) {
    Interval bounds{infinity, -infinity};
    double total = 0;
    for (const Box& box : boxes) {
      bounds = {std::min(bounds.low, box.low[axis]), std::max(bounds.high, box.high[axis])};
      total += box.size(axis);
    }
    const auto count = static_cast<double>(boxes.size());
    origin_ = bounds.low;
    count_ = static_cast<int>(
        std::clamp(2 * (bounds.high - bounds.low) * count / total, 1.0, 2 * std::sqrt(count)));
    thickness_ = (bounds.high - bounds.low) / count_;
  }

  [[nodiscard]] int count() const { return count_; }
  [[nodiscard]] int slice_at(double position) const {
    return static_cast<int>(std::clamp((position - origin_) / thickness_, 0.0, count_ - 1.0));
  }
  [[nodiscard]] Interval part_in(int slice, Interval range) const {
    range.intersect({origin_ + slice * thickness_, origin_ + (slice + 1) * thickness_});
    return range;
  }

 private:
  double origin_;
  double thickness_;
  int count_;
};

bool is_disc_within(const Box& inner, const Box& outer, double tolerance) {
  return inner.is_round &&
         std::hypot(inner.middle(0) - outer.middle(0), inner.middle(1) - outer.middle(1)) + inner.radius() <=
             outer.radius() + tolerance / 2;
}

}  // namespace

void for_each_in_line(std::span<const Box> boxes, int axis, double tolerance,
                      const std::function<void(int, int)>& visit) {
  if (boxes.size() < 2) return;
  const int u = (axis + 1) % 3;
  const int v = (axis + 2) % 3;
  const Slices rows(boxes, u);
  const Slices columns(boxes, v);
  std::vector<int> order(boxes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](int i) { return boxes[i].middle(axis); });

  // Each cell lists the boxes so far that no later one hides.
  std::vector<std::vector<int>> in_view(static_cast<std::size_t>(rows.count()) * columns.count());
  std::vector<int> last_met(boxes.size(), -1);
  const auto inner = [&](int i, int k) {
    return Interval{boxes[i].low[k] + tolerance / 2, boxes[i].high[k] - tolerance / 2};
  };
  for (const int next : order) {
    const Interval along = inner(next, u);
    const Interval across = inner(next, v);
    const auto covers = [](const Interval& whole, const Interval& part) {
      return whole.low <= part.low && whole.high >= part.high;
    };
    const auto is_apart = [&](int i) {
      return boxes[i].overlap(boxes[next], u) <= tolerance || boxes[i].overlap(boxes[next], v) <= tolerance;
    };
    const auto visit_and_hide = [&](int i, int row, int column) {
      const bool is_round = axis == 2 && (boxes[i].is_round || boxes[next].is_round);
      if (is_round && boxes[i].depth_from_above(boxes[next]) <= tolerance) return false;
      if (std::exchange(last_met[i], next) != next) visit(i, next);
      if (is_round && boxes[next].is_round) return is_disc_within(boxes[i], boxes[next], tolerance);
      return covers(along, rows.part_in(row, inner(i, u))) &&
             covers(across, columns.part_in(column, inner(i, v)));
    };
    const int last_row = rows.slice_at(along.high);
    const int first_column = columns.slice_at(across.low);
    const int last_column = columns.slice_at(across.high);
    for (int row = rows.slice_at(along.low); row <= last_row; ++row) {
      for (int column = first_column; column <= last_column; ++column) {
        // This loop takes a tenth of a run, and std::erase_if would call a function for each box.
        std::vector<int>& cell = in_view[row * columns.count() + column];
        auto kept = cell.begin();
        for (const int i : cell) {
          if (is_apart(i) || !visit_and_hide(i, row, column)) *kept++ = i;
        }
        cell.erase(kept, cell.end());
        cell.push_back(next);
      }
    }
  }
}

}  // namespace trimpack::verifier
