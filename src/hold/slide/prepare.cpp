#include "hold/slide/prepare.hpp"

#include "hold/slide/contacts.hpp"

namespace trimpack::slide {
namespace {

/// Moves pieces in one direction only, each as little as it has to.
void push_along(const std::vector<Row>& rows, bool down, double tolerance, std::vector<double>& moves) {
  // Rows that contradict each other would push for ever.
  constexpr int most_passes = 1000;
  bool has_pushed = true;
  for (int pass = 0; pass < most_passes && has_pushed; ++pass) {
    has_pushed = false;
    for (std::size_t n = 0; n < rows.size(); ++n) {
      const Row& row = rows[down ? rows.size() - 1 - n : n];
      const double excess = moves[row.before] - moves[row.after] - row.slack;
      if (excess <= tolerance) continue;
      down ? moves[row.before] -= excess : moves[row.after] += excess;
      has_pushed = true;
    }
  }
}

/// Returns whether any piece has moved.
bool untangle_along(const Instance& instance, Layout& layout, int axis) {
  const std::vector<Box> boxes = instance.boxes_of(layout);
  std::vector<Row> rows = rows_in_line(instance, boxes, axis);
  if (instance.freedoms.moving_axes() == 2) Contacts(instance, boxes).tie_to_supports(axis, rows);
  std::vector<double> moves(layout.size());
  keep_rows(instance, rows, travels_of(instance, layout, axis), moves);
  for (std::size_t i = 0; i < moves.size(); ++i) {
    if (!instance.is_fixed(layout[i])) layout[i].center[axis] += moves[i];
  }
  return std::ranges::any_of(moves, [](double move) { return move != 0; });
}

}  // namespace

void keep_rows(const Instance& instance, const std::vector<Row>& rows, const std::vector<Interval>& travels,
               std::vector<double>& moves) {
  // Pushing down and then up satisfies any rows that can be satisfied.
  for (const bool down : {true, false}) {
    for (std::size_t i = 0; i < moves.size(); ++i)
      moves[i] = down ? std::min(moves[i], travels[i].high) : std::max(moves[i], travels[i].low);
    push_along(rows, down, 1e-3 * instance.tolerance, moves);
  }
}

void push_to_target(const Instance& instance, Layout& layout) {
  if (layout.empty()) return;
  const Tally tally(instance, layout);
  for (int k = 0; k < 3; ++k) {
    const auto aim = balance_aim(instance, tally, k);
    if ((!aim && k < 2) || !instance.freedoms.move_whole[k]) continue;
    Interval travel;
    for (const Interval& own : travels_of(instance, layout, k)) travel.intersect(own);
    if (k == 2 && !instance.freedoms.touch_down) travel.intersect({.low = 0});
    const double push = travel.clamp(aim ? *aim - tally.center_of_gravity(k) : -infinity);
    for (Piece& piece : layout) piece.center[k] += push;
  }
}

void untangle(const Instance& instance, Layout& layout) {
  constexpr int most_steps = 60;
  const int axes = instance.freedoms.moving_axes();
  for (int step = 0, idle_axes = 0; step < most_steps && idle_axes < axes; ++step)
    idle_axes = untangle_along(instance, layout, step % axes) ? 0 : idle_axes + 1;
}

}  // namespace trimpack::slide
