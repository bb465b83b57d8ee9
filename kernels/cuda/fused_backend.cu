// The `cuda` back end. It needs the driver, and no library of the toolkit.
#include "kernels/cuda/fused/kernel.hpp"
#include "kernels/cuda/gpu_backend.hpp"

namespace trimpack::gpu {
namespace {

class FusedBackend final : public GpuBackend {
 public:
  using GpuBackend::GpuBackend;

  [[nodiscard]] std::string name() const override { return "cuda"; }

 private:
  /// The inverse of a larger trajectory takes longer to update than a core needs for the whole pivot.
  static constexpr int most_unknowns = 1024;
  /// Up to here, a row of the inverse is little enough work for one warp.
  static constexpr int most_unknowns_for_a_warp = 128;

  [[nodiscard]] int descent_slots() const override { return lanes(); }

  bool descend(std::span<Descent* const> jobs, const Stop& stop) override {
    const Extremes most(jobs);
    const ArenaShape shape{most.dims, most.bodies - 2};
    if (shape.unknowns() > most_unknowns) return false;
    const bool fits_shared = BlockTeam::shared_bytes + Arena(shape, nullptr).bytes <= shared_memory_limit();
    fits_shared ? descend_in<true>(shape, jobs, stop) : descend_in<false>(shape, jobs, stop);
    return std::ranges::all_of(jobs, &Descent::finished);
  }

  template <bool InShared>
  void descend_in(const ArenaShape& shape, std::span<Descent* const> jobs, const Stop& stop) {
    const std::size_t bytes = Arena(shape, nullptr).bytes;
    const std::size_t shared_bytes = BlockTeam::shared_bytes + (InShared ? bytes : 0);
    const int threads =
        shape.unknowns() <= most_unknowns_for_a_warp ? tuning().warp_threads : tuning().block_threads;
    int resident = 0;
    check(resident_blocks<FusedDescent<InShared>>(&resident, threads, shared_bytes),
          "asking for the occupancy");
    Trajectory* const trajectories = memory_.descents.send(jobs);
    const std::size_t blocks = std::min({jobs.size(), static_cast<std::size_t>(resident) * multiprocessors(),
                                         slots_that_fit(bytes, memory_.arenas.size())});
    const FusedDescent<InShared> kernel{{trajectories, static_cast<int>(jobs.size()),
                                         zeroed(memory_.next.reserve(1), 1),
                                         memory_.states.send(std::vector<FusedState>(blocks)), shape,
                                         memory_.arenas.reserve(blocks * bytes), tuning().rows_per_launch}};
    for (bool stopping = false; !stopping;) {
      check(launch(kernel, static_cast<int>(blocks), threads, shared_bytes), "launching a kernel");
      stopping = stop();
      // Results are fetched after every launch, so that what has finished survives the loss of the device.
      if (memory_.descents.fetch_all(stopping) == jobs.size()) return;
    }
  }

  void release_descents() override { memory_ = {}; }

  struct Memory {
    DeviceDescents descents;
    DeviceMemory<int> next;
    Buffer<FusedState> states;
    DeviceMemory<std::byte> arenas;
  } memory_;
};

}  // namespace
}  // namespace trimpack::gpu

extern "C" [[gnu::visibility("default")]] const trimpack::GpuModule* trimpack_cuda() {
  using namespace trimpack;
  static const GpuModule module{TRIMPACK_VERSION, gpu::list_devices,
                                [](int device, const GpuTuning& tuning) -> std::unique_ptr<Backend> {
                                  return std::make_unique<gpu::FusedBackend>(device, tuning);
                                }};
  return &module;
}
