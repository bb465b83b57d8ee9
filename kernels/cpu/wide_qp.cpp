#include "kernels/cpu/wide_qp.hpp"

namespace trimpack::kernels {

[[gnu::flatten]] bool WideQp::solve(const double* z, const Step& step, double* p, const Stop& stop) {
  return SparseQp::solve(z, step, p, stop);
}

}  // namespace trimpack::kernels
