#include "search/round.hpp"

#include <thread>
#include <utility>

#include "backend/cpu.hpp"
#include "search/self_checks.hpp"
#include "util/parallel.hpp"

namespace trimpack {
namespace {

/// Builds a load again on one core, without wide instructions.
void compare_with_plain_kernel(const Construction& job) {
  std::vector<Construction> again{{job.index, job.start, job.task}};
  run_batch(*make_cpu_backend(1, kernels::Simd::baseline), again, Stop());
  require_agreement(again[0].result == job.result && again[0].best == job.best, "a construction");
}

}  // namespace

void Round::run(std::vector<Construction>& jobs) {
  const Stopwatch running;
  run_batch(backend, jobs, stop);
  job_seconds += running.seconds();
  for (const Construction& job : jobs) {
    job_work += job.result.work;
    work += job.result.work;
  }
  if (tuning.checks.compares_fast_paths && !jobs.empty() && jobs.back().finished())
    compare_with_plain_kernel(jobs.back());
}

void Round::run(std::vector<Jostle>& jobs, double work_each) {
  for (Jostle& job : jobs) {
    // Pieces that have found a place are newcomers no more. The weights do not outlast a batch.
    if (std::exchange(job.state.has_begun, false)) job.task.newcomers = 0;
    job.state.random = kernels::Random32(static_cast<std::uint32_t>(random.bits()));
    job.state.moves_made = job.state.loads_kept = 0;
    job.state.most_moves = static_cast<int>(
        std::clamp(work_each / work_of_a_move(tuning.jostle, job.task.pieces),
                   4.0 * job.task.pieces + (is_wide() ? tuning.jostle.fewest_moves_if_wide : 0), 1e9));
  }
  std::vector<Jostle> again;
  if (tuning.checks.compares_fast_paths && !jobs.empty()) again = {jobs.back()};
  const Stopwatch running;
  run_batch(backend, jobs, stop);
  job_seconds += running.seconds();
  for (const Jostle& job : jobs) {
    const auto done = std::int64_t{job.state.moves_made} * work_of_a_move(tuning.jostle, job.task.pieces);
    job_work += done;
    work += done;
  }
  if (again.empty() || !jobs.back().finished()) return;
  run_batch(*make_cpu_backend(1, kernels::Simd::baseline), again, Stop());
  require_agreement(again[0].berths == jobs.back().berths, "a job of jostling");
}

void Round::on_host(std::size_t count, const std::function<void(int)>& body) {
  const std::thread::id own = std::this_thread::get_id();
  std::atomic<double> others = 0;
  parallel_for(threads, static_cast<int>(count), [&](int n) {
    const Stopwatch working;
    body(n);
    if (std::this_thread::get_id() != own) others += working.seconds();
  });
  helper_seconds += others;
}

}  // namespace trimpack
