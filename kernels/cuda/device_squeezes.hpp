// Takes jobs of shrink and separate to a device and back.
#pragma once

#include "kernels/cuda/buffer.hpp"
#include "kernels/cuda/squeeze_kernel.hpp"

namespace trimpack::gpu {

class DeviceSqueezes {
 public:
  /// Returns false if the layouts are too large: a pass cannot be paused.
  bool run(std::span<Squeeze* const> jobs, const GpuTuning& tuning, const Stop& stop) {
    const auto boxes = [](const Squeeze* job) { return job->task.boxes; };
    const kernels::SqueezeTask largest = (*std::ranges::max_element(jobs, {}, boxes))->task;
    if (largest.boxes > tuning.most_placements) return false;
    const SqueezeLaunch launch{send(jobs, largest), tuning.line_searches_per_launch,
                               shared_bytes_for(largest, tuning.warp_threads)};
    const std::span<const SqueezeSlot> slots = slots_.on_host();
    const Stopwatch watch;
    const auto is_done = [](const SqueezeSlot& slot) { return slot.state.done; };
    while (!std::ranges::all_of(slots, is_done) && !stop() && watch.seconds() < jobs[0]->seconds_allowed) {
      check(launch_squeezes(launch, static_cast<int>(jobs.size()), tuning.warp_threads),
            "launching a kernel");
      slots_.fetch();
      finish();
    }
    const std::span<const float> results = best_.fetch();
    finish();
    for (std::size_t n = 0; n < jobs.size(); ++n) {
      std::copy_n(results.begin() + (slots[n].memory.best - best_.on_device()), jobs[n]->layout.size(),
                  jobs[n]->layout.begin());
      jobs[n]->state = slots[n].state;
      jobs[n]->state.done = true;
    }
    return true;
  }

 private:
  SqueezeSlot* send(std::span<Squeeze* const> jobs, const kernels::SqueezeTask& largest) {
    Staging<kernels::Turns> turns;
    Staging<float> best;
    std::vector<std::pair<std::size_t, std::size_t>> places;
    for (const Squeeze* job : jobs) places.emplace_back(turns.append(job->turns), best.append(job->layout));
    turns_.send(turns.all());
    best_.send(best.all());
    float* const floats = floats_.reserve(jobs.size() * largest.floats());
    int* const ints = ints_.reserve(jobs.size() * largest.ints());
    const std::span<SqueezeSlot> slots = slots_.resize(jobs.size());
    for (std::size_t n = 0; n < jobs.size(); ++n) {
      const kernels::SqueezeMemory memory{turns_.on_device() + places[n].first,
                                          best_.on_device() + places[n].second, floats + n * largest.floats(),
                                          ints + n * largest.ints()};
      slots[n] = {jobs[n]->task, memory, jobs[n]->state};
    }
    return slots_.send();
  }

  /// Shared memory is quicker, but not worth more than half of the warps. Zero leaves a layout where it is.
  static std::size_t shared_bytes_for(const kernels::SqueezeTask& task, int threads) {
    const std::size_t bytes = sizeof(float) * task.floats() + sizeof(int) * task.ints();
    if (bytes > shared_memory_limit()) return 0;
    int in_shared = 0;
    int in_global = 0;
    check(resident_squeezes(&in_shared, threads, bytes), "asking for the occupancy");
    check(resident_squeezes(&in_global, threads, 0), "asking for the occupancy");
    return 2 * in_shared >= in_global ? bytes : 0;
  }

  Buffer<kernels::Turns> turns_;
  Buffer<float> best_;
  Buffer<SqueezeSlot> slots_;
  DeviceMemory<float> floats_;
  DeviceMemory<int> ints_;
};

}  // namespace trimpack::gpu
