#include "backend/cpu_backend.hpp"
#include "kernels/cpu/on_core.hpp"

namespace trimpack {
namespace {

/// One thread's memory, which grows until its jobs fit.
class BuildMemory {
 public:
  void run(Construction& job, kernels::Simd simd, const Stop& stop) {
    if (tables_.lock() != job.index->tables) {
      tables_ = job.index->tables;
      view_ = job.index->tables->view();
      memory_ = {};
    }
    if (const auto capacity = refitted(memory_.capacity, job.usual_capacity()); capacity != memory_.capacity)
      lay_out(capacity);
    const kernels::Index index = job.index->view();
    const auto kernel = for_lanes(simd, []<int Width> { return kernels::build_on_core<Width>; });
    job.branches.resize(job.task.branches);
    while (true) {
      const kernels::BuildData data{job.start ? OnHost()(*job.start) : kernels::List<kernels::PlacedBlock>{},
                                    best_.data(), job.branches.data()};
      job.result = kernel(view_, index, job.task, data, memory_, stop);
      if (job.result.status != kernels::Build::overflow) break;
      lay_out(grown(memory_.capacity, job.result.full));
    }
    job.branches.resize(job.result.branches);
    if (job.has_load()) job.best.assign(best_.begin(), best_.begin() + job.result.placements);
  }

 private:
  void lay_out(const kernels::TableCapacity& capacity) {
    // The kernel counts bytes in an int, and capacities only double.
    constexpr int most_bytes = 1 << 30;
    const kernels::BuilderBytes bytes(view_, capacity);
    if (bytes.saved + bytes.scratch > most_bytes)
      throw std::runtime_error("a load needs more than 1 GiB to be built");
    lines_.resize(bytes.all() / sizeof(CacheLine) + 1);
    memory_ = {view_, capacity, reinterpret_cast<std::byte*>(lines_.data())};
    best_.resize(kernels::round_up(capacity.placements, kernels::widest_team));
  }

  std::weak_ptr<const OwnedTables> tables_;
  kernels::Tables view_;
  std::vector<CacheLine> lines_;
  kernels::BuilderMemory memory_;
  PlacedBlocks best_;
};

}  // namespace

void CpuBackend::run(Feed<Construction>& feed, const Stop& stop) {
  // Batches take as little as some microseconds, so the memory outlasts them.
  struct Workspace {};
  drain<Workspace>(feed, stop, [&](Construction& job, Workspace& /*none*/) {
    thread_local BuildMemory memory;
    memory.run(job, simd_, stop);
  });
}

}  // namespace trimpack
