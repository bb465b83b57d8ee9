// The reverse-convex program of one trajectory, in the one form that both of the paper's models reduce to.
//
// The unknowns z are the centres of the boxes, followed by two more "bodies": the lower and the upper
// sides. Every constraint is a row that couples at most two bodies. There is a linear row for each box and
// side, and a convex one for each pair of boxes. A "box" may be round: a ball, or in the plan of a load a
// disc.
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

enum class LowerSide : std::uint8_t {
  soft,
  hard,      ///< The side cannot move, and stands at `floor`.
  mirrored,  ///< The image of the upper one, as in (7).
};

struct Axis {
  LowerSide lower_side = LowerSide::soft;
  double floor = 0;
  std::array<double, 2> side_pull{};  ///< The negated gradient on the lower and the upper side.
  double stiffness = 0;               ///< The factor in the balance term, stiffness·(c − target)².
  double target = 0;
  bool has_ceiling = false;  ///< Whether the upper side cannot move either, and stands at `ceiling`.
  double ceiling = 0;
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
  double weight_norm = 0;          ///< The squared norm ‖w‖² of the shares of mass.
  const double* half = nullptr;    ///< The half-sizes, as boxes × dims numbers.
  const double* weight = nullptr;  ///< Each body's share w of the mass, which is zero for the sides.
  std::array<Axis, max_dims> axes{};
  StepControl schedule;
  const double* radius = nullptr;  ///< The radius of each box, or zero if it is not round. Null if none is.
  int pinned = 0;                  ///< So many of the last boxes cannot move, and ignore the sides.

  [[nodiscard]] TRIMPACK_HD int mobile() const { return boxes - pinned; }
  [[nodiscard]] TRIMPACK_HD double radii(int i, int j) const {
    return radius == nullptr ? 0 : radius[i] + radius[j];
  }
  [[nodiscard]] TRIMPACK_HD int bodies() const { return boxes + 2; }
  [[nodiscard]] TRIMPACK_HD int unknowns() const { return bodies() * dims; }
  [[nodiscard]] TRIMPACK_HD int side_rows() const { return 2 * boxes * dims; }
  [[nodiscard]] TRIMPACK_HD int rows() const { return side_rows() + boxes * (boxes - 1) / 2; }
  /// End 0 is the lower side.
  [[nodiscard]] TRIMPACK_HD int side_row(int box, int k, int end) const { return 2 * (box * dims + k) + end; }
  /// The row of the pair i < j.
  [[nodiscard]] TRIMPACK_HD int pair_row(int i, int j) const { return side_rows() + j * (j - 1) / 2 + i; }
  /// Returns the node that has a body's unknown on an axis: a box is one node, and a side one for each axis.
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
    for (int end = 0; end < 2; ++end)
      sum -= axis.side_pull[end] * z[(program.boxes + end) * program.dims + k];
  }
  return sum;
}

/// This factor gives unit length to a row that moves two bodies.
inline constexpr double diagonal = 0.70710678118654752;
/// The value of a row that stands for no constraint.
inline constexpr double idle_slack = 1;

/// A row whose normal lies along one axis.
struct SideRow {
  int side = 0;  ///< The number of the side's body.
  double sign = 0;
  double normal = 0;
  double value = 0;
};

TRIMPACK_HD inline SideRow linearize_side(const PaperProgram& program, const double* z, int box, int k,
                                          int end) {
  const Axis& axis = program.axes[k];
  const int own = box * program.dims + k;
  if (box >= program.mobile()) return {program.boxes, 0, 1, idle_slack};
  if (end == 1 && axis.has_ceiling)
    return {program.boxes + 1, 0, -1, axis.ceiling - z[own] - program.half[own]};
  if (end == 0 && axis.lower_side == LowerSide::hard)
    return {program.boxes, 0, 1, z[own] - program.half[own] - axis.floor};
  const bool is_mirrored = end == 0 && axis.lower_side == LowerSide::mirrored;
  const int side = program.boxes + (is_mirrored ? 1 : end);
  const double sign = is_mirrored ? 1 : -1;
  const double normal = end == 0 ? diagonal : -diagonal;
  return {side, sign, normal,
          normal * (z[own] + sign * z[side * program.dims + k]) - diagonal * program.half[own]};
}

/// The Euclidean distance of boxes i < j of which one at least is round, and its gradient. Each is a core,
/// grown by its radius. Where the cores overlap, the distance is minus the shortest way out, and stays
/// convex.
TRIMPACK_HD inline Row linearize_round_pair(const PaperProgram& program, const double* z, int i, int j) {
  const int dims = program.dims;
  const double radii = program.radii(i, j);
  const auto gap = [&](int k) {
    return std::abs(z[i * dims + k] - z[j * dims + k]) + radii -
           (program.half[i * dims + k] + program.half[j * dims + k]);
  };
  double squares = 0;
  int widest = 0;
  for (int k = 0; k < dims; ++k) {
    squares += greater(gap(k), 0.0) * gap(k);
    widest = gap(k) > gap(widest) ? k : widest;
  }
  const double length = std::sqrt(squares);
  const bool is_pinned = j >= program.mobile();
  const double scale = is_pinned ? 1 : diagonal;
  Row row{i, j, is_pinned ? 0.0 : -1.0, scale * ((length > 0 ? length : gap(widest)) - radii)};
  for (int k = 0; k < dims; ++k) {
    const double slope = length > 0 ? greater(gap(k), 0.0) * (scale / length) : k == widest ? scale : 0;
    row.normal[k] = z[i * dims + k] >= z[j * dims + k] ? slope : -slope;
  }
  return row;
}

/// The quasi-distance of boxes i < j and its subgradient (9), unless one is round. Only round boxes may meet
/// pinned ones.
TRIMPACK_HD inline Row linearize_pair(const PaperProgram& program, const double* z, int i, int j) {
  if (i >= program.mobile()) return {i, j, 0, idle_slack, {1}};
  if (program.radii(i, j) > 0) return linearize_round_pair(program, z, i, j);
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
  if (index >= program.side_rows()) {
    const auto [i, j] = pair_of(index - program.side_rows());
    return linearize_pair(program, z, i, j);
  }
  const int box = index / 2 / program.dims;
  const int k = index / 2 % program.dims;
  const SideRow side = linearize_side(program, z, box, k, index % 2);
  Row row{box, side.side, side.sign, side.value};
  row.normal[k] = side.normal;
  return row;
}

}  // namespace trimpack::kernels
