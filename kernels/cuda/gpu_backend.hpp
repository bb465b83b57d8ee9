// What the two GPU back ends share: the device, waves that shrink when memory runs out, construction, sliding
// and separation.
#pragma once

#include "kernels/cuda/block_team.hpp"
#include "kernels/cuda/device_builds.hpp"
#include "kernels/cuda/device_descents.hpp"
#include "kernels/cuda/device_slides.hpp"
#include "kernels/cuda/device_squeezes.hpp"

namespace trimpack::gpu {

class GpuBackend : public Backend {
 public:
  GpuBackend(int device, const GpuTuning& tuning)
      : device_(device),
        tuning_(tuning),
        multiprocessors_(device_attribute(cudaDevAttrMultiProcessorCount, device)),
        shared_limit_(device_attribute(cudaDevAttrMaxSharedMemoryPerBlockOptin, device)),
        builds_(multiprocessors_, shared_limit_, tuning) {
    check(cudaSetDevice(device), "selecting the device");
    // A waiting host thread sleeps, and leaves its core to the CPU back end.
    check(cudaSetDeviceFlags(cudaDeviceScheduleBlockingSync), "setting up the device");
  }

  [[nodiscard]] int lanes() const final { return builds_.blocks(); }

  void run(Feed<Construction>& feed, const Stop& stop) final {
    // Warps that end early take further jobs, but the stop is heard only between launches.
    constexpr std::size_t depth = 4;
    in_waves(feed, depth * lanes(), stop,
             [&](std::span<Construction* const> jobs) { return builds_.run(jobs); });
  }

  void run(Feed<Descent>& feed, const Stop& stop) final {
    // Several trajectories for each lane, so that a slot that finishes early has another to take.
    constexpr std::size_t depth = 8;
    in_waves(feed, depth * descent_slots(), stop,
             [&](std::span<Descent* const> jobs) { return descend(jobs, stop); });
  }

  void run(Feed<Slide>& feed, const Stop& stop) final {
    in_waves(feed, lanes(), stop,
             [&](std::span<Slide* const> jobs) { return slide_on_device(jobs, tuning_); });
  }

  void run(Feed<Squeeze>& feed, const Stop& stop) final {
    in_waves(feed, lanes(), stop, [&](std::span<Squeeze* const> jobs) {
      return squeeze_on_device(jobs, shared_limit_ / DeviceBuilds::warps_per_multiprocessor, tuning_, stop);
    });
  }

 protected:
  /// How many trajectories it works on at once.
  [[nodiscard]] virtual int descent_slots() const = 0;
  /// Returns false if it leaves some to the cores.
  virtual bool descend(std::span<Descent* const> jobs, const Stop& stop) = 0;

  [[nodiscard]] const GpuTuning& tuning() const { return tuning_; }
  [[nodiscard]] int multiprocessors() const { return multiprocessors_; }
  [[nodiscard]] bool fits_shared(std::size_t bytes) const {
    return BlockTeam::shared_bytes + bytes <= shared_limit_;
  }

  /// How many slots of this size fit, with a fifth of the free memory left for the display and others.
  static std::size_t slots_that_fit(std::size_t bytes) {
    std::size_t free = 0;
    std::size_t total = 0;
    check(cudaMemGetInfo(&free, &total), "asking for free device memory");
    return std::max<std::size_t>(1, free / 5 * 4 / bytes);
  }

 private:
  /// work(wave) returns false if the jobs that it has left unfinished are beyond the device.
  template <class Job, class Work>
  void in_waves(Feed<Job>& feed, std::size_t most, const Stop& stop, const Work& work) {
    check(cudaSetDevice(device_), "selecting the device");
    std::vector<Job*> waiting;
    while (!stop()) {
      if (waiting.empty()) {
        const auto taken = feed.take(most);
        waiting.assign(taken.begin(), taken.end());
      }
      if (waiting.empty()) return;
      const auto wave = std::span(waiting).first(std::min(waiting.size(), most));
      const Stopwatch watch;
      bool fits = true;
      try {
        fits = work(wave);
      } catch (const OutOfMemory&) {
        if (wave.size() == 1 && most == 1) throw;
        most = std::max<std::size_t>(1, wave.size() / 2);
        builds_.release();
      }
      for (Job* job : wave) job->seconds += watch.seconds() / static_cast<double>(wave.size());
      if (!fits) waiting.erase(waiting.begin(), waiting.begin() + std::ssize(wave));
      std::erase_if(waiting, [](const Job* job) { return job->finished(); });
    }
  }

  int device_;
  GpuTuning tuning_;
  int multiprocessors_;
  std::size_t shared_limit_;
  DeviceBuilds builds_;
};

}  // namespace trimpack::gpu
