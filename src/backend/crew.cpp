#include "backend/crew.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <future>

#include "backend/cpu.hpp"

namespace trimpack {
namespace {

constexpr int oldest_architecture = 75;
/// Starting a device can take most of this.
constexpr double shortest_gpu_run = 1;

std::vector<DeviceInfo> chosen_devices(const std::vector<DeviceInfo>& found, const std::vector<int>& wanted,
                                       const Crew::Hiring& hiring) {
  if (found.empty()) throw DeviceError("no CUDA device was found");
  std::vector<DeviceInfo> devices = found;
  for (const int index : wanted) {
    if (index < 0 || index >= std::ssize(found))
      throw InputError(fmt::format("device: there is no device {}; the last is {}", index, found.size() - 1));
  }
  std::erase_if(devices, [&](const DeviceInfo& device) {
    return !wanted.empty() && std::ranges::count(wanted, device.index) == 0;
  });
  const int sharers = std::min(hiring.local_ranks, static_cast<int>(devices.size()));
  std::vector<DeviceInfo> own;
  for (int n = hiring.local_rank % sharers; n < std::ssize(devices); n += sharers) own.push_back(devices[n]);
  return own;
}

}  // namespace

Crew::Crew(const Options& options, const Hiring& hiring) : threads_(options.threads) {
  const BackendKind kind = options.backend;
  if (kind == BackendKind::cpu || kind == BackendKind::cpu_dense) {
    cpu_ = kind == BackendKind::cpu ? make_cpu_backend(threads_) : make_cpu_dense_backend(threads_);
    return;
  }
  try {
    hire_gpus(options, hiring);
  } catch (const DeviceError& error) {
    if (kind != BackendKind::automatic || !options.devices.empty())
      throw DeviceError(fmt::format("no usable GPU: {}", error.what()));
    notes_.push_back(fmt::format("running on the CPU: {}", error.what()));
  }
  // Back ends round differently, so a run that has to repeat cannot let them race for its starts.
  if (gpus_.empty() || (kind == BackendKind::automatic && options.time)) cpu_ = make_cpu_backend(threads_);
}

void Crew::hire_gpus(const Options& options, const Hiring& hiring) {
  const bool automatic = options.backend == BackendKind::automatic;
  const GpuModule& module = hiring.load(automatic ? BackendKind::cuda : options.backend);
  if (automatic && options.devices.empty() &&
      (options.strategy == Strategy::given || options.time.value_or(shortest_gpu_run) < shortest_gpu_run)) {
    throw DeviceError("the run is too short to start a GPU for");
  }
  std::vector<std::string> refusals;
  for (const DeviceInfo& device : chosen_devices(module.devices(), options.devices, hiring)) {
    try {
      if (device.architecture < oldest_architecture)
        throw DeviceError(
            fmt::format("architecture {} is older than {}", device.architecture, oldest_architecture));
      std::unique_ptr<Backend> backend = module.make_backend(device.index, hiring.tuning);
      if (automatic && hiring.examine) hiring.examine(*backend);
      gpu_name_ = backend->name();
      gpus_.push_back({device.index, std::move(backend)});
    } catch (const DeviceError& error) {
      refusals.push_back(fmt::format("device {} is not used: {}", device.index, error.what()));
    }
  }
  if (gpus_.empty()) throw DeviceError(fmt::format("{}", fmt::join(refusals, "; ")));
  notes_ = std::move(refusals);
}

std::string Crew::name() const {
  if (gpu_name_.empty()) return cpu_->name();
  return cpu_ ? gpu_name_ + "+" + cpu_->name() : gpu_name_;
}

int Crew::lanes() const {
  int lanes = cpu_ ? cpu_->lanes() : 0;
  for (const Gpu& gpu : gpus_) lanes += gpu.backend->lanes();
  return lanes;
}

template <class Job>
void Crew::share_out(std::span<Job* const> jobs, const Stop& stop) {
  Feed<Job> feed(jobs, static_cast<int>(gpus_.size()) + (cpu_ ? 1 : 0));
  // A GPU wins by numbers: a few jobs are done sooner on the cores.
  if (cpu_ && (gpus_.empty() || std::ssize(jobs) <= 2 * cpu_->lanes())) return cpu_->run(feed, stop);
  std::vector<std::future<void>> working;
  working.reserve(gpus_.size());
  for (const Gpu& gpu : gpus_)
    working.push_back(std::async(std::launch::async, [&] { gpu.backend->run(feed, stop); }));
  if (cpu_) cpu_->run(feed, stop);
  for (std::size_t i = 0; i < gpus_.size(); ++i) {
    try {
      working[i].get();
    } catch (const DeviceError& error) {
      notes_.push_back(fmt::format("device {} failed, and the search went on without it: {}", gpus_[i].device,
                                   error.what()));
      gpus_[i].backend.reset();
    }
  }
  if (std::erase_if(gpus_, [](const Gpu& gpu) { return !gpu.backend; }) == 0) return;
  if (gpus_.empty() && !cpu_) cpu_ = make_cpu_backend(threads_);
  std::vector<Job*> unfinished;
  std::ranges::copy_if(jobs, std::back_inserter(unfinished), [](const Job* job) { return !job->finished(); });
  share_out<Job>(unfinished, stop);
}

void Crew::run(Feed<Descent>& feed, const Stop& stop) { share_out(feed.take(SIZE_MAX / 2), stop); }
void Crew::run(Feed<Squeeze>& feed, const Stop& stop) { share_out(feed.take(SIZE_MAX / 2), stop); }

}  // namespace trimpack
