// The constraints of a load, linearized for a move along one axis. They number about as many as its contacts.
#pragma once

#include "backend/jobs.hpp"
#include "model/objective.hpp"

namespace trimpack::slide {

/// Piece `before` may move up the axis by at most `slack` more than piece `after`.
struct Row {
  int before = 0;
  int after = 0;
  double slack = 0;
};

/// Keeps two pieces from passing into each other's stretch of the axis, in line or not.
inline Row row_between(const std::vector<Box>& boxes, int one, int other, int axis) {
  if (boxes[one].middle(axis) > boxes[other].middle(axis)) std::swap(one, other);
  return {one, other, boxes[other].low[axis] - boxes[one].high[axis]};
}

/// Returns whether such a row keeps two pieces out of line along the axis `line`.
inline bool can_be_kept_apart(const Box& one, const Box& other, int axis, int line, double touching) {
  if (line == 2 && (one.is_round || other.is_round))
    return axis < 2 && one.depth_from_above(other) <= touching;
  return line != axis && one.overlap(other, axis) <= touching;
}

/// Keeps each piece clear of the next ones in line with it. A slack is negative where two overlap, and can be
/// parted most easily along this axis.
std::vector<Row> rows_in_line(const Instance& instance, const std::vector<Box>& boxes, int axis);

/// How far each piece can move before it meets the hold, its contour or an obstacle.
std::vector<Interval> travels_of(const Instance& instance, const Layout& layout, int axis);

/// A step that keeps these rows, and makes none worse that is broken already.
Slide job_with(const Instance& instance, const Layout& layout, const std::vector<Row>& rows, int axis);

}  // namespace trimpack::slide
