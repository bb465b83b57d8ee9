// The reverse-convex program of one trajectory, in the one form that both of the paper's models reduce to.
//
// The unknowns z are the centres of the boxes, followed by two more "bodies": the lower and the upper
// walls. Every constraint is a row that couples at most two bodies. There is a linear row for each box and
// wall, and a convex one for each pair of boxes.
#pragma once

#include <array>

#include "kernels/portable.hpp"

namespace trimpack::kernels {

inline constexpr int max_dims = 8;
using Axes = std::array<double, max_dims>;

/// value + normal·(p[a] + sign·p[b]) ≥ 0 for the step p. A sign of 0 leaves b out. Rows have unit length,
/// which leaves the step unchanged and evens out the dual.
struct Row {
  int a = 0;
  int b = 0;
  double sign = 0;
  double value = 0;
  Axes normal{};
};

enum class LowerWall : std::uint8_t {
  soft,
  hard,      ///< It stands at `floor`.
  mirrored,  ///< The image of the upper one, as in (7).
};

struct Axis {
  LowerWall lower_wall = LowerWall::soft;
  double floor = 0;
  std::array<double, 2> wall_pull{};  ///< The negated gradient on the lower and the upper wall.
  double stiffness = 0;               ///< The factor in the balance term, stiffness·(c − target)².
  double target = 0;
};

/// How far steps go and when they stop. The paper's iteration has both strides at 1.
struct StepControl {
  double first_stride = 1;
  double last_stride = 1;
  double short_step = 1;  ///< Strides grow only after a step below this, so that early moves stay gentle.
  double step_tolerance = 0;
  double qp_tolerance = 0;  ///< The KKT residual of the last QP.
  double qp_slack = 0;      ///< Earlier QPs may leave this share of the previous step's length.
  int max_steps = 0;
  int max_qp_iterations = 0;
  bool curvature = true;  ///< Whether the QP holds the balance term's Hessian, which makes any C stable.
};

struct PaperProgram {
  int dims = 0;
  int boxes = 0;
  double epsilon = 0;              ///< The ε of the quasi-distance.
  double weight_norm = 0;          ///< ‖w‖²
  const double* half = nullptr;    ///< boxes × dims
  const double* weight = nullptr;  ///< w, per body: zero for the walls.
  std::array<Axis, max_dims> axes{};
  StepControl schedule;

  [[nodiscard]] TRIMPACK_HD int bodies() const { return boxes + 2; }
  [[nodiscard]] TRIMPACK_HD int unknowns() const { return bodies() * dims; }
  [[nodiscard]] TRIMPACK_HD int wall_rows() const { return 2 * boxes * dims; }
  [[nodiscard]] TRIMPACK_HD int rows() const { return wall_rows() + boxes * (boxes - 1) / 2; }
  /// Side 0 is the lower wall.
  [[nodiscard]] TRIMPACK_HD int wall_row(int box, int k, int side) const {
    return 2 * (box * dims + k) + side;
  }
  /// The row of the pair i < j.
  [[nodiscard]] TRIMPACK_HD int pair_row(int i, int j) const { return wall_rows() + j * (j - 1) / 2 + i; }
  /// Returns the node that has a body's unknown on an axis: a box is one node, and a wall one for each axis.
  [[nodiscard]] TRIMPACK_HD int node_of(int body, int k) const { return body < boxes ? body : body + 2 * k; }
};

TRIMPACK_HD inline double apply(const Row& row, const double* p, int dims) {
  double sum = row.value;
  for (int k = 0; k < dims; ++k)
    sum += row.normal[k] * (p[row.a * dims + k] + row.sign * p[row.b * dims + k]);
  return sum;
}

TRIMPACK_HD inline double center_of_gravity(const PaperProgram& program, const double* z, int axis) {
  double c = 0;
  for (int i = 0; i < program.boxes; ++i) c += program.weight[i] * z[i * program.dims + axis];
  return c;
}

/// The objective at z, up to a constant and a positive factor. The centre of gravity is at center(k).
template <class Center>
TRIMPACK_HD double objective(const PaperProgram& program, const double* z, const Center& center) {
  double sum = 0;
  for (int k = 0; k < program.dims; ++k) {
    const Axis& axis = program.axes[k];
    const double offset = center(k) - axis.target;
    sum += axis.stiffness * offset * offset;
    for (int side = 0; side < 2; ++side)
      sum -= axis.wall_pull[side] * z[(program.boxes + side) * program.dims + k];
  }
  return sum;
}

/// A row whose normal lies along one axis.
struct WallRow {
  int wall = 0;  ///< Body b.
  double sign = 0;
  double normal = 0;
  double value = 0;
};

TRIMPACK_HD inline WallRow linearize_wall(const PaperProgram& program, const double* z, int box, int k,
                                          int side) {
  constexpr double diagonal = 0.70710678118654752;
  const Axis& axis = program.axes[k];
  const int own = box * program.dims + k;
  if (side == 0 && axis.lower_wall == LowerWall::hard)
    return {program.boxes, 0, 1, z[own] - program.half[own] - axis.floor};
  const bool is_mirrored = side == 0 && axis.lower_wall == LowerWall::mirrored;
  const int wall = program.boxes + (is_mirrored ? 1 : side);
  const double sign = is_mirrored ? 1 : -1;
  const double normal = side == 0 ? diagonal : -diagonal;
  return {wall, sign, normal,
          normal * (z[own] + sign * z[wall * program.dims + k]) - diagonal * program.half[own]};
}

/// The quasi-distance of boxes i < j and its subgradient (9).
TRIMPACK_HD inline Row linearize_pair(const PaperProgram& program, const double* z, int i, int j) {
  const int dims = program.dims;
  Row row{i, j, -1};
  double squares = 0;
  for (int k = 0; k < dims; ++k) {
    const double apart = z[i * dims + k] - z[j * dims + k];
    const double t = std::abs(apart) - (program.half[i * dims + k] + program.half[j * dims + k]);
    const double slope = t >= 0 ? 1 : program.epsilon;
    row.value += slope * t;
    row.normal[k] = apart >= 0 ? slope : -slope;
    squares += slope * slope;
  }
  const double scale = 1 / std::sqrt(2 * squares);
  row.value *= scale;
  for (int k = 0; k < dims; ++k) row.normal[k] *= scale;
  return row;
}

/// The boxes i < j of a pair's row, counted from the first of those.
TRIMPACK_HD inline std::array<int, 2> pair_of(int pair) {
  int j = static_cast<int>((1 + std::sqrt(1 + 8 * static_cast<float>(pair))) / 2);
  j -= j * (j - 1) / 2 > pair ? 1 : 0;
  return {pair - j * (j - 1) / 2, j};
}

/// Linearizes any row, given its index.
TRIMPACK_HD inline Row linearize(const PaperProgram& program, const double* z, int index) {
  if (index >= program.wall_rows()) {
    const auto [i, j] = pair_of(index - program.wall_rows());
    return linearize_pair(program, z, i, j);
  }
  const int box = index / 2 / program.dims;
  const int k = index / 2 % program.dims;
  const WallRow wall = linearize_wall(program, z, box, k, index % 2);
  Row row{box, wall.wall, wall.sign, wall.value};
  row.normal[k] = wall.normal;
  return row;
}

}  // namespace trimpack::kernels
