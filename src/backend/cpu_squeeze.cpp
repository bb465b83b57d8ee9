#include "backend/cpu_backend.hpp"
#include "kernels/cpu/on_core.hpp"

namespace trimpack {

void CpuBackend::run(Feed<Squeeze>& feed, const Stop& stop) {
  // A slice takes about a millisecond, which is the time between two looks at the clock.
  constexpr std::int64_t slice = 2048;
  const auto kernel = for_lanes(simd_, []<int Width> { return kernels::squeeze_on_core<Width>; });
  struct Workspace {
    std::vector<float> floats;
    std::vector<int> ints;
  };
  drain<Workspace>(feed, stop, [&](Squeeze& job, Workspace& space) {
    space.floats.resize(job.task.floats());
    space.ints.resize(job.task.ints());
    const kernels::SqueezeMemory memory{job.turns.data(), job.layout.data(), space.floats.data(),
                                        space.ints.data()};
    const Stopwatch watch;
    while (!job.finished() && !stop()) {
      job.state = kernel(job.task, memory, job.state, slice, stop);
      job.state.done = job.state.done || watch.seconds() >= job.seconds_allowed;
    }
  });
}

}  // namespace trimpack
