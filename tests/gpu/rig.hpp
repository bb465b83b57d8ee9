// Where the GPU tests run: each test program defines these, for host threads, the interpreter or a real
// device.
#pragma once

#include "model/names.hpp"
#include "run/run.hpp"

namespace trimpack::test {

std::vector<BackendKind> rig_backends();
const GpuModule& rig_module(BackendKind kind);
/// Makes the devices ready for a test, and gives its tuning for a block of this many threads.
GpuTuning fresh_rig(int block_threads);
/// Block sizes worth a whole trajectory. Host threads are slow to meet at a barrier, so there they are few.
std::vector<int> rig_block_sizes();

inline RunResult run_on_rig(const Problem& problem, const Options& options, const GpuTuning& tuning) {
  return run_search(problem, options, {.gpus = {.load = rig_module, .tuning = tuning}});
}

}  // namespace trimpack::test
