#include "backend/hardware.hpp"

#include <fmt/format.h>

#include "backend/cpu.hpp"

namespace trimpack {
namespace {

constexpr int oldest_architecture = 75;
/// Starting a device can take most of this.
constexpr double shortest_gpu_run = 1;
/// Fewer jobs than this are done sooner on the cores.
constexpr int fewest_gpu_lanes = 256;
/// One prepares a batch while that of the other runs.
constexpr int loops_for_a_device = 2;

std::vector<DeviceInfo> chosen_devices(const std::vector<DeviceInfo>& found, const std::vector<int>& wanted,
                                       const GpuSetup& setup) {
  if (found.empty()) throw DeviceError("no CUDA device was found");
  std::vector<DeviceInfo> devices = found;
  for (const int index : wanted) {
    if (index < 0 || index >= std::ssize(found))
      throw InputError(fmt::format("device: there is no device {}; the last is {}", index, found.size() - 1));
  }
  std::erase_if(devices, [&](const DeviceInfo& device) {
    return !wanted.empty() && std::ranges::count(wanted, device.index) == 0;
  });
  const int sharers = std::min(setup.local_ranks, static_cast<int>(devices.size()));
  std::vector<DeviceInfo> own;
  for (int n = setup.local_rank % sharers; n < std::ssize(devices); n += sharers) own.push_back(devices[n]);
  return own;
}

std::unique_ptr<Backend> open_backend(const GpuModule& module, const DeviceInfo& device,
                                      const GpuSetup& setup, bool examines) {
  if (device.architecture < oldest_architecture)
    throw DeviceError(
        fmt::format("architecture {} is older than {}", device.architecture, oldest_architecture));
  std::unique_ptr<Backend> backend = module.make_backend(device.index, setup.tuning);
  if (examines && setup.examine) setup.examine(*backend);
  return backend;
}

}  // namespace

Hardware::Hardware(const Options& options, const GpuSetup& setup) {
  const BackendKind kind = options.backend;
  const bool automatic = kind == BackendKind::automatic;
  // Back ends round differently in linearization, so a run that has to repeat cannot let them race.
  const bool side_by_side = automatic && options.time;
  try {
    if (kind != BackendKind::cpu && kind != BackendKind::cpu_dense) open_devices(options, setup);
    if (!devices_.empty() && (!side_by_side || !options.devices.empty())) require_a_device();
  } catch (const DeviceError& error) {
    if (!automatic || !options.devices.empty())
      throw DeviceError(fmt::format("no usable GPU: {}", error.what()));
    notes_.push_back(fmt::format("running on the CPU: {}", error.what()));
    devices_.clear();
  }
  backends_.push_back(std::make_unique<Dispatcher>(side_by_side ? decltype(devices_){} : devices_,
                                                   kind == BackendKind::cpu_dense
                                                       ? make_cpu_dense_backend(options.threads)
                                                       : make_cpu_backend(options.threads),
                                                   false));
  backends_.front()->await_devices(Stop());
  if (!side_by_side) return;
  for (const auto& device : devices_) {
    for (int n = 0; n < loops_for_a_device; ++n) {
      backends_.push_back(std::make_unique<Dispatcher>(
          std::vector{device}, make_cpu_backend(helper_threads(options.threads)), true));
    }
  }
}

void Hardware::open_devices(const Options& options, const GpuSetup& setup) {
  const bool automatic = options.backend == BackendKind::automatic;
  const GpuModule& module = setup.load(automatic ? BackendKind::cuda : options.backend);
  if (automatic && options.devices.empty() &&
      (options.strategy == Strategy::given || options.time.value_or(shortest_gpu_run) < shortest_gpu_run)) {
    throw DeviceError("the run is too short to start a GPU for");
  }
  if (automatic && options.devices.empty() && options.strategy == Strategy::automatic && !options.time &&
      options.lanes < fewest_gpu_lanes)
    throw DeviceError("a run without a clock is too narrow for a GPU, unless it is given more lanes");
  for (const DeviceInfo& device : chosen_devices(module.devices(), options.devices, setup)) {
    devices_.push_back(std::make_shared<Device>(device.index, [&module, device, setup, automatic] {
      return open_backend(module, device, setup, automatic);
    }));
  }
}

void Hardware::require_a_device() const {
  if (std::ranges::none_of(devices_, [](const auto& device) { return device->await_opening(Stop()); }))
    throw DeviceError(fmt::format("{}", fmt::join(notes(), "; ")));
}

std::vector<std::string> Hardware::notes() const {
  std::vector<std::string> notes = notes_;
  for (const auto& device : devices_) {
    if (std::string failure = device->status().failure; !failure.empty()) notes.push_back(std::move(failure));
  }
  if (std::ranges::any_of(backends_, &Dispatcher::is_outgrown))
    notes.emplace_back("the loads are too large to be built on a GPU, so the search went on without it");
  return notes;
}

}  // namespace trimpack
