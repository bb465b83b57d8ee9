// The `cuda-dense` back end: the Gram matrices of a whole batch, built and applied by cuBLAS.
#include <cublas_v2.h>
#include <thrust/execution_policy.h>
#include <thrust/partition.h>
#include <thrust/sequence.h>
#include <thrust/sort.h>
#include <thrust/system_error.h>

#include "kernels/cuda/dense_kernels.hpp"
#include "kernels/cuda/gpu_backend.hpp"
#include "kernels/cuda/thrust_allocator.hpp"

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
    check_blas(cublasSetStream(handle, cudaStreamPerThread), "starting cuBLAS");
  }

  /// Builds the Gram matrix JJᵀ of the first slots that are in use.
  void build_grams(const DenseBatch& batch, const DenseOperands& operands, int count) const {
    // The work is launched in parts, so that no launch trips a display's watchdog.
    const int part = static_cast<int>(
        std::max<std::size_t>(1, (std::size_t{1} << 33U) / (batch.gram_at(1) * batch.unknowns)));
    for (int first = 0; first < count; first += part) {
      check_blas(cublasDgemmBatched(handle_.get(), CUBLAS_OP_N, CUBLAS_OP_T, batch.rows, batch.rows,
                                    batch.unknowns, &one_, operands.jacobians + first, batch.rows,
                                    operands.jacobians + first, batch.rows, &zero_, operands.grams + first,
                                    batch.rows, std::min(part, count - first)),
                 "building Gram matrices");
    }
  }

  /// Multiplies each matrix, or its transpose, by its vector.
  void multiply(cublasOperation_t operation, int rows, int columns, double** matrices, double** vectors,
                double** products, int count) const {
    check_blas(cublasDgemvBatched(handle_.get(), operation, rows, columns, &one_, matrices, rows, vectors, 1,
                                  &zero_, products, 1, count),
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
  DenseBatch batch;
  TRIMPACK_HD bool operator()(int slot) const {
    return batch.trajectories[batch.slots[slot].trajectory].course.status == kernels::Status::running;
  }
};

struct LacksGram {
  const DenseSlot* slots;
  TRIMPACK_HD bool operator()(int slot) const { return !slots[slot].has_gram; }
};

struct HasLowerObjective {
  const DenseSlot* slots;
  TRIMPACK_HD bool operator()(int a, int b) const { return slots[a].objective < slots[b].objective; }
};

class DenseBackend final : public GpuBackend {
 public:
  using GpuBackend::GpuBackend;

  [[nodiscard]] std::string name() const override { return "cuda-dense"; }

 private:
  /// The products are bound by memory, and this many matrices are enough to use all of its bandwidth.
  [[nodiscard]] int descent_slots() const override { return std::min(2 * multiprocessors(), 64); }

  bool descend(std::span<Descent* const> jobs, const Stop& stop) override {
    constexpr std::size_t bytes_between_looks_at_the_clock = std::size_t{32} << 30U;
    const Extremes most(jobs);
    const auto rows = static_cast<std::size_t>(most.rows);
    const std::size_t unknowns = static_cast<std::size_t>(most.bodies) * most.dims;
    Trajectory* const trajectories = memory_.descents.send(jobs);
    const std::size_t numbers_in_a_slot = rows * (rows + unknowns + 5) + unknowns;
    const std::size_t bytes = sizeof(double) * numbers_in_a_slot + sizeof(DenseSlot);
    const std::size_t affordable =
        std::max<std::size_t>(1, bytes_between_looks_at_the_clock / tuning().iterations_per_cycle / bytes);
    const std::size_t count = std::min({jobs.size(), static_cast<std::size_t>(descent_slots()), affordable,
                                        slots_that_fit(bytes, sizeof(double) * memory_.numbers.size())});
    const std::size_t numbers = count * numbers_in_a_slot;
    double* next = zeroed(memory_.numbers.reserve(numbers), numbers);
    const auto take = [&](std::size_t for_a_slot) { return std::exchange(next, next + count * for_a_slot); };
    double** const pointers = memory_.pointers.reserve(5 * count);
    const auto pointer = [&](int n) { return pointers + n * count; };
    memory_.order.resize(count);
    memory_.slots.resize(count);
    const DenseBatch batch{.rows = most.rows,
                           .unknowns = static_cast<int>(unknowns),
                           .trajectories = trajectories,
                           .order = memory_.order.on_device(),
                           .slots = memory_.slots.on_device(),
                           .jacobians = take(rows * unknowns),
                           .grams = take(rows * rows),
                           .offsets = take(rows),
                           .step_sizes = take(rows),
                           .multipliers = take(rows),
                           .aheads = take(rows),
                           .slacks = take(rows),
                           .steps = take(unknowns)};
    try {
      run_cycles(batch, {pointer(0), pointer(1), pointer(2), pointer(3), pointer(4)}, static_cast<int>(count),
                 stop);
    } catch (const thrust::system_error& error) {
      throw DeviceError(error.what());
    }
    return true;
  }

  void release_descents() override { memory_ = {}; }

  /// A trajectory that ends hands its slot on to the next that waits.
  void run_cycles(const DenseBatch& batch, const DenseOperands& operands, int in_use, const Stop& stop) {
    DeviceDescents& descents = memory_.descents;
    const auto policy = thrust::device(memory_.thrust);
    int* const order = batch.order;
    const std::span<DenseSlot> tenants = memory_.slots.on_host();
    int next = 0;
    const auto let = [&](int slot) {
      tenants[slot] = {.trajectory = next++};
      memory_.slots.send(slot, 1);
    };
    for (int slot = 0; slot < in_use; ++slot) let(slot);
    thrust::sequence(policy, order, order + in_use);
    while (in_use > 0 && !stop()) {
      // Thrust works on another stream.
      finish();
      const int* const with_gram =
          thrust::stable_partition(policy, order, order + in_use, LacksGram{batch.slots});
      cycle(batch, operands, static_cast<int>(with_gram - order), in_use);
      int* const first_ended = thrust::stable_partition(policy, order, order + in_use, IsRunning{batch});
      if (first_ended == order + in_use) continue;
      // The best go to the host first, in case the device is lost.
      thrust::sort(policy, first_ended, order + in_use, HasLowerObjective{batch.slots});
      const std::span<const int> ended =
          memory_.order.fetch(first_ended - order, order + in_use - first_ended);
      finish();
      for (const int slot : ended) {
        descents.fetch(tenants[slot].trajectory);
        next < descents.size() ? let(slot) : static_cast<void>(--in_use);
      }
    }
    if (in_use > 0) descents.fetch_all(true);
  }

  /// Linearizes the first `stepped` slots in use, and runs a fixed number of iterations with no word from the
  /// host. A QP that needs more goes on in the next cycle, so no trajectory waits for a slower one.
  void cycle(const DenseBatch& batch, const DenseOperands& operands, int stepped, int in_use) const {
    start(PointAtSlots{batch, operands, in_use}, 1);
    if (stepped > 0) {
      start(Linearize{batch}, stepped);
      blas_.build_grams(batch, operands, stepped);
      start(ChooseStepSizes{batch}, stepped);
    }
    for (int n = 0; n < tuning().iterations_per_cycle; ++n) {
      blas_.multiply(CUBLAS_OP_N, batch.rows, batch.rows, operands.grams, operands.aheads, operands.slacks,
                     in_use);
      start(Project{batch}, in_use);
    }
    blas_.multiply(CUBLAS_OP_T, batch.rows, batch.unknowns, operands.jacobians, operands.aheads,
                   operands.steps, in_use);
    start(Advance{batch}, in_use);
    finish();
  }

  template <class Kernel>
  void start(const Kernel& kernel, int blocks) const {
    check(launch(kernel, blocks, tuning().block_threads, BlockTeam::shared_bytes), "launching a kernel");
  }

  Blas blas_;
  struct Memory {
    DeviceDescents descents;
    Buffer<int> order;
    Buffer<DenseSlot> slots;
    DeviceMemory<double> numbers;  ///< The matrices and vectors of all slots.
    DeviceMemory<double*> pointers;
    ThrustAllocator thrust;
  } memory_;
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
