// What cannot be arranged on a real device: little memory, failures, and a second one.
#include <cublas_v2.h>

#include <future>
#include <latch>

#include "hold/stages/squeeze_job.hpp"
#include "kernels/cuda/dense_kernels.hpp"
#include "kernels/cuda/thrust_allocator.hpp"
#include "run/self_test.hpp"
#include "tests/gpu/rig.hpp"
#include "tests/gpu/stand_in/stand_in.hpp"
#include "tests/support/built_loads.hpp"
#include "tests/support/paper_checks.hpp"

extern "C" const trimpack::GpuModule* trimpack_cuda();
extern "C" const trimpack::GpuModule* trimpack_cuda_dense();

namespace trimpack::test {

std::vector<BackendKind> rig_backends() { return {BackendKind::cuda, BackendKind::cuda_dense}; }

const GpuModule& rig_module(BackendKind kind) {
  return *(kind == BackendKind::cuda_dense ? trimpack_cuda_dense() : trimpack_cuda());
}

GpuTuning fresh_rig(int block_threads) {
  stand_in::install({{}});
  return {.block_threads = block_threads, .iterations_per_cycle = 32, .warp_threads = block_threads};
}

std::vector<int> rig_block_sizes() { return {1, 2, 3}; }

namespace {

RunResult multistart_on(BackendKind backend, std::vector<stand_in::Device> devices,
                        std::vector<int> chosen = {}) {
  GpuTuning tuning = fresh_rig(1);
  tuning.rows_per_launch = 20'000;
  stand_in::install(std::move(devices));
  Options options = counted(48, Strategy::multistart);
  options.backend = backend;
  options.devices = std::move(chosen);
  RunResult run = run_on_rig(sample_problem(3, 1), options, tuning);
  CHECK(stand_in::violations().empty());
  CHECK(run.result.plan.search.starts == 48);
  CHECK(run.result.plan.search.failed == 0);
  return run;
}

TEST_CASE("Out of memory shrinks the batch, and changes no result", "[gpu]") {
  const BackendKind backend = GENERATE(BackendKind::cuda, BackendKind::cuda_dense);
  const RunResult roomy = multistart_on(backend, {{.multiprocessors = 8}});
  const int widest = stand_in::device(0).widest_launch;
  const bool warned = GENERATE(true, false);
  const RunResult tight = multistart_on(
      backend, {{.memory = 24'000, .reported_free = warned ? 0UL : 1UL << 30U, .multiprocessors = 8}});
  CHECK(tight.result.notes.empty());
  CHECK((warned || stand_in::device(0).refused_allocations > 0));
  CHECK(stand_in::device(0).widest_launch < widest);
  CHECK(stand_in::device(0).allocated == 0);
  CHECK(fingerprint(tight.result.plan) == fingerprint(roomy.result.plan));
}

TEST_CASE("A lost device keeps the best plan, and the others finish its work", "[gpu]") {
  const BackendKind backend = GENERATE(BackendKind::cuda, BackendKind::cuda_dense);
  const double objective = multistart_on(backend, {{}}).result.plan.objective;
  const long half_way = stand_in::device(0).launches / 2;
  const RunResult alone = multistart_on(backend, {{.launches_until_lost = half_way}});
  CHECK_THAT(alone.result.notes.at(0), mentions("device 0 failed"));
  CHECK(alone.result.plan.objective == Approx(objective).margin(1e-4));
  const RunResult paired = multistart_on(backend, {{}, {.launches_until_lost = 1}});
  CHECK(paired.result.plan.search.backend == name_of(backend));
  CHECK(paired.result.plan.objective == objective);
}

TEST_CASE("Two devices share the starts, and give the plan that one gives", "[gpu][threads]") {
  const BackendKind backend = GENERATE(BackendKind::cuda, BackendKind::cuda_dense);
  const RunResult one = multistart_on(backend, {{}, {}}, {1});
  CHECK(stand_in::device(0).launches == 0);
  const RunResult two = multistart_on(backend, {{}, {}});
  CHECK(stand_in::device(0).launches > 0);
  CHECK(stand_in::device(1).launches > 0);
  CHECK(fingerprint(two.result.plan) == fingerprint(one.result.plan));
  CHECK_THROWS_AS(multistart_on(backend, {{}}, {1}), InputError);
}

TEST_CASE("Ranks on one machine take a device each", "[gpu]") {
  const GpuTuning tuning = fresh_rig(1);
  stand_in::install({{.multiprocessors = 1}, {.multiprocessors = 5}});
  const auto lanes = [&](int rank) {
    return Hardware({.backend = BackendKind::cuda_dense, .threads = 1}, {rig_module, tuning, {}, rank, 2})
        .backends()
        .front()
        ->lanes();
  };
  CHECK(lanes(1) == 5 * lanes(0));
}

TEST_CASE("Auto trusts only a device that passes its check, and says why not", "[gpu]") {
  CHECK(multistart_on(BackendKind::automatic, {{}}).result.plan.search.backend == "cuda");
  const auto note_for = [](std::vector<stand_in::Device> devices) {
    const RunResult run = multistart_on(BackendKind::automatic, std::move(devices));
    CHECK(run.result.plan.search.backend == "cpu");
    return run.result.notes.at(0);
  };
  CHECK_THAT(note_for({}), mentions("no CUDA-capable device"));
  CHECK_THAT(note_for({{.architecture = 61}}), mentions("architecture 61"));
  CHECK_THAT(note_for({{.flips_bits = true}}), mentions("differ from the reference"));
  CHECK_THAT(Hardware({.starts = 9, .threads = 1}, {rig_module}).notes().at(0), mentions("too narrow"));
  CHECK_THROWS_WITH(multistart_on(BackendKind::cuda, {}), mentions("no usable GPU"));
}

/// With a clock, so that the cores work beside the device, but ended by its count. These are not for
/// ThreadSanitizer, which would have to see the whole library to follow the loops.
RunResult side_by_side(const stand_in::Device& device, Options options) {
  const GpuTuning tuning = fresh_rig(1);
  stand_in::install({device});
  options.time = 1e6;
  options.threads = 1;
  // Naming the device makes the run wait until it is open.
  options.devices = {0};
  return run_on_rig(sample_load(10, 1), options, tuning);
}

/// A device that the run has left behind must end before the next test replaces the machine.
void await_idle_device() {
  while (stand_in::device(0).allocated > 0) std::this_thread::yield();
}

long launches_to_open() {
  const GpuTuning tuning = fresh_rig(1);
  examine(*rig_module(BackendKind::cuda).make_backend(0, tuning));
  return stand_in::device(0).launches;
}

TEST_CASE("With a clock, the cores work beside the GPU, and the plan says what each did", "[gpu]") {
  // By then, one of the device's loops has had a batch come back.
  const long wanted = launches_to_open() + 40;
  const auto goes_on = [&](const Progress& progress) {
    return progress.placed == 0 || stand_in::device(0).launches < wanted;
  };
  const SearchSummary search = side_by_side({}, {.on_progress = goes_on}).result.plan.search;
  await_idle_device();
  CHECK(search.backend == "cuda+cpu");
  CHECK(search.jobs.at("cuda") > 0);
  CHECK(search.jobs.at("cpu") > 0);
}

TEST_CASE("With a clock, eight batches are in flight on a device", "[gpu]") {
  constexpr long batches = 8;
  const BackendKind backend = GENERATE(BackendKind::automatic, BackendKind::cuda);
  const long checks = backend == BackendKind::automatic ? launches_to_open() : 0;
  // None of the first launches ends before all of them have begun.
  const auto together = std::make_shared<std::latch>(batches);
  const auto meet = [=](long launch) {
    if (launch > checks && launch <= checks + batches) together->arrive_and_wait();
  };
  const auto goes_on = [&](const Progress& progress) {
    return progress.placed == 0 || !together->try_wait();
  };
  side_by_side({.delay = meet}, {.backend = backend, .on_progress = goes_on});
  await_idle_device();
  CHECK(together->try_wait());
  CHECK(stand_in::violations().empty());
}

/// A run that ends while the device is inside a launch that takes so long.
Plan plan_beside_a_launch_of(std::chrono::milliseconds length) {
  const long checks = launches_to_open();
  const auto lag = [=](long launch) {
    if (launch > checks) std::this_thread::sleep_for(length);
  };
  const auto goes_on = [&](const Progress& progress) {
    return progress.placed == 0 || stand_in::device(0).launches <= checks;
  };
  return side_by_side({.delay = lag}, {.on_progress = goes_on}).result.plan;
}

// Each runs in a process of its own, whose exit the stand-in watches.
TEST_CASE("The process exits cleanly while a device is slow", "[.exit_slow]") {
  CHECK(plan_beside_a_launch_of(std::chrono::milliseconds(600)).placements.size() == 10);
}

TEST_CASE("The process exits cleanly while a device hangs", "[.exit_hung]") {
  CHECK(plan_beside_a_launch_of(std::chrono::hours(1)).placements.size() == 10);
}

TEST_CASE("A batch like the last one allocates nothing", "[gpu]") {
  const GpuTuning tuning = fresh_rig(1);
  const auto backend =
      rig_module(GENERATE(BackendKind::cuda, BackendKind::cuda_dense)).make_backend(0, tuning);
  const Problem problem = load("tests/cases/crates7-1.json");
  const Instance instance(problem);
  Layout row;
  for (int kind = 0; kind < 7; ++kind) row.push_back({kind, 0, {0.6 + 1.2 * kind, 0.6, 0.6}});
  const auto allocations_after_every_kind_of_job = [&] {
    examine(*backend);
    std::vector<Squeeze> squeezes{stages::squeeze_job(instance, row, 1e-4, false, 1)};
    run_batch(*backend, squeezes, Stop());
    return stand_in::device(0).allocations;
  };
  const long at_first = allocations_after_every_kind_of_job();
  CHECK(at_first > 0);
  CHECK(allocations_after_every_kind_of_job() == at_first);
}

TEST_CASE("A back end has as many lanes as the occupancy API allows warps", "[gpu]") {
  const GpuTuning tuning = fresh_rig(1);
  stand_in::install({{.multiprocessors = 3, .most_blocks = 5}});
  CHECK(rig_module(BackendKind::cuda).make_backend(0, tuning)->lanes() == 15);
}

TEST_CASE("A device that hangs, or is lost, costs the run none of its starts", "[gpu]") {
  const Options options{.strategy = Strategy::multistart, .starts = 40};
  const Plan expected = solve(sample_load(10, 1), counted(40, Strategy::multistart)).plan;

  const long failing = launches_to_open() + 1;
  const bool hangs = GENERATE(true, false);
  std::promise<void> release;
  const auto hang = [failing, released = release.get_future().share()](long launch) {
    if (launch >= failing) released.wait();
  };
  const RunResult run = side_by_side(
      hangs ? stand_in::Device{.delay = hang} : stand_in::Device{.launches_until_lost = failing}, options);
  release.set_value();
  if (hangs) await_idle_device();
  CHECK(stand_in::device(0).launches >= failing);
  // Each of the other seven loops may have begun a launch on a device that hangs.
  CHECK(stand_in::device(0).launches <= failing + (hangs ? 7 : 0));
  CHECK(fingerprint(run.result.plan) == fingerprint(expected));
  CHECK(run.result.notes.size() == (hangs ? 0 : 1));
}

TEST_CASE("Loads that are too large for a device are left to the cores, with a note", "[gpu]") {
  GpuTuning tuning = fresh_rig(1);
  tuning.most_placements = 32;
  const Hardware hardware({.time = 9, .threads = 1}, {rig_module, tuning});
  Dispatcher& helper = *hardware.backends()[1];
  helper.await_devices(Stop());
  CHECK_FALSE(run_on(helper, sample_constructions(sample_load(70, 1), 2))[0].finished());
  CHECK(helper.is_retired());
  CHECK_THAT(hardware.notes().at(0), mentions("too large to be built on a GPU"));
}

TEST_CASE("Constructions shrink their batch when memory runs out", "[gpu]") {
  const std::vector<Construction> jobs = sample_constructions(sample_load(10, 1), 32);
  const GpuTuning tuning = fresh_rig(1);
  stand_in::install({{.memory = 200'000, .multiprocessors = 4}});
  CHECK(have_same_results(run_on(*rig_module(BackendKind::cuda).make_backend(0, tuning), jobs),
                          run_on_cpu(jobs)));
  CHECK(stand_in::device(0).refused_allocations > 0);
  CHECK(stand_in::device(0).allocated == 0);
  CHECK(stand_in::violations().empty());
}

TEST_CASE("The fused kernel spills to global memory", "[gpu][threads]") {
  const GpuTuning tuning = fresh_rig(2);
  stand_in::install({{.shared_memory = 256}});
  CHECK(step_error(*rig_module(BackendKind::cuda).make_backend(0, tuning), 5, 2) < 1e-6);
  CHECK(stand_in::violations().empty());
}

TEST_CASE("A block of several warps takes the steps that one warp takes", "[gpu][threads]") {
  const GpuTuning tuning = fresh_rig(3);
  stand_in::install({{.warp_size = 2}});
  const auto backend =
      rig_module(GENERATE(BackendKind::cuda, BackendKind::cuda_dense)).make_backend(0, tuning);
  CHECK(step_error(*backend, 4, 1) < 1e-6);
}

TEST_CASE("The fused kernel has as many blocks as fit a multiprocessor", "[gpu]") {
  const GpuTuning tuning = fresh_rig(1);
  const auto widest_for = [&](int boxes) {
    stand_in::install({{.multiprocessors = 2}});
    std::vector<Descent> jobs = sample_descents(sample_problem(boxes, 1), 60, true);
    run_batch(*rig_module(BackendKind::cuda).make_backend(0, tuning), jobs, Stop());
    return stand_in::device(0).widest_launch;
  };
  CHECK(widest_for(3) == 48);
  CHECK(widest_for(30) == 4);
}

TEST_CASE("The dense back end builds one Gram matrix for each step, and keeps its cycles whole", "[gpu]") {
  const GpuTuning tuning = fresh_rig(1);
  stand_in::install({{.multiprocessors = 2}});
  std::vector<Descent> jobs = sample_descents(sample_problem(5, 1), 9, false);
  run_batch(*rig_module(BackendKind::cuda_dense).make_backend(0, tuning), jobs, Stop());
  long steps = 0;
  for (const Descent& job : jobs) steps += job.course.steps;
  const stand_in::Device device = stand_in::device(0);
  const long per_cycle = tuning.iterations_per_cycle + 1;
  CHECK(device.matrix_products == steps);
  CHECK(device.vector_products % per_cycle == 0);
  CHECK(device.vector_products / per_cycle > steps);
}

TEST_CASE("Thrust's scratch is used again, and a lost device throws only where it is allocated", "[gpu]") {
  stand_in::install({{.launches_until_lost = 1}});
  gpu::ThrustAllocator allocator;
  char* const memory = allocator.allocate(64);
  CHECK(gpu::launch([](const gpu::Block&) {}, 1, 1, 0) == cudaSuccess);
  stand_in::drain();
  allocator.deallocate(memory, 64);
  CHECK(allocator.allocate(32) == memory);
  CHECK_THROWS_AS(allocator.allocate(32), DeviceError);
}

TEST_CASE("The dense back end does not wait for the host between iterations", "[gpu]") {
  GpuTuning tuning = fresh_rig(1);
  tuning.iterations_per_cycle = GpuTuning().iterations_per_cycle;
  CHECK(step_error(*rig_module(BackendKind::cuda_dense).make_backend(0, tuning), 8, 1) < 1e-6);
  CHECK(10 * stand_in::device(0).synchronizations < stand_in::device(0).launches);
}

TEST_CASE("Offsets into a batch are right past 2³¹ elements", "[gpu]") {
  const gpu::DenseBatch batch{.rows = 615, .unknowns = 96};
  CHECK(batch.gram_at(10'000) == 3'782'250'000ULL);
  CHECK(batch.jacobian_at(100'000) == 5'904'000'000ULL);
}

TEST_CASE("The stand-in copies only when the host waits", "[gpu]") {
  fresh_rig(1);
  gpu::Buffer<int> buffer;
  buffer.send(std::array{7});
  gpu::finish();
  buffer.on_host()[0] = 0;
  const std::span<const int> fetched = buffer.fetch();
  CHECK(fetched[0] == 0);
  gpu::finish();
  CHECK(fetched[0] == 7);
}

TEST_CASE("The stand-in tells pageable, pinned and device memory apart", "[gpu]") {
  fresh_rig(1);
  double host = 1;
  void* memory = nullptr;
  void* pinned = nullptr;
  REQUIRE(cudaMalloc(&memory, sizeof host) == cudaSuccess);
  REQUIRE(cudaMallocHost(&pinned, sizeof host) == cudaSuccess);
  const auto copy = [&](const void* from, cudaMemcpyKind kind) {
    return cudaMemcpyAsync(memory, from, sizeof host, kind, cudaStreamPerThread);
  };
  CHECK(copy(pinned, cudaMemcpyHostToDevice) == cudaSuccess);
  CHECK(copy(pinned, cudaMemcpyDeviceToHost) == cudaErrorInvalidValue);
  CHECK(copy(&host, cudaMemcpyHostToDevice) == cudaErrorInvalidValue);
  CHECK(cudaMemsetAsync(memory, 0, sizeof host + 1, cudaStreamPerThread) == cudaErrorInvalidValue);
  cublasHandle_t handle = nullptr;
  REQUIRE(cublasCreate(&handle) == CUBLAS_STATUS_SUCCESS);
  double* const pointer = static_cast<double*>(memory);
  CHECK(cublasDgemvBatched(handle, CUBLAS_OP_N, 1, 1, &host, &pointer, 1, &pointer, 1, &host, &pointer, 1,
                           1) == CUBLAS_STATUS_INVALID_VALUE);
  CHECK(cublasDestroy(handle) == CUBLAS_STATUS_SUCCESS);
  CHECK(stand_in::violations().size() == 4);
}

}  // namespace
}  // namespace trimpack::test
