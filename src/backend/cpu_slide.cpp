#include "backend/cpu_backend.hpp"
#include "kernels/cpu/path_team.hpp"
#include "kernels/slide/slider.hpp"

namespace trimpack {

void CpuBackend::run(Feed<Slide>& feed, const Stop& stop) {
  drain<kernels::PathTeam>(feed, stop, [](Slide& job, kernels::PathTeam& team) {
    kernels::Slider(team, job.task, job.view()).run();
    job.done = true;
  });
}

}  // namespace trimpack
