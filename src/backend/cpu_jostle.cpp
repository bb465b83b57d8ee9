#include "backend/cpu_backend.hpp"
#include "kernels/cpu/on_core.hpp"
#include "kernels/jostle/workspace.hpp"

namespace trimpack {

void CpuBackend::run(Feed<Jostle>& feed, const Stop& stop) {
  // A slice takes a few milliseconds, which is the time between two looks at the clock.
  constexpr int slice = 2048;
  const auto kernel = for_lanes(simd_, []<int Width> { return kernels::jostle_on_core<Width>; });
  drain<std::vector<CacheLine>>(feed, stop, [&](Jostle& job, std::vector<CacheLine>& lines) {
    lines.resize(kernels::Workspace::bytes_for(job.task) / sizeof(CacheLine) + 1);
    kernels::JostleMemory memory{job.cargo->scalars, job.cargo->turns.data(), job.berths.data(),
                                 job.best.data(), reinterpret_cast<std::byte*>(lines.data())};
    memory.tables.contour = OnHost()(job.cargo->contour);
    while (!job.finished() && !stop()) job.state = kernel(job.task, memory, job.state, slice, stop);
  });
}

}  // namespace trimpack
