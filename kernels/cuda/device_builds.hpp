// Takes constructions to a device and back.
#pragma once

#include <map>
#include <span>
#include <unordered_map>
#include <utility>

#include "kernels/cuda/build_kernel.hpp"
#include "kernels/cuda/runtime.hpp"

namespace trimpack::gpu {

/// Some tables or an index on the device. All their arrays share one allocation, since a batch of regions
/// brings an index for each job.
template <class Owned, class View>
struct Resident {
  explicit Resident(std::shared_ptr<const Owned> on_host)
      : owner(std::move(on_host)), memory(packed(*owner)), view(located(*owner, memory.data())) {}

  std::shared_ptr<const Owned> owner;
  DeviceArray<std::byte> memory;
  View view;

 private:
  template <class T>
  static std::size_t padded_bytes(const std::vector<T>& values) {
    constexpr std::size_t alignment = 16;
    return (values.size() * sizeof(T) / alignment + 1) * alignment;
  }

  static std::vector<std::byte> packed(const Owned& owned) {
    std::vector<std::byte> bytes;
    static_cast<void>(owned.view([&](const auto& values) {
      const std::size_t first = bytes.size();
      bytes.resize(first + padded_bytes(values));
      std::ranges::copy(std::as_bytes(std::span(values)), bytes.data() + first);
      return OnHost()(values);
    }));
    return bytes;
  }

  static View located(const Owned& owned, const std::byte* next) {
    return owned.view([&]<class T>(const std::vector<T>& values) {
      const auto* const first = reinterpret_cast<const T*>(std::exchange(next, next + padded_bytes(values)));
      return kernels::List<T>{first, static_cast<int>(values.size())};
    });
  }
};

/// An array that is kept from one batch to the next, since allocating on a device takes longer than many
/// jobs.
template <class T>
class DeviceBuffer {
 public:
  T* reserve(std::size_t count) {
    if (!array_ || array_->size() < count) {
      array_.reset();
      array_.emplace(count + count / 4);
    }
    return array_->data();
  }
  T* upload(const std::vector<T>& values) {
    gpu::upload(reserve(values.size()), values.data(), values.size());
    return array_->data();
  }
  [[nodiscard]] std::vector<T> download(std::size_t count) const {
    std::vector<T> values(count);
    gpu::download(values.data(), array_->data(), count);
    return values;
  }

 private:
  std::optional<DeviceArray<T>> array_;
};

class DeviceBuilds {
 public:
  /// As many as run at once on a multiprocessor, at the registers that the kernel takes.
  static constexpr int warps_per_multiprocessor = 8;

  DeviceBuilds(int multiprocessors, std::size_t shared_limit, const GpuTuning& tuning)
      : blocks_(warps_per_multiprocessor * multiprocessors), shared_limit_(shared_limit), tuning_(tuning) {}

  [[nodiscard]] int blocks() const { return blocks_; }

  /// One launch. Returns false if some jobs outgrew the capacity, and it cannot grow any more.
  bool run(std::span<Construction* const> jobs) {
    take_tables(jobs.front()->index->tables);
    kernels::Capacity needed;
    for (const Construction* job : jobs) needed = joined(needed, job->usual_capacity());
    if (!is_allowed(needed)) return false;
    capacity_ = is_allowed(refitted(capacity_, needed)) ? refitted(capacity_, needed) : needed;
    const kernels::BuilderBytes bytes(tables_->view, capacity_);
    const int blocks = std::min(blocks_, static_cast<int>(jobs.size()));
    // Shared memory is quicker, but not worth half of the warps.
    BuildLaunch launch{tables_->view, capacity_, bytes.working, bytes.saved,
                       std::cmp_less_equal(bytes.working, 2 * shared_limit_ / warps_per_multiprocessor)};
    const std::vector<std::size_t> first_branches = upload_jobs(jobs, launch);
    launch.reports = reports_.reserve(jobs.size());
    launch.pool = pool_.reserve(jobs.size() * capacity_.placements);
    launch.counters = counters_.upload({0, 0});
    launch.memory = memory_.reserve(blocks * launch.bytes_for_a_block());
    check(launch_builds(launch, blocks, tuning_.warp_threads), "launching a kernel");

    const std::vector<BuildReport> reports = reports_.download(jobs.size());
    const std::vector<kernels::Branch> branches = branches_.download(first_branches.back());
    const Placements pool = pool_.download(
        std::clamp<std::size_t>(counters_.download(2)[1], 0, jobs.size() * capacity_.placements));
    int full = 0;
    for (std::size_t n = 0; n < jobs.size(); ++n) {
      full |= reports[n].result.full;
      if (reports[n].result.status == kernels::Build::done)
        read_back(reports[n], std::span(branches).subspan(first_branches[n], jobs[n]->task.branches), pool,
                  *jobs[n]);
    }
    if (!is_allowed(grown(capacity_, full))) return false;
    capacity_ = grown(capacity_, full);
    return true;
  }

