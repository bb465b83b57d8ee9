// The `cuda` back end. It needs the driver, and no library of the toolkit.
#include "kernels/cuda/fused_kernel.hpp"
#include "kernels/cuda/gpu_backend.hpp"

namespace trimpack::gpu {
namespace {

class FusedBackend final : public GpuBackend {
 public:
  using GpuBackend::GpuBackend;

  [[nodiscard]] std::string name() const override { return "cuda"; }

 private:
  [[nodiscard]] int descent_slots() const override { return blocks_per_multiprocessor * multiprocessors(); }

  /// What shared memory allows for 30 boxes.
  static constexpr int blocks_per_multiprocessor = 2;
  /// About one row binds for each unknown, and the list needs room for as many near ones again, and more.
  static constexpr int listed_per_unknown = 4;

  void descend(std::span<Descent* const> jobs, const Stop& stop) override {
    const Extremes most(jobs);
    const ArenaShape shape{most.dims, most.bodies,
                           std::min(most.rows, listed_per_unknown * most.dims * most.bodies)};
    const auto rows = static_cast<std::size_t>(most.rows);
    const DeviceDescents descents(jobs);
    const std::size_t blocks = std::min({jobs.size(), static_cast<std::size_t>(descent_slots()),
                                         slots_that_fit(shape.bytes() + sizeof(double) * rows)});
    const DeviceArray<int> next(1);
    const DeviceArray<FusedSlot> slots{std::vector<FusedSlot>(blocks)};
    const DeviceArray<double> doubles(blocks * shape.doubles());
    const DeviceArray<int> ints(blocks * shape.ints());
    const DeviceArray<double> multipliers(blocks * rows);
    const FusedDescent kernel{descents.trajectories(),
                              static_cast<int>(jobs.size()),
                              next.data(),
                              slots.data(),
                              shape,
                              doubles.data(),
                              ints.data(),
                              multipliers.data(),
                              rows,
                              fits_shared(shape.bytes()),
                              tuning().rows_per_launch};
    for (bool stopping = false; !stopping;) {
      start(kernel, blocks, kernel.use_shared ? shape.bytes() : 0);
      stopping = stop();
      // After every launch, so that what has finished survives the loss of the device.
      if (descents.fetch_all(stopping) == jobs.size()) return;
    }
  }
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
