// The `cuda-dense` back end: the Gram matrices of a whole batch, built and applied by cuBLAS.
#include <cublas_v2.h>
#include <thrust/device_ptr.h>
#include <thrust/partition.h>
#include <thrust/sequence.h>
#include <thrust/sort.h>
#include <thrust/system_error.h>

#include "kernels/cuda/dense_kernels.hpp"
#include "kernels/cuda/gpu_backend.hpp"

namespace trimpack::gpu {
namespace {

void check_blas(cublasStatus_t status, const char* action) {
  if (status == CUBLAS_STATUS_SUCCESS) return;
  const std::string message = std::string(action) + ": " + cublasGetStatusString(status);
  if (status == CUBLAS_STATUS_ALLOC_FAILED) throw OutOfMemory(message);
  throw DeviceError(message);
}

class Blas {
 public:
  Blas() {
    cublasHandle_t handle = nullptr;
    check_blas(cublasCreate(&handle), "starting cuBLAS");
    handle_.reset(handle);
  }

  /// JJᵀ for every slot.
  void build_grams(const DenseBatch& batch, int slots) const {
    // In parts, so that no launch trips a display's watchdog.
    const int part = static_cast<int>(
        std::max<std::size_t>(1, (std::size_t{1} << 33U) / (batch.gram_at(1) * batch.unknowns)));
    for (int first = 0; first < slots; first += part) {
      const double* const jacobians = batch.jacobians + batch.jacobian_at(first);
      const auto stride = static_cast<long long>(batch.jacobian_at(1));
      check_blas(cublasDgemmStridedBatched(handle_.get(), CUBLAS_OP_N, CUBLAS_OP_T, batch.rows, batch.rows,
                                           batch.unknowns, &one_, jacobians, batch.rows, stride, jacobians,
                                           batch.rows, stride, &zero_, batch.grams + batch.gram_at(first),
                                           batch.rows, static_cast<long long>(batch.gram_at(1)),
                                           std::min(part, slots - first)),
                 "building Gram matrices");
    }
  }

  /// Mᵀ·ahead for every slot, where each M has `batch.rows` rows.
  void apply_transposed(const DenseBatch& batch, const double* matrices, int columns, double* products,
                        int slots) const {
    check_blas(cublasDgemvStridedBatched(handle_.get(), CUBLAS_OP_T, batch.rows, columns, &one_, matrices,
                                         batch.rows, static_cast<long long>(batch.vector_at(columns)),
                                         batch.aheads, 1, batch.rows, &zero_, products, 1, columns, slots),
               "multiplying by the multipliers");
  }

 private:
  struct Destroy {
    void operator()(cublasHandle_t handle) const {
      // Only a device that is already lost fails here, and that has been reported.
      if (cublasDestroy(handle) != CUBLAS_STATUS_SUCCESS) static_cast<void>(cudaGetLastError());
    }
  };

  std::unique_ptr<cublasContext, Destroy> handle_;
  double one_ = 1;
  double zero_ = 0;
};

struct IsRunning {
  const Trajectory* trajectories;
  TRIMPACK_HD bool operator()(int index) const {
    return trajectories[index].course.status == kernels::Status::running;
  }
};

struct HasLowerObjective {
  const double* objectives;
  TRIMPACK_HD bool operator()(int a, int b) const { return objectives[a] < objectives[b]; }
};

class DenseBackend final : public GpuBackend {
 public:
  using GpuBackend::GpuBackend;

  [[nodiscard]] std::string name() const override { return "cuda-dense"; }

 private:
  /// The products are bound by memory, and this many matrices are enough to use all of its bandwidth.
  [[nodiscard]] int descent_slots() const override { return std::min(multiprocessors(), 64); }