  /// For when memory runs out.
  void release() { *this = DeviceBuilds(blocks_ / warps_per_multiprocessor, shared_limit_, tuning_); }

 private:
  [[nodiscard]] bool is_allowed(const kernels::Capacity& capacity) const {
    constexpr int most_bytes = 8 << 20;
    return capacity.placements <= tuning_.most_placements &&
           kernels::BuilderBytes(tables_->view, capacity).working <= most_bytes;
  }

  void take_tables(const std::shared_ptr<const OwnedTables>& tables) {
    if (tables_ && tables_->owner == tables) return;
    tables_.emplace(tables);
    capacity_ = {};
  }

  /// Returns where each job's branches begin, and where the last end.
  std::vector<std::size_t> upload_jobs(std::span<Construction* const> jobs, BuildLaunch& launch) {
    // An index stays on the device for as long as the host has a use for it.
    std::erase_if(indices_, [](const auto& entry) { return entry.second.owner.use_count() == 1; });
    std::unordered_map<const void*, std::size_t> place_of;
    std::vector<kernels::Index> views;
    Placements starts;
    std::vector<std::size_t> first_branches{0};
    for (const Construction* job : jobs) {
      if (place_of.emplace(job->index.get(), views.size()).second)
        views.push_back(indices_.try_emplace(job->index.get(), job->index).first->second.view);
      if (place_of.emplace(job->start.get(), starts.size()).second && job->start)
        starts.insert(starts.end(), job->start->begin(), job->start->end());
      first_branches.push_back(first_branches.back() + job->task.branches);
    }
    const kernels::Index* const device_views = views_.upload(views);
    const kernels::Placement* const device_starts = starts_.upload(starts);
    kernels::Branch* const branches = branches_.reserve(first_branches.back());
    std::vector<BuildSlot> slots;
    slots.reserve(jobs.size());
    for (const Construction* job : jobs) {
      slots.push_back({device_views + place_of[job->index.get()],
                       {device_starts + place_of[job->start.get()],
                        job->start ? static_cast<int>(job->start->size()) : 0},
                       branches + first_branches[slots.size()],
                       job->task});
    }
    launch.slots = {slots_.upload(slots), static_cast<int>(slots.size())};
    return first_branches;
  }

  static void read_back(const BuildReport& report, std::span<const kernels::Branch> branches,
                        const Placements& pool, Construction& job) {
    const kernels::BuildResult& result = report.result;
    const int placements = result.score > job.task.to_beat ? result.placements : 0;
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

  int blocks_;
  std::size_t shared_limit_;
  GpuTuning tuning_;
  kernels::Capacity capacity_;
  std::optional<Resident<OwnedTables, kernels::Tables>> tables_;
  std::map<const OwnedIndex*, Resident<OwnedIndex, kernels::Index>> indices_;
  DeviceBuffer<kernels::Index> views_;
  DeviceBuffer<BuildSlot> slots_;
  DeviceBuffer<BuildReport> reports_;
  DeviceBuffer<kernels::Branch> branches_;
  DeviceBuffer<kernels::Placement> starts_;
  DeviceBuffer<kernels::Placement> pool_;
  DeviceBuffer<int> counters_;
  DeviceBuffer<std::byte> memory_;
};

}  // namespace trimpack::gpu
