#include "backend/cpu_backend.hpp"
#include "kernels/cpu/solo_team.hpp"

namespace trimpack {

void CpuBackend::run(Feed<Squeeze>& feed, const Stop& stop) {
  // A few milliseconds between looks at the clock.
  constexpr std::int64_t slice = 2048;
  struct Workspace {
    std::vector<float> layout, heat, scratch;
    std::vector<int> lists;
  };
  drain<Workspace>(feed, stop, [&](Squeeze& job, Workspace& space) {
    space.layout.resize(job.task.layout_floats());
    space.heat.resize(job.task.heat_floats());
    space.scratch.resize(job.task.scratch_floats());
    space.lists.resize(job.task.scratch_ints());
    const kernels::SqueezeMemory memory{job.turns.data(),  job.layout.data(),    space.layout.data(),
                                        space.heat.data(), space.scratch.data(), space.lists.data()};
    const Stopwatch watch;
    while (!job.finished() && !stop()) {
      kernels::run_with(simd_, [&] {
        kernels::SoloTeam team;
        job.state = kernels::Squeezer(team, job.task, memory, job.state).run(slice);
      });
      job.state.done = job.state.done || watch.seconds() >= job.seconds_allowed;
    }
  });
}

}  // namespace trimpack
