// Takes jobs of shrink and separate to a device and back.
#pragma once

#include "kernels/cuda/runtime.hpp"
#include "kernels/cuda/squeeze_kernel.hpp"

namespace trimpack::gpu {

/// Returns false if the layouts are too large: a pass cannot be paused. Each may have so much shared memory.
inline bool squeeze_on_device(std::span<Squeeze* const> jobs, std::size_t shared_limit,
                              const GpuTuning& tuning, const Stop& stop) {
  const auto boxes = [](const Squeeze* job) { return job->task.boxes; };
  const kernels::SqueezeTask largest = (*std::ranges::max_element(jobs, {}, boxes))->task;
  if (largest.boxes > tuning.most_placements) return false;
  Staging<kernels::Turns> staged_turns;
  Staging<float> staged_best;
  std::vector<std::pair<std::size_t, std::size_t>> places;
  for (const Squeeze* job : jobs)
    places.emplace_back(staged_turns.append(job->turns), staged_best.append(job->layout));
  const DeviceArray<kernels::Turns> turns = staged_turns.upload();
  const DeviceArray<float> best = staged_best.upload();
  const DeviceArray<float> floats(jobs.size() * largest.floats());
  const DeviceArray<int> ints(jobs.size() * largest.ints());
  std::vector<SqueezeSlot> slots;
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    const kernels::SqueezeMemory memory{turns.data() + places[i].first, best.data() + places[i].second,
                                        floats.data() + i * largest.floats(),
                                        ints.data() + i * largest.ints()};
    slots.push_back({jobs[i]->task, memory, jobs[i]->state});
  }
  const DeviceArray<SqueezeSlot> device_slots(slots);
  const std::size_t bytes = sizeof(float) * largest.floats() + sizeof(int) * largest.ints();
  const SqueezeLaunch launch{device_slots.data(), tuning.line_searches_per_launch,
                             bytes <= shared_limit ? bytes : 0};
  const Stopwatch watch;
  const auto is_done = [](const SqueezeSlot& slot) { return slot.state.done; };
  while (!std::ranges::all_of(slots, is_done) && !stop() && watch.seconds() < jobs[0]->seconds_allowed) {
    check(launch_squeezes(launch, static_cast<int>(jobs.size()), tuning.warp_threads), "launching a kernel");
    slots = device_slots.to_host();
  }
  const std::vector<float> results = best.to_host();
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    std::copy_n(results.data() + places[i].second, jobs[i]->layout.size(), jobs[i]->layout.begin());
    jobs[i]->state = slots[i].state;
    jobs[i]->state.done = true;
  }
  return true;
}

}  // namespace trimpack::gpu
