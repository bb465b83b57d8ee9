#include "search/round.hpp"

#include <thread>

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
