#pragma once

#include <functional>
#include <vector>

#include "backend/gpu_module.hpp"

namespace trimpack {

/// All the devices and cores of a run, as one back end. They draw on one feed, each at its own pace.
/// When a device fails, the others take over its jobs, and the CPU steps in if it was the last.
class Crew final : public Backend {
 public:
  struct Hiring {
    std::function<const GpuModule&(BackendKind)> load = load_gpu_module;
    GpuTuning tuning;
    /// Throws DeviceError if a device computes wrongly. Only BackendKind::automatic asks.
    std::function<void(Backend&)> examine;
    int local_rank = 0;  ///< Among the processes on this machine, which divide its GPUs.
    int local_ranks = 1;
  };

  /// `options.threads` must be resolved. Throws DeviceError if a GPU was asked for by name and is unusable.
  Crew(const Options& options, const Hiring& hiring);

  [[nodiscard]] std::string name() const override;
  [[nodiscard]] int lanes() const override;
  void run(Feed<Descent>& feed, const Stop& stop) override;
  void run(Feed<Squeeze>& feed, const Stop& stop) override;

  /// Why a GPU was not used, or no longer is.
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

 private:
  struct Gpu {
    int device;
    std::unique_ptr<Backend> backend;
  };

  void hire_gpus(const Options& options, const Hiring& hiring);
  template <class Job>
  void share_out(std::span<Job* const> jobs, const Stop& stop);

  int threads_;
  std::unique_ptr<Backend> cpu_;
  std::vector<Gpu> gpus_;
  std::string gpu_name_;
  std::vector<std::string> notes_;
};

}  // namespace trimpack
