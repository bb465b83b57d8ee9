// Runs 30-box trajectories in the fused kernel on one host thread, and prints what each took as JSON. gpu.py
// builds it from the sources of either version, and adds the counting to its assembly.
#include <fmt/format.h>

#include "backend/gpu_module.hpp"
#include "search/self_test.hpp"
#include "tests/gpu/stand_in/stand_in.hpp"

extern "C" {
const trimpack::GpuModule* trimpack_cuda();
long fp64_instructions, fp64_fused, block_barriers, warp_barriers;
}

int main() try {
  using namespace trimpack;
  constexpr int count = 20;
  stand_in::install({{}});
  GpuTuning tuning;
  tuning.block_threads = 1;
#if __has_include("kernels/cuda/warp_team.hpp")
  tuning.warp_threads = 1;
#endif
  std::vector<Descent> jobs = sample_descents(sample_problem(30, 1), count, false);
  const auto backend = trimpack_cuda()->make_backend(0, tuning);
  fp64_instructions = fp64_fused = 0;
  run_batch(*backend, jobs, Stop());
  fmt::print("[{}, {}, {}, {}]\n", fp64_instructions / count, (fp64_instructions + fp64_fused) / count,
             block_barriers / count, warp_barriers / count);
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
