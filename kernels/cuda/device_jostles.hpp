// Takes jobs of jostling to a device and back.
#pragma once

#include <map>

#include "kernels/cuda/buffer.hpp"
#include "kernels/cuda/jostle_kernel.hpp"
#include "kernels/jostle/workspace.hpp"

namespace trimpack::gpu {

class DeviceJostles {
 public:
  void run(std::span<Jostle* const> jobs, const GpuTuning& tuning, const Stop& stop) {
    JostleSlot* const on_device = send(jobs);
    const std::span<const JostleSlot> slots = slots_.on_host();
    const auto is_done = [](const JostleSlot& slot) { return slot.state.is_done(); };
    do {
      check(launch_jostles(on_device, tuning.moves_per_launch, static_cast<int>(jobs.size()),
                           tuning.warp_threads),
            "launching a kernel");
      slots_.fetch();
      finish();
    } while (!std::ranges::all_of(slots, is_done) && !stop());
    const std::span<const kernels::Berth> results = berths_.fetch();
    finish();
    for (std::size_t n = 0; n < jobs.size(); ++n) {
      const auto read = [&](const kernels::Berth* from, std::vector<kernels::Berth>& to) {
        std::copy_n(results.begin() + (from - berths_.on_device()), to.size(), to.begin());
      };
      read(slots[n].memory.berths, jobs[n]->berths);
      read(slots[n].memory.best, jobs[n]->best);
      jobs[n]->state = slots[n].state;
    }
  }

 private:
  JostleSlot* send(std::span<Jostle* const> jobs) {
    constexpr int alignment = 128;
    Staging<kernels::Turn> turns;
    Staging<kernels::Plane> planes;
    Staging<kernels::Berth> berths;
    // Many jobs share their cargo, which is sent once.
    std::map<const JostledCargo*, std::pair<std::size_t, std::size_t>> places;
    std::size_t bytes = 0;
    for (const Jostle* job : jobs) {
      if (!places.contains(job->cargo.get()))
        places[job->cargo.get()] = {turns.append(job->cargo->turns), planes.append(job->cargo->contour)};
      berths.append(job->berths);
      berths.append(job->best);
      bytes = std::max<std::size_t>(bytes,
                                    kernels::round_up(kernels::Workspace::bytes_for(job->task), alignment));
    }
    turns_.send(turns.all());
    planes_.send(planes.all());
    kernels::Berth* next = berths_.send(berths.all());
    std::byte* const workspaces = workspaces_.reserve(jobs.size() * bytes);
    const std::span<JostleSlot> slots = slots_.resize(jobs.size());
    for (std::size_t n = 0; n < jobs.size(); ++n) {
      const Jostle& job = *jobs[n];
      const auto [first_turn, first_plane] = places[job.cargo.get()];
      slots[n] = {job.task,
                  {job.cargo->scalars, turns_.on_device() + first_turn, next, next + job.task.pieces,
                   workspaces + n * bytes},
                  job.state};
      slots[n].memory.tables.contour = {planes_.on_device() + first_plane,
                                        static_cast<int>(job.cargo->contour.size())};
      next += 2 * job.task.pieces;
    }
    return slots_.send();
  }

  Buffer<kernels::Turn> turns_;
  Buffer<kernels::Plane> planes_;
  Buffer<kernels::Berth> berths_;
  Buffer<JostleSlot> slots_;
  DeviceMemory<std::byte> workspaces_;
};

}  // namespace trimpack::gpu
