// The cores and GPUs of a run, as one back end for each search loop.
#pragma once

#include "backend/dispatcher.hpp"
#include "backend/gpu_module.hpp"

namespace trimpack {

struct GpuSetup {
  std::function<const GpuModule&(BackendKind)> load = load_gpu_module;
  GpuTuning tuning;
  /// Throws DeviceError if a device computes wrongly. Only BackendKind::automatic asks.
  std::function<void(Backend&)> examine;
  int local_rank = 0;  ///< The rank of this process among those on its machine, which divide the GPUs.
  int local_ranks = 1;
};

/// With a clock, each GPU has several loops, so that several batches are in flight on it, and `auto` gives
/// the cores a loop of their own. Loops meet only in the archive, so each goes at its own speed. A run
/// without a clock has a single loop, which keeps it repeatable.
class Hardware {
 public:
  /// `options.threads` must be resolved. Throws DeviceError if a GPU was asked for by name and is unusable.
  Hardware(const Options& options, const GpuSetup& setup);
  Hardware(const Hardware&) = delete;
  Hardware& operator=(const Hardware&) = delete;
  ~Hardware();

  [[nodiscard]] Backends backends() const { return backends_; }
  /// Why a GPU was not used, or no longer is.
  [[nodiscard]] std::vector<std::string> notes() const;

 private:
  /// The queues of one GPU.
  using Queues = std::vector<std::shared_ptr<DeviceQueue>>;

  void open_devices(const Options& options, const GpuSetup& setup, int queues_for_each);
  void require_a_device() const;

  std::vector<Queues> queues_;
  std::vector<std::unique_ptr<Dispatcher>> backends_;
  std::vector<std::string> notes_;
};

/// Returns the threads for a helper loop's own work on the host, which comes out of the cores' time.
inline int helper_threads(int threads) { return std::max(1, threads / 8); }

}  // namespace trimpack
