// What the two GPU back ends share: the device, waves that shrink when memory runs out, and every kind of job
// but descents.
#pragma once

#include "kernels/cuda/block_team.hpp"
#include "kernels/cuda/device_builds.hpp"
#include "kernels/cuda/device_descents.hpp"
#include "kernels/cuda/device_jostles.hpp"
#include "kernels/cuda/device_slides.hpp"
#include "kernels/cuda/device_squeezes.hpp"

namespace trimpack::gpu {

class GpuBackend : public Backend {
 public:
  GpuBackend(int device, const GpuTuning& tuning) : device_(device), tuning_(tuning) {
    check(cudaSetDevice(device), "selecting the device");
    // A waiting host thread sleeps, and leaves its core to the CPU back end.
    check(cudaSetDeviceFlags(cudaDeviceScheduleBlockingSync), "setting up the device");
    multiprocessors_ = device_attribute(cudaDevAttrMultiProcessorCount);
    check(resident_builds(&lanes_, tuning.warp_threads), "asking for the occupancy");
    lanes_ *= multiprocessors_;
  }

  [[nodiscard]] int lanes() const final { return lanes_; }

  void run(Feed<Construction>& feed, const Stop& stop) final {
    // Warps that end early take further jobs, but the stop is heard only between launches.
    constexpr std::size_t depth = 4;
    in_waves(feed, depth * lanes(), stop,
             [&](std::span<Construction* const> jobs) { return builds_.run(jobs, lanes_, tuning_); });
  }

  void run(Feed<Descent>& feed, const Stop& stop) final {
    // Several trajectories for each lane, so that a slot that finishes early has another to take.
    constexpr std::size_t depth = 8;
    in_waves(feed, depth * descent_slots(), stop,
             [&](std::span<Descent* const> jobs) { return descend(jobs, stop); });
  }

  void run(Feed<Jostle>& feed, const Stop& stop) final {
    in_waves(feed, lanes(), stop, [&](std::span<Jostle* const> jobs) {
      jostles_.run(jobs, tuning_, stop);
      return true;
    });
  }

  void run(Feed<Slide>& feed, const Stop& stop) final {
    in_waves(feed, lanes(), stop, [&](std::span<Slide* const> jobs) { return slides_.run(jobs, tuning_); });
  }

  void run(Feed<Squeeze>& feed, const Stop& stop) final {
    in_waves(feed, lanes(), stop,
             [&](std::span<Squeeze* const> jobs) { return squeezes_.run(jobs, tuning_, stop); });
  }

 protected:
  /// How many trajectories it works on at once.
  [[nodiscard]] virtual int descent_slots() const = 0;
  /// Returns false if it leaves some to the cores.
  virtual bool descend(std::span<Descent* const> jobs, const Stop& stop) = 0;
  /// Frees what descend() keeps from one batch to the next.
  virtual void release_descents() = 0;

  [[nodiscard]] const GpuTuning& tuning() const { return tuning_; }
  [[nodiscard]] int multiprocessors() const { return multiprocessors_; }

  /// How many slots of this size fit into the bytes that it holds for them, and most of the free memory. A
  /// fifth of that is left for the display and others.
  static std::size_t slots_that_fit(std::size_t bytes, std::size_t held) {
    std::size_t free = 0;
    std::size_t total = 0;
    check(cudaMemGetInfo(&free, &total), "asking for free device memory");
    return std::max<std::size_t>(1, (held + free / 5 * 4) / bytes);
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
        release();
      }
      for (Job* job : wave) job->seconds += watch.seconds() / static_cast<double>(wave.size());
      if (!fits) waiting.erase(waiting.begin(), waiting.begin() + std::ssize(wave));
      std::erase_if(waiting, [](const Job* job) { return job->finished(); });
    }
  }

  void release() {
    finish();
    builds_ = {};
    jostles_ = {};
    slides_ = {};
    squeezes_ = {};
    release_descents();
  }

  int device_;
  GpuTuning tuning_;
  int multiprocessors_ = 0;
  int lanes_ = 0;  ///< The warps of the construction kernel that the device runs at once.
  DeviceBuilds builds_;
  DeviceJostles jostles_;
  DeviceSlides slides_;
  DeviceSqueezes squeezes_;
};

}  // namespace trimpack::gpu
