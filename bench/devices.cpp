// What a bad GPU costs a run: one core searches beside a stand-in device, and the plan is printed as JSON.
//
//   trimpack_bench_devices PROBLEM SECONDS SEED none|sound|slow|hung|lost
#include <fmt/format.h>

#include <map>

#include "kernels/cuda/build_kernel.cu"
#include "kernels/cuda/fused_backend.cu"
#include "kernels/cuda/squeeze_kernel.cu"
#include "run/run.hpp"
#include "tests/gpu/stand_in/stand_in.hpp"
#include "trimpack/io.hpp"

namespace trimpack {
namespace {

std::vector<stand_in::Device> devices_called(const std::string& name) {
  // Past the check that a device has to pass before it gets any work.
  constexpr long healthy_launches = 20;
  const auto delayed_by = [](int seconds) {
    return [seconds](long launch) {
      std::this_thread::sleep_for(std::chrono::seconds(launch > healthy_launches ? seconds : 0));
    };
  };
  const std::map<std::string, std::vector<stand_in::Device>> machines{
      {"none", {}},
      {"sound", {{}}},
      {"slow", {{.delay = delayed_by(1)}}},
      {"hung", {{.delay = delayed_by(3600)}}},
      {"lost", {{.launches_until_lost = healthy_launches}}}};
  return machines.at(name);
}

}  // namespace
}  // namespace trimpack

int main(int argc, char** argv) try {
  using namespace trimpack;
  const std::vector<std::string> words(argv, argv + argc);
  stand_in::install(devices_called(words.at(4)));
  const Options options{.time = std::stod(words[2]), .seed = std::stoull(words[3]), .threads = 1};
  const GpuSetup gpus{[](BackendKind) -> const GpuModule& { return *trimpack_cuda(); },
                      {.block_threads = 1, .warp_threads = 1}};
  fmt::print("{}\n", to_json(run_search(read_problem(words[1]), options, {.gpus = gpus}).result.plan));
  // A device that was left behind may still be using the stand-in's machine.
  std::_Exit(std::fflush(stdout));
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
