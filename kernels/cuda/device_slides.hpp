// Takes sliding steps to a device and back.
#pragma once

#include "kernels/cuda/runtime.hpp"
#include "kernels/cuda/slide_kernel.hpp"

namespace trimpack::gpu {

/// Returns false if the loads are too large: a step cannot be paused.
inline bool slide_on_device(std::span<Slide* const> jobs, const GpuTuning& tuning) {
  const auto is_too_large = [&](const Slide* job) { return job->task.pieces > tuning.most_pieces_to_slide; };
  if (std::ranges::any_of(jobs, is_too_large)) return false;
  Staging<int> staged_first;
  Staging<kernels::Lead> staged_leads;
  Staging<double> staged_figures;
  std::vector<std::array<std::size_t, 3>> places;
  for (const Slide* job : jobs) {
    places.push_back({staged_first.append(job->first), staged_leads.append(job->leads),
                      staged_figures.append(job->figures)});
  }
  const DeviceArray<int> first = staged_first.upload();
  const DeviceArray<kernels::Lead> leads = staged_leads.upload();
  const DeviceArray<double> figures = staged_figures.upload();
  std::vector<SlideSlot> slots;
  for (const auto& [at_first, at_leads, at_figures] : places) {
    const kernels::SlideTask& task = jobs[slots.size()]->task;
    slots.push_back(
        {task, {first.data() + at_first, leads.data() + at_leads, figures.data() + at_figures, task.pieces}});
  }
  const DeviceArray<SlideSlot> device_slots(slots);
  check(launch_slides(device_slots.data(), static_cast<int>(jobs.size()), tuning.block_threads),
        "launching a kernel");
  const std::vector<double> results = figures.to_host();
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    std::copy_n(results.data() + places[i][2], jobs[i]->task.pieces, jobs[i]->view().move());
    jobs[i]->done = true;
  }
  return true;
}

}  // namespace trimpack::gpu
