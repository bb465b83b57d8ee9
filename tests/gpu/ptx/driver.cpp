#include "tests/gpu/ptx/driver.hpp"

#include <cxxabi.h>
#include <fatbinary_section.h>
#include <fmt/format.h>

#include <cstring>
#include <memory>
#include <mutex>
#include <utility>

#include "tests/gpu/ptx/grid.hpp"

namespace trimpack::ptx {
namespace {

/// A kernel as the program has registered it.
struct Entry {
  std::string_view fat_binary;
  std::string name;
  std::size_t most_shared_bytes = 48 << 10;
  std::map<int, std::pair<Kernel, std::string_view>>
      decoded;  ///< With its module, by the device's architecture.
};

struct Driver {
  std::mutex guard;
  std::map<const void*, Entry> entries;  ///< By the address of the kernel's stub on the host.
  std::map<std::string, KernelReport> reports;
  std::function<void(const std::string&)> listener;
};

/// Kernels are registered before main(), so it is made at its first use.
Driver& driver() {
  static Driver only;
  return only;
}

std::string demangled(const std::string& name) {
  const std::unique_ptr<char, decltype(&std::free)> text(
      abi::__cxa_demangle(name.c_str(), nullptr, nullptr, nullptr), std::free);
  return text ? text.get() : name;
}

/// The newest PTX that a device of this architecture can run. It is plain text unless nvcc has compressed it.
std::string_view module_in(std::string_view fat_binary, int architecture) {
  for (int target = architecture; target > 0; --target) {
    const std::size_t found = fat_binary.find(fmt::format("\n.target sm_{}\n", target));
    if (found != std::string_view::npos) return &fat_binary[fat_binary.rfind(".version ", found)];
  }
  throw Fault(fmt::format("the program has no uncompressed PTX for architecture {} or older", architecture));
}

/// Calls use(kernel, module) under the lock, and reports any fault.
template <class Use>
void with_kernel(const void* stub, const Use& use) {
  const int architecture = stand_in::device(stand_in::current_device()).architecture;
  const std::scoped_lock lock(driver().guard);
  Entry& entry = driver().entries.at(stub);
  try {
    if (!entry.decoded.contains(architecture)) {
      const std::string_view module = module_in(entry.fat_binary, architecture);
      entry.decoded[architecture] = {parse_kernel(module, entry.name), module};
    }
    const auto& [kernel, module] = entry.decoded[architecture];
    use(entry, kernel, module);
  } catch (const Fault& fault) {
    const std::string message = fmt::format("{}: {}", demangled(entry.name), fault.what());
    if (driver().listener) return driver().listener(message);
    fmt::print(stderr, "{}\n", message);
    std::_Exit(EXIT_FAILURE);
  }
}

cudaError_t launch(const void* stub, dim3 grid, dim3 block, void** arguments, std::size_t shared_bytes,
                   cudaStream_t stream) {
  const stand_in::LaunchShape shape{static_cast<int>(grid.x), static_cast<int>(block.x), shared_bytes};
  std::vector<std::byte> copied;
  with_kernel(stub, [&](const Entry& entry, const Kernel& kernel, std::string_view) {
    if (grid.y * grid.z * block.y * block.z != 1) throw Fault("a launch in several dimensions is unknown");
    if (shape.threads > kernel.most_threads) throw Fault("a block has more threads than the kernel's bounds");
    if (shared_bytes > entry.most_shared_bytes)
      throw Fault("a block has more shared memory than was asked for");
    const auto* const first = static_cast<const std::byte*>(arguments[0]);
    copied.assign(first, first + kernel.param_bytes);
  });
  if (copied.empty()) return cudaErrorLaunchFailure;
  if (stream != cudaStreamPerThread)
    stand_in::record_violation("a launch on a stream that all threads share");
  return stand_in::queue_launch(shape, [=] {
    with_kernel(stub, [&](const Entry& entry, const Kernel& kernel, std::string_view module) {
      KernelReport& report = driver().reports[demangled(entry.name)];
      if (report.kernel != &kernel) report = {&kernel, module};
      run_grid(kernel, shape, copied, report.counts);
    });
  });
}

struct Configuration {
  dim3 grid;
  dim3 block;
  std::size_t shared_bytes = 0;
  cudaStream_t stream = nullptr;
};
thread_local Configuration pushed;

}  // namespace

std::map<std::string, KernelReport> take_reports() {
  const std::scoped_lock lock(driver().guard);
  return std::exchange(driver().reports, {});
}

void report_faults_to(std::function<void(const std::string&)> listener) {
  const std::scoped_lock lock(driver().guard);
  driver().listener = std::move(listener);
}

}  // namespace trimpack::ptx

