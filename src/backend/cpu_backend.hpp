// What the two CPU back ends share: all but the QP solver.
#pragma once

#include <numeric>

#include "backend/cpu.hpp"
#include "util/parallel.hpp"

namespace trimpack {

/// pick<Width>() for the lanes of a set of instructions, as far as the kernels have been compiled for those.
template <class Pick>
auto for_lanes([[maybe_unused]] kernels::Simd simd, const Pick& pick) {
#ifdef TRIMPACK_WIDE_LANES
  if (simd == kernels::Simd::avx512) return pick.template operator()<16>();
  if (simd == kernels::Simd::avx2) return pick.template operator()<8>();
#endif
  return pick.template operator()<4>();
}

/// A kernel's memory is a list of these, so that it is aligned for any lanes.
struct alignas(64) CacheLine {
  std::array<std::byte, 64> bytes;
};

class CpuBackend : public Backend {
 public:
  CpuBackend(int threads, kernels::Simd simd) : threads_(threads), simd_(simd) {}

  [[nodiscard]] int lanes() const override { return threads_; }
  void run(Feed<Construction>& feed, const Stop& stop) override;
  void run(Feed<Jostle>& feed, const Stop& stop) override;
  void run(Feed<Slide>& feed, const Stop& stop) override;
  void run(Feed<Squeeze>& feed, const Stop& stop) override;
  using Backend::run;

 protected:
  [[nodiscard]] kernels::Simd simd() const { return simd_; }

  /// Each thread makes one Workspace, and calls work(job, workspace) for the jobs it takes. The first thread
  /// takes one even after the stop, so that the shortest run has a plan.
  template <class Workspace, class Job, class Work>
  void drain(Feed<Job>& feed, const Stop& stop, const Work& work) const {
    parallel_for(threads_, threads_, [&](int thread) {
      Workspace workspace;
      for (bool must_begin = thread == 0; must_begin || !stop(); must_begin = false) {
        const auto taken = feed.take(1);
        if (taken.empty()) return;
        const Stopwatch watch;
        work(*taken[0], workspace);
        taken[0]->seconds = watch.seconds();
      }
    });
  }

 private:
  int threads_;
  kernels::Simd simd_;
};

/// Follows a trajectory of the linearization method.
template <class Qp>
void descend(Descent& job, Qp& qp, std::vector<double>& p, const Stop& stop) {
  const kernels::PaperProgram program = job.program->view();
  std::vector<double>& z = job.z;
  p.resize(z.size());
  qp.reset(program);
  while (!job.finished()) {
    const kernels::Step step = kernels::begin_step(program, z.data(), job.course);
    const bool is_solved = qp.solve(z.data(), step, p.data(), stop);
    if (stop()) return;
    if (!is_solved) {
      job.course.status = kernels::Status::step_limit;
      return;
    }
    const double length = std::sqrt(std::inner_product(p.begin(), p.end(), p.begin(), 0.0));
    if (!kernels::end_step(program, step, length, job.course)) return;
    for (std::size_t n = 0; n < z.size(); ++n) z[n] += p[n];
  }
}

}  // namespace trimpack
