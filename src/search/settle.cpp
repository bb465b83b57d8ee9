#include "search/settle.hpp"

#include <deque>
#include <numeric>
#include <utility>

namespace trimpack {
namespace {

/// The rows of a load's program on one axis: bounds, and differences z[after] − z[before] ≥ distance.
class AxisSystem {
 public:
  explicit AxisSystem(int bodies) : bounds_(bodies), edges_{Edges(bodies), Edges(bodies)} {}

  /// Takes a row linearized at z, and holds its other axes still.
  void add(const kernels::Row& row, const std::vector<double>& z, int axis) {
    const double normal = row.normal[axis];
    const double at = z[3 * row.a + axis] + row.sign * z[3 * row.b + axis];
    const double bound = at - row.value / normal;
    if (row.sign == 0)
      return bounds_[row.a].intersect(normal > 0 ? Interval{bound, infinity} : Interval{-infinity, bound});
    const auto [before, after] = normal > 0 ? std::pair(row.b, row.a) : std::pair(row.a, row.b);
    const double distance = normal > 0 ? bound : -bound;
    edges_[0][before].push_back({after, distance});
    edges_[1][after].push_back({before, distance});
  }

  /// Moves bodies in one direction only, each as little as it has to. Pushing down and then up satisfies
  /// any system that can be satisfied.
  void push(std::vector<double>& z, int axis, bool down) const {
    constexpr double rounding = 1e-13;
    const double direction = down ? -1 : 1;
    const std::size_t bodies = bounds_.size();
    std::deque<int> queue;
    std::vector<char> queued(bodies, 1);
    for (std::size_t i = 0; i < bodies; ++i) {
      double& position = z[3 * i + axis];
      position = down ? std::min(position, bounds_[i].high) : std::max(position, bounds_[i].low);
      queue.push_back(static_cast<int>(i));
    }
    // Contradictory rows would push for ever.
    for (std::size_t budget = 200 * bodies; !queue.empty() && budget > 0; --budget) {
      const int body = queue.front();
      queue.pop_front();
      queued[body] = 0;
      for (const auto& [other, distance] : edges_[down ? 1 : 0][body]) {
        const double needed = z[3 * body + axis] + direction * distance;
        if (direction * (needed - z[3 * other + axis]) <= rounding) continue;
        z[3 * other + axis] = needed;
        if (std::exchange(queued[other], 1) == 0) queue.push_back(other);
      }
    }
  }

 private:
  using Edges = std::vector<std::vector<std::pair<int, double>>>;