  void descend(std::span<Descent* const> jobs, const Stop& stop) override {
    const Extremes most(jobs);
    const auto rows = static_cast<std::size_t>(most.rows);
    const std::size_t unknowns = static_cast<std::size_t>(most.bodies) * most.dims;
    const DeviceDescents descents(jobs);
    const DeviceArray<int> running(jobs.size());
    const DeviceArray<QpState> qps{std::vector<QpState>(jobs.size())};
    const DeviceArray<double> multipliers(jobs.size() * rows);
    const DeviceArray<double> parked_ahead(jobs.size() * rows);
    const DeviceArray<double> objectives(jobs.size());
    const std::size_t slots =
        std::min(jobs.size(), slots_that_fit(sizeof(double) * (rows * (rows + unknowns + 4) + unknowns)));
    const DeviceArray<double> jacobians(slots * rows * unknowns);
    const DeviceArray<double> grams(slots * rows * rows);
    const DeviceArray<double> offsets(slots * rows);
    const DeviceArray<double> step_sizes(slots * rows);
    const DeviceArray<double> aheads(slots * rows);
    const DeviceArray<double> slacks(slots * rows);
    const DeviceArray<double> steps(slots * unknowns);
    const DenseBatch batch{most.rows,           static_cast<int>(unknowns),
                           running.data(),      descents.trajectories(),
                           qps.data(),          multipliers.data(),
                           parked_ahead.data(), objectives.data(),
                           jacobians.data(),    grams.data(),
                           offsets.data(),      step_sizes.data(),
                           aheads.data(),       slacks.data(),
                           steps.data()};
    try {
      run_cycles(batch, descents, running.data(), jobs.size(), slots, stop);
    } catch (const thrust::system_error& error) {
      throw DeviceError(error.what());
    } catch (const std::bad_alloc& error) {
      throw OutOfMemory(error.what());
    }
  }

  /// The first `slots` trajectories that are still running have the slots, so one that ends hands its own on.
  void run_cycles(const DenseBatch& batch, const DeviceDescents& descents, int* running, std::size_t count,
                  std::size_t slots, const Stop& stop) const {
    const thrust::device_ptr<int> first(running);
    thrust::sequence(first, first + static_cast<std::ptrdiff_t>(count));
    while (count > 0 && !stop()) {
      cycle(batch, static_cast<int>(std::min(count, slots)));
      const auto end = first + static_cast<std::ptrdiff_t>(count);
      const auto ended = thrust::stable_partition(first, end, IsRunning{batch.trajectories});
      count = ended - first;
      if (ended == end) continue;
      // The best go to the host first, in case the device is lost.
      thrust::sort(ended, end, HasLowerObjective{batch.objectives});
      std::vector<int> ranking(end - ended);
      download(ranking.data(), running + count, ranking.size());
      for (const int index : ranking) descents.fetch(index);
    }
    if (count > 0) descents.fetch_all(true);
  }

  /// Linearizes, and runs a fixed number of iterations with no word from the host. A QP that needs more
  /// goes on in the next cycle, so no trajectory waits for a slower one.
  void cycle(const DenseBatch& batch, int slots) const {
    constexpr std::size_t bytes_between_looks_at_the_clock = std::size_t{32} << 30U;
    const std::size_t affordable = bytes_between_looks_at_the_clock / (sizeof(double) * batch.gram_at(slots));
    const std::size_t iterations =
        std::min<std::size_t>(tuning().iterations_per_cycle, std::max<std::size_t>(affordable, 8));
    start(Linearize{batch}, slots);
    blas_.build_grams(batch, slots);
    start(ChooseStepSizes{batch}, slots);
    for (std::size_t n = 0; n < iterations; ++n) {
      blas_.apply_transposed(batch, batch.grams, batch.rows, batch.slacks, slots);
      start(Project{batch}, slots);
    }
    blas_.apply_transposed(batch, batch.jacobians, batch.unknowns, batch.steps, slots);
    start(Advance{batch}, slots);
    check(cudaDeviceSynchronize(), "running a cycle");
  }

  Blas blas_;
};

}  // namespace
}  // namespace trimpack::gpu

extern "C" [[gnu::visibility("default")]] const trimpack::GpuModule* trimpack_cuda_dense() {
  using namespace trimpack;
  static const GpuModule module{TRIMPACK_VERSION, gpu::list_devices,
                                [](int device, const GpuTuning& tuning) -> std::unique_ptr<Backend> {
                                  return std::make_unique<gpu::DenseBackend>(device, tuning);
                                }};
  return &module;
}
