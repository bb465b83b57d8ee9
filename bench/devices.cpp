// Runs with a stand-in device, and prints the plan as JSON. In the first form one core searches beside a
// device that may be bad. In the second, a GPU back end runs `multistart` alone.
//
//   trimpack_bench_devices PROBLEM SECONDS SEED none|sound|slow|hung|lost
//   trimpack_bench_devices PROBLEM STARTS SEED cuda|cuda-dense STORE
#include <fmt/format.h>

#include <map>

#include "run/run.hpp"
#include "run/self_test.hpp"
#include "tests/gpu/stand_in/backends.cpp"  // NOLINT(bugprone-suspicious-include)
#include "tests/gpu/stand_in/stand_in.hpp"
#include "trimpack/io.hpp"

namespace trimpack {
namespace {

const GpuModule& module_of(BackendKind kind) {
  return *(kind == BackendKind::cuda_dense ? trimpack_cuda_dense() : trimpack_cuda());
}

constexpr GpuTuning one_thread{.block_threads = 1, .warp_threads = 1};

long launches_to_open() {
  stand_in::install({{}});
  examine(*trimpack_cuda()->make_backend(0, one_thread));
  return stand_in::device(0).launches;
}

std::vector<stand_in::Device> devices_called(const std::string& name) {
  const long healthy_launches = launches_to_open() + 10;
  const auto delayed_by = [=](int seconds) {
    return [=](long launch) {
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
  Options options{.seed = std::stoull(words.at(3)), .threads = 1};
  if (words.size() > 5) {
    stand_in::install({{}});
    options.strategy = Strategy::multistart;
    options.starts = std::stoll(words[2]);
    options.backend = words[4] == "cuda" ? BackendKind::cuda : BackendKind::cuda_dense;
    options.store = words[5];
  } else {
    stand_in::install(devices_called(words.at(4)));
    options.time = std::stod(words[2]);
  }
  const GpuSetup gpus{module_of, one_thread};
  fmt::print("{}\n", to_json(run_search(read_problem(words[1]), options, {.gpus = gpus}).result.plan));
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