  std::vector<Interval> bounds_;
  std::array<Edges, 2> edges_;  ///< Upwards and downwards.
};

/// How far all loose pieces can move together along an axis.
Interval free_travel(const Instance& instance, const Layout& layout, int axis) {
  std::vector<Box> obstacles = instance.keep_out;
  for (const Piece& piece : layout) {
    if (!instance.is_fixed(piece)) continue;
    Box& box = obstacles.emplace_back(instance.box_of(piece));
    for (int k = 0; k < 2; ++k) {
      box.low[k] -= instance.gap;
      box.high[k] += instance.gap;
    }
  }
  Interval travel;
  for (const Piece& piece : layout) {
    if (instance.is_fixed(piece)) continue;
    const Box box = instance.box_of(piece);
    travel.intersect({instance.room.low[axis] - box.low[axis], instance.room.high[axis] - box.high[axis]});
    if (axis == 2 && instance.kinds[piece.kind].floor_only) return {0, 0};
    for (const Cut& cut : instance.cuts) {
      if (cut.normal[axis] == 0) continue;
      const double limit = (cut.offset - box.reach(cut.normal)) / cut.normal[axis];
      travel.intersect(cut.normal[axis] > 0 ? Interval{-infinity, limit} : Interval{limit, infinity});
    }
    for (const Box& obstacle : obstacles) {
      if (std::min(box.overlap(obstacle, (axis + 1) % 3), box.overlap(obstacle, (axis + 2) % 3)) <=
          instance.tolerance)
        continue;
      const bool ahead = obstacle.middle(axis) > box.middle(axis);
      travel.intersect(ahead ? Interval{-infinity, obstacle.low[axis] - box.high[axis]}
                             : Interval{obstacle.high[axis] - box.low[axis], infinity});
    }
  }
  return travel;
}

}  // namespace

void close_gaps(const kernels::Program& program, const std::vector<double>& sides, std::vector<double>& z) {
  constexpr double hairline = 1e-4;
  constexpr double near = 0.25;
  std::vector<int> rows(program.link_count);
  std::iota(rows.begin(), rows.end(), 0);
  for (int j = 1; j < program.boxes; ++j) {
    for (int i = 0; i < std::min(j, program.mobile); ++i) {
      const auto close = [&](int k) {
        return std::abs(z[3 * i + k] - z[3 * j + k]) <
               program.half[3 * i + k] + program.half[3 * j + k] + near;
      };
      if (close(0) && close(1) && close(2)) rows.push_back(program.pair_row(i, j));
    }
  }
  for (int axis = 0; axis < (program.gravity ? 2 : 3); ++axis) {
    AxisSystem system(program.bodies());
    for (const int index : rows) {
      const std::vector<double>& at = index < program.link_count ? z : sides;
      const kernels::Row row = kernels::linearize(program, at.data(), index);
      if (row.normal[axis] != 0) system.add(row, at, axis);
    }
    if (program.wall_pull[1][axis] != 0) {
      // Press against the lower wall, and spring back only as far as the jammed pieces need.
      const double lower_wall = z[3 * program.boxes + axis];
      z[3 * (program.boxes + 1) + axis] -= hairline;
      system.push(z, axis, true);
      z[3 * program.boxes + axis] = lower_wall;
      system.push(z, axis, false);
    }
    system.push(z, axis, true);
    system.push(z, axis, false);
  }
}

void spread_out(const kernels::Program& program, std::vector<double>& z) {
  const int dims = program.dims;
  // The quasi-distance is convex in the factor, so the zero of its tangent is always enough.
  double growth = 0;
  for (int j = 1; j < program.boxes; ++j) {
    for (int i = 0; i < j; ++i) {
      double distance = 0;
      double slope = 0;
      for (int k = 0; k < dims; ++k) {
        const double apart = std::abs(z[i * dims + k] - z[j * dims + k]);
        const double t = apart - program.half[i * dims + k] - program.half[j * dims + k];
        distance += (t >= 0 ? 1 : program.epsilon) * t;
        slope += (t >= 0 ? 1 : program.epsilon) * apart;
      }
      if (distance < 0) growth = std::max(growth, -distance / slope);
    }
  }
  for (int k = 0; k < dims; ++k) {
    const double center = kernels::center_of_gravity(program, z.data(), k);
    for (int i = 0; i < program.boxes; ++i) z[i * dims + k] += growth * (z[i * dims + k] - center);
  }
}

void clear_hard_walls(const Instance& instance, Layout& layout) {
  const Tally tally(instance, layout);
  for (int k = 0; k < instance.dims; ++k) {
    if (paper_alpha(instance.problem, k) != 0) continue;
    for (Piece& piece : layout)
      piece.center[k] += std::max(0.0, hold_min(instance.problem, k) - tally.low[k]);
  }
}

void push_to_target(const Instance& instance, Layout& layout) {
  const Tally tally(instance, layout);
  const Tally fixed(instance, instance.fixed_layout());
  // Moving against fixed cargo would change the extents, which is linearization's business.
  if (tally.pieces == 0 || fixed.pieces > 0) return;
  for (int k = 0; k < (instance.gravity() ? 2 : 3); ++k) {
    const auto aim = balance_aim(instance, tally, k);
    const bool zoned = k == 0 && !instance.problem.hold.zones.empty();
    if ((!aim && k < 2) || zoned) continue;
    const double push =
        free_travel(instance, layout, k).clamp(aim ? *aim - tally.center_of_gravity(k) : -infinity);
    for (Piece& piece : layout) piece.center[k] += push;
  }
}

}  // namespace trimpack
