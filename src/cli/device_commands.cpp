#include <fmt/format.h>

#include "backend/cpu.hpp"
#include "backend/gpu_module.hpp"
#include "cli/commands.hpp"
#include "model/names.hpp"
#include "run/self_test.hpp"
#include "util/parallel.hpp"

namespace trimpack::cli {
namespace {

constexpr int selftest_boxes = 30;

double trajectories_per_second(Backend& backend, double seconds) {
  const Problem problem = sample_problem(selftest_boxes, 1);
  // Whole batches, doubled until one takes long enough to trust.
  for (int batch = backend.lanes();; batch *= 2) {
    std::vector<Descent> jobs = sample_descents(problem, batch, false);
    const Stop never;
    run_batch(backend, jobs, never);
    if (never.elapsed() > seconds / 3) return batch / never.elapsed();
  }
}

bool test_backend(const std::string& label, Backend& backend, double seconds) {
  const double error = step_error(backend, selftest_boxes, 2);
  const bool same_loads = builds_like_the_cpu(backend, sample_load(selftest_boxes, 1), 8) &&
                          searches_like_the_cpu(backend, sample_load(selftest_boxes, 1), 1);
  const bool passed = error <= step_error_limit && same_loads;
  fmt::print("{:<14}{:<8}{:>12.1e}{:>12}{:>18.1f}\n", label, passed ? "ok" : "FAILED", error,
             same_loads ? "same" : "differ", trajectories_per_second(backend, seconds));
  return passed;
}

bool test_gpus(BackendKind kind, double seconds) {
  const GpuModule* module = nullptr;
  std::vector<DeviceInfo> devices;
  try {
    module = &load_gpu_module(kind);
    devices = module->devices();
    if (devices.empty()) throw DeviceError("no CUDA device was found");
  } catch (const DeviceError& error) {
    fmt::print("{:<14}skipped: {}\n", name_of(kind), error.what());
    return true;
  }
  bool passed = true;
  for (const DeviceInfo& device : devices) {
    const std::string label = fmt::format("{}:{}", name_of(kind), device.index);
    try {
      passed = test_backend(label, *module->make_backend(device.index, {}), seconds) && passed;
    } catch (const DeviceError& error) {
      fmt::print("{:<14}FAILED: {}\n", label, error.what());
      passed = false;
    }
  }
  return passed;
}

}  // namespace

int devices_command() {
  fmt::print("cpu    {} cores, {}\n", available_cores(),
             std::array{"baseline SIMD", "AVX2", "AVX-512"}.at(static_cast<int>(kernels::best_simd())));
  try {
    const std::vector<DeviceInfo> devices = load_gpu_module(BackendKind::cuda).devices();
    if (devices.empty()) throw DeviceError("no CUDA device was found");
    for (const DeviceInfo& device : devices) {
      fmt::print("gpu {}  {}, architecture {}, {} multiprocessors, {} MiB\n", device.index, device.name,
                 device.architecture, device.multiprocessors, device.memory >> 20U);
    }
  } catch (const DeviceError& error) {
    fmt::print("gpu    none: {}\n", error.what());
  }
  return success;
}

int selftest_command(const Arguments& arguments) {
  const double seconds = arguments.options.time.value_or(2);
  fmt::print("Model (8) with {} boxes. The error is that of a step against cpu-dense; the limit is {:g}.\n\n",
             selftest_boxes, step_error_limit);
  fmt::print("{:<14}{:<8}{:>12}{:>12}{:>18}\n", "back end", "result", "step error", "loads",
             "trajectories/s");
  bool passed = test_backend("cpu", *make_cpu_backend(available_cores()), seconds);
  passed = test_backend("cpu-dense", *make_cpu_dense_backend(available_cores()), seconds) && passed;
  for (const BackendKind kind : {BackendKind::cuda, BackendKind::cuda_dense})
    passed = test_gpus(kind, seconds) && passed;
  return passed ? success : failure;
}

}  // namespace trimpack::cli
