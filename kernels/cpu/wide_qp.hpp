// The tuned QP solver, compiled for AVX2. It has no use for wider registers.
#pragma once

#include "kernels/cpu/sparse_qp.hpp"
#include "util/stop.hpp"

namespace trimpack::kernels {

struct WideQp : SparseQp<3> {
  bool solve(const double* z, const Step& step, double* p, const Stop& stop);
};

}  // namespace trimpack::kernels
