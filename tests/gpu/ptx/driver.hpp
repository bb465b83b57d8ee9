// The interpreter's side of a program that nvcc has compiled. That program registers its kernels and launches
// them through private calls of the CUDA runtime, which driver.cpp answers. All other calls go to the
// stand-in.
#pragma once

#include <functional>
#include <map>

#include "tests/gpu/ptx/counts.hpp"

namespace trimpack::ptx {

struct KernelReport {
  const Kernel* kernel = nullptr;
  std::string_view module;  ///< The PTX that has it.
  Counts counts;
};

/// Returns what each kernel has done since the last call, by its demangled name.
std::map<std::string, KernelReport> take_reports();

/// Sets who hears of a fault in a kernel. Without anybody, the process prints the fault and fails. It must
/// not go on, since the search would take the fault for a lost device, and finish on the cores.
void report_faults_to(std::function<void(const std::string&)> listener);

}  // namespace trimpack::ptx
