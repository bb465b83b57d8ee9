// Takes constructions to a device and back.
#pragma once

#include "kernels/cuda/build_kernel.hpp"
#include "kernels/cuda/residents.hpp"

namespace trimpack::gpu {

class DeviceBuilds {
 public:
  /// Makes one launch of at most so many warps. Returns false if some jobs outgrew the capacity, and it
  /// cannot grow any more.
  bool run(std::span<Construction* const> jobs, int warps, const GpuTuning& tuning) {
    if (!fit_capacity(jobs, tuning)) return false;
    BuildLaunch launch = send(jobs);
    // The kernel finds a block's memory by a shift of 32 bits.
    const std::size_t bytes = kernels::BuilderBytes(launch.tables, capacity_).all();
    const int blocks =
        static_cast<int>(std::min<std::size_t>({jobs.size(), std::size_t{1} * warps, UINT32_MAX / bytes}));
    launch.memory = {launch.tables, capacity_, memory_.reserve(blocks * bytes)};
    launch.bytes_for_a_block = bytes;
    check(launch_builds(launch, blocks, tuning.warp_threads), "launching a kernel");
    const kernels::TableCapacity larger = grown(capacity_, receive(jobs));
    if (!is_allowed(larger, tuning)) return false;
    capacity_ = larger;
    return true;
  }

 private:
  [[nodiscard]] bool is_allowed(const kernels::TableCapacity& capacity, const GpuTuning& tuning) const {
    constexpr int most_bytes = 8 << 20;
    return capacity.placements <= tuning.most_placements &&
           kernels::BuilderBytes(tables_->view(), capacity).all() <= most_bytes;
  }

  /// Returns false if the jobs need more than is allowed.
  bool fit_capacity(std::span<Construction* const> jobs, const GpuTuning& tuning) {
    if (tables_ != jobs.front()->index->tables) capacity_ = {};
    tables_ = jobs.front()->index->tables;
    kernels::TableCapacity needed;
    for (const Construction* job : jobs) needed = joined(needed, job->usual_capacity());
    if (!is_allowed(needed, tuning)) return false;
    capacity_ = is_allowed(refitted(capacity_, needed), tuning) ? refitted(capacity_, needed) : needed;
    return true;
  }

  /// Returns the launch of these jobs, without its working memory.
  BuildLaunch send(std::span<Construction* const> jobs) {
    std::vector<std::shared_ptr<const OwnedIndex>> indices;
    std::unordered_map<const OwnedIndex*, int> index_numbers;
    Staging<kernels::PlacedBlock> starts;
    const std::span<BuildSlot> slots = slots_.resize(jobs.size());
    int branches = 0;
    for (std::size_t n = 0; n < jobs.size(); ++n) {
      const Construction& job = *jobs[n];
      // Jobs that share their index or their start mostly follow each other.
      BuildSlot slot = n > 0 ? slots[n - 1] : BuildSlot{};
      if (n == 0 || job.index != jobs[n - 1]->index) {
        const auto [entry, is_new] = index_numbers.emplace(job.index.get(), indices.size());
        if (is_new) indices.push_back(job.index);
        slot.index = entry->second;
      }
      if (n == 0 || job.start != jobs[n - 1]->start) {
        slot.first_of_start = job.start ? static_cast<int>(starts.append(*job.start)) : 0;
        slot.start_size = job.start ? static_cast<int>(job.start->size()) : 0;
      }
      slot.first_branch = std::exchange(branches, branches + job.task.branches);
      slot.task = job.task;
      slots[n] = slot;
    }
    residents_.admit(indices);
    std::ranges::transform(indices, indices_.resize(indices.size()).begin(),
                           [&](const auto& index) { return residents_.view_of(*index); });
    reports_.resize(jobs.size());
    branches_.resize(branches);
    pool_.resize(jobs.size() * capacity_.placements);
    return {.tables = residents_.view_of(*tables_),
            .slots = {slots_.send(), static_cast<int>(jobs.size())},
            .indices = indices_.send(),
            .starts = starts_.send(starts.all()),
            .reports = reports_.on_device(),
            .branches = branches_.on_device(),
            .pool = pool_.on_device(),
            .counters = counters_.send(std::array{BuildCounters{}})};
  }

  /// Returns the tables that any job has filled up.
  int receive(std::span<Construction* const> jobs) {
    const auto reports = reports_.fetch();
    const auto branches = branches_.fetch();
    const auto counters = counters_.fetch();
    finish();
    const auto pool = pool_.fetch(0, std::clamp<std::size_t>(counters[0].pooled, 0, pool_.on_host().size()));
    if (!pool.empty()) finish();
    int full = 0;
    for (std::size_t n = 0; n < jobs.size(); ++n) {
      full |= reports[n].result.full;
      if (reports[n].result.status != kernels::Build::done) continue;
      read_back(reports[n], branches.subspan(slots_.on_host()[n].first_branch, jobs[n]->task.branches), pool,
                *jobs[n]);
    }
    return full;
  }

  static void read_back(const BuildReport& report, std::span<const kernels::Branch> branches,
                        std::span<const kernels::PlacedBlock> pool, Construction& job) {
    const kernels::BuildResult& result = report.result;
    const int placements = result.placements_returned(job.task);
    const auto lies_in = [](int first, int count, std::size_t size) {
      return first >= 0 && count >= 0 && std::size_t{1} * first + count <= size;
    };
    if (!lies_in(0, result.branches, branches.size()) ||
        !lies_in(report.first_placement, placements, pool.size()))
      throw DeviceError("its loads differ from the reference");
    job.result = result;
    job.branches.assign(branches.begin(), branches.begin() + result.branches);
    job.best.assign(pool.begin() + report.first_placement,
                    pool.begin() + report.first_placement + placements);
  }

  std::shared_ptr<const OwnedTables> tables_;  ///< The tables of the last batch.
  kernels::TableCapacity capacity_;
  Residents residents_;
  Buffer<BuildSlot> slots_;
  Buffer<kernels::Index> indices_;
  Buffer<kernels::PlacedBlock> starts_;
  Buffer<BuildReport> reports_;
  Buffer<kernels::Branch> branches_;
  Buffer<kernels::PlacedBlock> pool_;
  Buffer<BuildCounters> counters_;
  DeviceMemory<std::byte> memory_;
};

}  // namespace trimpack::gpu
