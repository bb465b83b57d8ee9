// The reverse-convex program of one trajectory, in the one form that all three models reduce to.
//
// The unknowns z are the centres of the boxes, followed by two more "bodies": the lower and the upper
// walls. Every constraint is a row that couples at most two bodies. Links are the linear rows, and there
// is one convex row for each pair of boxes.
#pragma once

#include <array>

#include "kernels/portable.hpp"

namespace trimpack::kernels {

inline constexpr int max_dims = 8;
using Axes = std::array<double, max_dims>;

/// value + normal·(v[a] + sign·v[b]) ≥ 0, where v is z in a link and the step p in a linearized row.
/// A sign of 0 leaves b out.
struct Row {
  int a = 0;
  int b = 0;
  double sign = 0;
  double value = 0;
  Axes normal{};
};

/// The balance term weight·(c − target)² on one axis, and the window that c has to end in.
struct Trim {
  double weight = 0;
  double target = 0;
  double low = -HUGE_VAL;
  double high = HUGE_VAL;
};

/// How far steps go and when they stop. The paper's iteration has both strides at 1.
struct Schedule {
  double first_stride = 1;
  double last_stride = 1;
  double step_tolerance = 0;
  double qp_tolerance = 0;  ///< The KKT residual of the last QP.
  double qp_slack = 0;      ///< Earlier QPs may leave this share of the previous step's length.
  int max_steps = 0;
  int max_qp_iterations = 0;
  bool curvature = true;  ///< Whether the QP holds the balance term's Hessian, which makes any C stable.
};

struct Program {
  int dims = 0;
  int boxes = 0;
  int mobile = 0;  ///< The boxes from here on are obstacles.
  int link_count = 0;
  double epsilon = 0;              ///< Of the quasi-distance. Zero asks for exact contact: max t ≥ 0.
  bool gravity = false;            ///< With exact contact: boxes keep their height.
  double touching = 0;             ///< Under gravity, boxes that share less height than this pass each other.
  double weight_norm = 0;          ///< ‖w‖²
  const double* half = nullptr;    ///< boxes × dims
  const double* weight = nullptr;  ///< w, per body: zero for obstacles and walls.
  const Row* links = nullptr;
  std::array<Axes, 2> wall_pull{};  ///< The negated gradient on the lower and the upper walls.
  std::array<Trim, max_dims> trim{};
  Schedule schedule;

  [[nodiscard]] TRIMPACK_HD int bodies() const { return boxes + 2; }
  [[nodiscard]] TRIMPACK_HD int unknowns() const { return bodies() * dims; }
  [[nodiscard]] TRIMPACK_HD int rows() const { return link_count + boxes * (boxes - 1) / 2; }
  /// The row of the pair i < j.
  [[nodiscard]] TRIMPACK_HD int pair_row(int i, int j) const { return link_count + j * (j - 1) / 2 + i; }
};

TRIMPACK_HD inline double apply(const Row& row, const double* v, int dims) {
  double sum = row.value;
  for (int k = 0; k < dims; ++k)
    sum += row.normal[k] * (v[row.a * dims + k] + row.sign * v[row.b * dims + k]);
  return sum;
}

TRIMPACK_HD inline double center_of_gravity(const Program& program, const double* z, int axis) {
  double c = 0;
  for (int i = 0; i < program.mobile; ++i) c += program.weight[i] * z[i * program.dims + axis];
  return c;
}

/// The objective at z, up to a constant and a positive factor.
TRIMPACK_HD inline double objective(const Program& program, const double* z) {
  double sum = 0;
  for (int k = 0; k < program.dims; ++k) {
    const double offset = center_of_gravity(program, z, k) - program.trim[k].target;
    sum += program.trim[k].weight * offset * offset;
    for (int side = 0; side < 2; ++side)
      sum -= program.wall_pull[side][k] * z[(program.boxes + side) * program.dims + k];
  }
  return sum;
}

/// Scales a row to unit length, which leaves the step unchanged and evens out the dual.
TRIMPACK_HD inline void normalize(Row& row, int dims) {
  double squares = 0;
  for (int k = 0; k < dims; ++k) squares += row.normal[k] * row.normal[k];
  if (squares == 0) return;
  const double scale = 1 / std::sqrt(squares * (1 + row.sign * row.sign));
  row.value *= scale;
  for (int k = 0; k < dims; ++k) row.normal[k] *= scale;
}

/// The quasi-distance of boxes i < j and its subgradient (9), or the same for exact contact.
/// A pair that cannot meet gives a row with no normal, which always holds.
TRIMPACK_HD inline Row linearize_pair(const Program& program, const double* z, int i, int j) {
  const int dims = program.dims;
  const Row inert{i, j, 0, 1, {}};
  if (i >= program.mobile) return inert;
  Row row{i, j, j < program.mobile ? -1.0 : 0.0, program.epsilon > 0 ? 0 : -HUGE_VAL, {}};
  for (int k = 0; k < dims; ++k) {
    const double apart = z[i * dims + k] - z[j * dims + k];
    const double t = std::abs(apart) - (program.half[i * dims + k] + program.half[j * dims + k]);
    const double direction = apart >= 0 ? 1 : -1;
    if (program.epsilon > 0) {
      const double slope = t >= 0 ? 1 : program.epsilon;
      row.value += slope * t;
      row.normal[k] = slope * direction;
    } else if (program.gravity && k == 2) {
      if (t > -program.touching) return inert;
    } else if (t > row.value) {
      row.value = t;
      row.normal = {};
      row.normal[k] = direction;
    }
  }
  normalize(row, dims);
  return row;
}

/// Any row, by its index: the links, which have unit length already, and then the pairs.
TRIMPACK_HD inline Row linearize(const Program& program, const double* z, int index) {
  if (index < program.link_count) {
    Row row = program.links[index];
    row.value = apply(row, z, program.dims);
    return row;
  }
  const int pair = index - program.link_count;
  const int j = static_cast<int>((1 + std::sqrt(1 + 8.0 * pair)) / 2);
  return linearize_pair(program, z, pair - j * (j - 1) / 2, j);
}

}  // namespace trimpack::kernels
