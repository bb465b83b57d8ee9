// Takes sliding steps to a device and back.
#pragma once

#include "kernels/cuda/buffer.hpp"
#include "kernels/cuda/slide_kernel.hpp"

namespace trimpack::gpu {

class DeviceSlides {
 public:
  /// Returns false if the loads are too large: a step cannot be paused.
  bool run(std::span<Slide* const> jobs, const GpuTuning& tuning) {
    const auto is_too_large = [&](const Slide* job) {
      return job->task.pieces > tuning.most_pieces_to_slide;
    };
    if (std::ranges::any_of(jobs, is_too_large)) return false;
    Staging<int> first;
    Staging<kernels::Lead> leads;
    Staging<double> figures;
    std::vector<std::array<std::size_t, 3>> places;
    for (const Slide* job : jobs)
      places.push_back({first.append(job->first), leads.append(job->leads), figures.append(job->figures)});
    first_.send(first.all());
    leads_.send(leads.all());
    figures_.send(figures.all());
    const std::span<SlideSlot> slots = slots_.resize(jobs.size());
    for (std::size_t n = 0; n < jobs.size(); ++n) {
      const auto [at_first, at_leads, at_figures] = places[n];
      slots[n] = {jobs[n]->task,
                  {first_.on_device() + at_first, leads_.on_device() + at_leads,
                   figures_.on_device() + at_figures, jobs[n]->task.pieces}};
    }
    check(launch_slides(slots_.send(), static_cast<int>(jobs.size()), tuning.block_threads),
          "launching a kernel");
    const std::span<const double> results = figures_.fetch();
    finish();
    for (std::size_t n = 0; n < jobs.size(); ++n) {
      std::copy_n(results.data() + places[n][2], jobs[n]->task.pieces, jobs[n]->view().move());
      jobs[n]->done = true;
    }
    return true;
  }

 private:
  Buffer<int> first_;
  Buffer<kernels::Lead> leads_;
  Buffer<double> figures_;
  Buffer<SlideSlot> slots_;
};

}  // namespace trimpack::gpu
