#include "hold/slide/rows.hpp"

#include <numeric>

#include "hold/blocks/grid.hpp"
#include "verify/shadows.hpp"

namespace trimpack::slide {
namespace {

/// More than rounding leaves, and less than the verifier takes for an overlap.
double noise_of(const Instance& instance) { return 5 * instance.tolerance; }

double without_noise(const Instance& instance, double slack) {
  return slack < -noise_of(instance) ? slack : std::max(slack, 0.0);
}

kernels::SlideTask task_of(const Instance& instance, const Tally& tally, int axis) {
  const Problem& problem = instance.problem;
  const double center = tally.center_of_gravity(axis);
  const double scale = objective_scale(problem);
  const auto target = balance_target(problem, axis, tally.mass);
  const Interval window = balance_window(instance, tally, axis);
  const double margin = std::min(noise_of(instance), (window.high - window.low) / 2);
  const double stiffness = target ? problem.balance.weight * scale * scale : 0;
  // With nothing to aim at, a load stays where it is, but sinks.
  const double idle = axis == 2 ? instance.room.low[axis] : center;
  return {.pieces = tally.pieces,
          .length = hold_size(problem, axis),
          .extent_weight = instance.extent_weight(axis),
          .stiffness =
              stiffness * (prefers_trim(instance, tally, axis) ? instance.tuning.balance.trim_stiffening : 1),
          .aim = target.value_or(balance_aim(instance, tally, axis).value_or(idle)) - center,
          .window_low = window.low + margin - center,
          .window_high = window.high - margin - center};
}

/// Returns how far a disc can move before it meets an obstacle. It may reach past a corner.
Interval travel_of_disc(const Instance& instance, const Box& disc, std::span<const Box> closed, int axis) {
  Interval travel;
  for (const Box& obstacle : closed) {
    const double across = axis == 2 ? disc.depth_from_above(obstacle)
                                    : std::min(disc.overlap(obstacle, 1 - axis), disc.overlap(obstacle, 2));
    if (across <= noise_of(instance)) continue;
    const double gap = disc.gap_along(obstacle, axis);
    travel.intersect(disc.middle(axis) < obstacle.middle(axis) ? Interval{-infinity, gap}
                                                               : Interval{-gap, infinity});
  }
  return travel;
}

Interval travel_of(const Instance& instance, const Piece& piece, std::span<const Box> obstacles, int axis) {
  const Box box = instance.box_of(piece);
  Interval travel{instance.room.low[axis] - box.low[axis], instance.room.high[axis] - box.high[axis]};
  if (axis == 2 && instance.kinds[piece.kind].floor_only) travel.high = travel.low;
  for (const Cut& cut : instance.cuts) {
    if (cut.normal[axis] == 0) continue;
    const double limit = (cut.offset - box.reach(cut.normal)) / cut.normal[axis];
    travel.intersect(cut.normal[axis] > 0 ? Interval{-infinity, limit} : Interval{limit, infinity});
  }
  if (box.is_round) {
    travel.intersect(travel_of_disc(instance, box, obstacles, axis));
    return travel;
  }
  const Box outline = blocks::padded(instance, box);
  for (const Box& obstacle : obstacles) {
    const double across =
        std::min(outline.overlap(obstacle, (axis + 1) % 3), outline.overlap(obstacle, (axis + 2) % 3));
    const Interval clear{obstacle.high[axis] - outline.low[axis], obstacle.low[axis] - outline.high[axis]};
    // A piece that is inside leaves by the shortest way.
    if (across <= noise_of(instance) || std::min(clear.low, -clear.high) > across) continue;
    travel.intersect(-clear.high < clear.low ? Interval{-infinity, clear.high}
                                             : Interval{clear.low, infinity});
  }
  return travel;
}

/// A counting sort of the rows, by the piece that pushes.
void list_leads(const std::vector<Row>& rows, Slide& job) {
  const int stride = job.task.pieces + 1;
  job.first.assign(2 * static_cast<std::size_t>(stride), 0);
  for (const Row& row : rows) {
    ++job.first[row.before];
    ++job.first[stride + row.after];
  }
  std::partial_sum(job.first.begin(), job.first.end(), job.first.begin());
  job.leads.resize(2 * rows.size());
  for (const Row& row : rows) {
    job.leads[--job.first[row.before]] = {row.after, std::max(row.slack, 0.0)};
    job.leads[--job.first[stride + row.after]] = {row.before, std::max(row.slack, 0.0)};
  }
}

}  // namespace

std::vector<Row> rows_in_line(const Instance& instance, const std::vector<Box>& boxes, int axis) {
  const double noise = noise_of(instance);
  std::vector<Box> outlines;
  outlines.reserve(boxes.size());
  for (const Box& box : boxes) outlines.push_back(blocks::padded(instance, box));
  std::vector<Row> rows;
  verifier::for_each_in_line(outlines, axis, noise, [&](int before, int after) {
    const auto gap = [&](int k) { return outlines[before].gap_along(outlines[after], k); };
    const double slack = without_noise(instance, gap(axis));
    for (int k = 0; k < instance.freedoms.moving_axes() && slack < 0; ++k) {
      if (gap(k) > slack) return;
    }
    rows.push_back({before, after, slack});
  });
  return rows;
}

std::vector<Interval> travels_of(const Instance& instance, const Layout& layout, int axis) {
  const std::vector<Box> closed = blocks::closed_volumes(instance);
  const std::vector<Box> obstacles = blocks::as_obstacles(instance, closed);
  std::vector<Interval> travels;
  travels.reserve(layout.size());
  for (const Piece& piece : layout) {
    const Interval travel =
        instance.is_fixed(piece)
            ? Interval{0, 0}
            : travel_of(instance, piece, instance.pose_of(piece).is_round() ? closed : obstacles, axis);
    travels.push_back({-without_noise(instance, -travel.low), without_noise(instance, travel.high)});
  }
  return travels;
}

Slide job_with(const Instance& instance, const Layout& layout, const std::vector<Row>& rows, int axis) {
  const Tally tally(instance, layout);
  const std::vector<Interval> travels = travels_of(instance, layout, axis);
  Slide job{.task = task_of(instance, tally, axis)};
  list_leads(rows, job);
  job.figures.resize(kernels::SlideMemory::columns * layout.size());
  const kernels::SlideMemory memory = job.view();
  for (std::size_t i = 0; i < layout.size(); ++i) {
    const Piece& piece = layout[i];
    const Kind& kind = instance.kinds[piece.kind];
    const double half = instance.pose_of(piece).size[axis] / 2;
    memory.weight()[i] = tally.mass > 0 ? kind.mass / tally.mass : kind.volume / tally.volume;
    memory.lag(0)[i] = piece.center[axis] - half - tally.low[axis];
    memory.lag(1)[i] = tally.high[axis] - (piece.center[axis] + half);
    memory.travel(0)[i] = std::max(-travels[i].low, 0.0);
    memory.travel(1)[i] = std::max(travels[i].high, 0.0);
  }
  return job;
}

}  // namespace trimpack::slide
