#include "paper/settle.hpp"

namespace trimpack {
namespace {

/// Returns by what share the centres have to spread for two boxes to be apart. Their distance is convex in
/// that share, so the zero of its tangent is always enough.
double growth_to_part(const kernels::PaperProgram& program, const std::vector<double>& z, int i, int j) {
  const int dims = program.dims;
  const auto apart = [&](int k) { return z[i * dims + k] - z[j * dims + k]; };
  double distance = 0;
  for (int k = 0; k < dims; ++k) {
    const double t = std::abs(apart(k)) - program.half[i * dims + k] - program.half[j * dims + k];
    distance += std::max(t, program.epsilon * t);
  }
  // Boxes that are apart by their quasi-distance are so by the Euclidean one too.
  if (distance >= 0) return 0;
  const kernels::Row row = kernels::linearize_pair(program, z.data(), i, j);
  double slope = 0;
  for (int k = 0; k < dims; ++k) slope += row.normal[k] * apart(k);
  return row.value < 0 ? -row.value / slope : 0;
}

}  // namespace

Vec3 with_gaps(const Instance& instance, Vec3 size, double share) {
  const double edges = size[0] + size[1] + size[2];
  for (double& edge : size) edge += share * instance.problem.paper.epsilon * (edges - edge);
  return size;
}

void spread_out(const kernels::PaperProgram& program, std::vector<double>& z) {
  const int dims = program.dims;
  double growth = 0;
  for (int j = 1; j < program.boxes; ++j) {
    for (int i = 0; i < j; ++i) growth = std::max(growth, growth_to_part(program, z, i, j));
  }
  for (int k = 0; k < dims; ++k) {
    const double center = kernels::center_of_gravity(program, z.data(), k);
    for (int i = 0; i < program.boxes; ++i) z[i * dims + k] += growth * (z[i * dims + k] - center);
  }
}

void clear_hard_sides(const Instance& instance, Layout& layout) {
  const Tally tally(instance, layout);
  for (int k = 0; k < instance.dims; ++k) {
    if (paper_alpha(instance.problem, k) != 0) continue;
    for (Piece& piece : layout)
      piece.center[k] += std::max(0.0, hold_min(instance.problem, k) - tally.low[k]);
  }
}

}  // namespace trimpack
