#include "kernels/cpu/wide_qp.hpp"

namespace trimpack::kernels {

// All that it calls is inlined, so no function with wide instructions is visible to other code.
[[gnu::flatten]] bool WideQp::solve(const double* z, const Step& step, double* p, const Stop& stop) {
  return SparseQp::solve(z, step, p, stop);
}

}  // namespace trimpack::kernels
