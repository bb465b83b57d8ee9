// The back ends that run on cores.
#pragma once

#include "backend/backend.hpp"
#include "kernels/cpu/simd.hpp"

namespace trimpack {

/// The tuned path.
std::unique_ptr<Backend> make_cpu_backend(int threads, kernels::Simd simd = kernels::best_simd());
/// The plain reference.
std::unique_ptr<Backend> make_cpu_dense_backend(int threads);

}  // namespace trimpack