using namespace trimpack::ptx;

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): NVIDIA's headers have their own style.
extern "C" {

void** __cudaRegisterFatBinary(void* wrapper) { return static_cast<void**>(wrapper); }
void __cudaRegisterFatBinaryEnd(void** /*wrapper*/) {}
void __cudaUnregisterFatBinary(void** /*wrapper*/) {}

void __cudaRegisterFunction(void** wrapper, const char* stub, char* /*function*/, const char* name,
                            int /*thread_limit*/, uint3* /*thread*/, uint3* /*block*/, dim3* /*block_size*/,
                            dim3* /*grid_size*/, int* /*warp_size*/) {
  // A fat binary begins with two words, of which the second is the size of the rest.
  const unsigned long long* const words = reinterpret_cast<const __fatBinC_Wrapper_t*>(wrapper)->data;
  driver().entries[stub] = {{reinterpret_cast<const char*>(words + 2), words[1]}, name};
}

unsigned __cudaPushCallConfiguration(dim3 grid, dim3 block, std::size_t shared_bytes, cudaStream_t stream) {
  pushed = {grid, block, shared_bytes, stream};
  return 0;
}

cudaError_t __cudaPopCallConfiguration(dim3* grid, dim3* block, std::size_t* shared_bytes, void* stream) {
  *grid = pushed.grid;
  *block = pushed.block;
  *shared_bytes = pushed.shared_bytes;
  *static_cast<cudaStream_t*>(stream) = pushed.stream;
  return cudaSuccess;
}

// CUDA 13 launches by the first two of these, and CUDA 12 by the third.
cudaError_t __cudaGetKernel(const void** kernel, const void* stub) {
  *kernel = stub;
  return cudaSuccess;
}

cudaError_t __cudaLaunchKernel(const void* kernel, dim3 grid, dim3 block, void** arguments,
                               std::size_t shared_bytes, cudaStream_t stream) {
  return launch(kernel, grid, block, arguments, shared_bytes, stream);
}

cudaError_t cudaLaunchKernel(const void* stub, dim3 grid, dim3 block, void** arguments,
                             std::size_t shared_bytes, cudaStream_t stream) {
  return launch(stub, grid, block, arguments, shared_bytes, stream);
}

cudaError_t cudaFuncSetAttribute(const void* stub, cudaFuncAttribute attribute, int value) {
  if (attribute != cudaFuncAttributeMaxDynamicSharedMemorySize) return cudaErrorInvalidValue;
  const std::scoped_lock lock(driver().guard);
  driver().entries.at(stub).most_shared_bytes = value;
  return cudaSuccess;
}

cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessorWithFlags(int* blocks, const void* stub, int threads,
                                                                   std::size_t shared_bytes,
                                                                   unsigned /*flags*/) {
  const cudaError_t status = trimpack::stand_in::blocks_that_fit(blocks, threads, shared_bytes);
  // PTX does not say how many registers a kernel takes, so it is taken to use all that its bounds allow.
  with_kernel(stub, [&](const Entry&, const Kernel& kernel, std::string_view) {
    *blocks = std::min(*blocks, kernel.fewest_blocks * kernel.most_threads / threads);
  });
  return status;
}
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
