#include "paper/settle.hpp"

namespace trimpack {

Vec3 with_gaps(const Instance& instance, Vec3 size, double share) {
  const double edges = size[0] + size[1] + size[2];
  for (double& edge : size) edge += share * instance.problem.paper.epsilon * (edges - edge);
  return size;
}

void spread_out(const kernels::PaperProgram& program, std::vector<double>& z) {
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

void clear_hard_sides(const Instance& instance, Layout& layout) {
  const Tally tally(instance, layout);
  for (int k = 0; k < instance.dims; ++k) {
    if (paper_alpha(instance.problem, k) != 0) continue;
    for (Piece& piece : layout)
      piece.center[k] += std::max(0.0, hold_min(instance.problem, k) - tally.low[k]);
  }
}

}  // namespace trimpack
