// The back ends that run on cores.
#pragma once

#include "backend/backend.hpp"
#include "kernels/cpu/simd.hpp"

namespace trimpack {

/// Makes the tuned back end, with sparse factors and SIMD.
std::unique_ptr<Backend> make_cpu_backend(int threads, kernels::Simd simd = kernels::best_simd());
/// Makes the plain back end that the others are tested against.
std::unique_ptr<Backend> make_cpu_dense_backend(int threads);

}  // namespace trimpack
