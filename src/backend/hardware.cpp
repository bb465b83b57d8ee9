#include "backend/hardware.hpp"

#include <fmt/format.h>

#include <utility>

#include "backend/cpu.hpp"

namespace trimpack {
namespace {

constexpr int oldest_architecture = 75;
/// Starting a device can take most of this.
constexpr double shortest_gpu_run = 1;
/// Each has one batch in flight. While one prepares its next, or waits for its longest job, those of the
/// others fill the device.
constexpr int loops_for_a_device = 8;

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

/// Makes a back end for each queue of one device. The first examines the device for all.
class Opener {
 public:
  Opener(const GpuModule& module, DeviceInfo device, const GpuSetup& setup, bool examines)
      : module_(module),
        device_(std::move(device)),
        tuning_(setup.tuning),
        examine_(examines ? setup.examine : nullptr) {}

  std::unique_ptr<Backend> open() {
    if (device_.architecture < oldest_architecture)
      throw DeviceError(
          fmt::format("architecture {} is older than {}", device_.architecture, oldest_architecture));
    const std::scoped_lock lock(guard_);
    if (failure_) throw DeviceError(*failure_);
    std::unique_ptr<Backend> backend = module_.make_backend(device_.index, tuning_);
    try {
      if (examine_) std::exchange(examine_, nullptr)(*backend);
    } catch (const std::exception& error) {
      failure_ = error.what();
      throw;
    }
    return backend;
  }

 private:
  const GpuModule& module_;
  DeviceInfo device_;
  GpuTuning tuning_;
  std::mutex guard_;
  std::function<void(Backend&)> examine_;  ///< This is empty once it has been called.
  std::optional<std::string> failure_;
};

}  // namespace

Hardware::Hardware(const Options& options, const GpuSetup& setup) {
  const BackendKind kind = options.backend;
  const bool automatic = kind == BackendKind::automatic;
  // Back ends round differently in linearization, so a run that has to repeat cannot let them race.
  const bool has_helpers = options.time.has_value();
  const bool cores_lead = automatic && has_helpers;
  try {
    if (kind != BackendKind::cpu && kind != BackendKind::cpu_dense)
      open_devices(options, setup, has_helpers ? loops_for_a_device : 1);
    if (!queues_.empty() && (!cores_lead || !options.devices.empty())) require_a_device();
  } catch (const DeviceError& error) {
    if (!automatic || !options.devices.empty())
      throw DeviceError(fmt::format("no usable GPU: {}", error.what()));
    queues_.clear();
    notes_.push_back(fmt::format("running on the CPU: {}", error.what()));
  }
  std::vector<std::shared_ptr<DeviceQueue>> leading;
  for (const Queues& queues : queues_) {
    if (!cores_lead) leading.push_back(queues.front());
  }
  backends_.push_back(std::make_unique<Dispatcher>(leading,
                                                   kind == BackendKind::cpu_dense
                                                       ? make_cpu_dense_backend(options.threads)
                                                       : make_cpu_backend(options.threads),
                                                   false));
  backends_.front()->await_devices(Stop());
  for (const Queues& queues : queues_) {
    for (const auto& queue : std::span(queues).subspan(cores_lead ? 0 : 1)) {
      backends_.push_back(std::make_unique<Dispatcher>(
          std::vector{queue}, make_cpu_backend(helper_threads(options.threads)), true));
    }
  }
}

Hardware::~Hardware() {
  for (const Queues& queues : queues_) {
    for (const auto& queue : queues) queue->close();
  }
}

void Hardware::open_devices(const Options& options, const GpuSetup& setup, int queues_for_each) {
  const bool automatic = options.backend == BackendKind::automatic;
  const GpuModule& module = setup.load(automatic ? BackendKind::cuda : options.backend);
  if (automatic && options.devices.empty() &&
      (options.strategy == Strategy::given || options.time.value_or(shortest_gpu_run) < shortest_gpu_run)) {
    throw DeviceError("the run is too short to start a GPU for");
  }
  if (automatic && options.devices.empty() && options.strategy == Strategy::automatic && !options.time &&
      options.lanes < fewest_device_lanes)
    throw DeviceError("a run without a clock is too narrow for a GPU, unless it is given more lanes");
  for (const DeviceInfo& device : chosen_devices(module.devices(), options.devices, setup)) {
    const auto opener = std::make_shared<Opener>(module, device, setup, automatic);
    Queues& queues = queues_.emplace_back();
    for (int n = 0; n < queues_for_each; ++n)
      queues.push_back(std::make_shared<DeviceQueue>(device.index, [opener] { return opener->open(); }));
  }
}

void Hardware::require_a_device() const {
  const auto opens = [](const Queues& queues) { return queues.front()->await_opening(Stop()); };
  if (std::ranges::none_of(queues_, opens)) throw DeviceError(fmt::format("{}", fmt::join(notes(), "; ")));
}

std::vector<std::string> Hardware::notes() const {
  std::vector<std::string> notes = notes_;
  for (const Queues& queues : queues_) {
    const auto has_failed = [](const auto& queue) { return !queue->status().failure.empty(); };
    if (const auto failed = std::ranges::find_if(queues, has_failed); failed != queues.end())
      notes.push_back((*failed)->status().failure);
  }
  if (std::ranges::any_of(backends_, &Dispatcher::is_outgrown))
    notes.emplace_back("the loads are too large to be built on a GPU, so the search went on without it");
  return notes;
}

}  // namespace trimpack
