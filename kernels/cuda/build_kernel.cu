#include "kernels/cuda/build_kernel.hpp"

#include "kernels/cuda/warp_team.hpp"

namespace trimpack::gpu {

struct BuildLoads {
  static constexpr int resident_warps = 16;

  BuildLaunch launch;

  TRIMPACK_DEVICE_INLINE void operator()(const Block& block) const {
    const WarpTeam team(block);
    while (true) {
      const int next = team.solo([&] { return Block::fetch_add(&launch.counters->next_job, 1); });
      if (next >= launch.slots.size) return;
      const BuildSlot& slot = launch.slots[next];
      const kernels::Context<WarpTeam> job{team, launch.tables, launch.indices[slot.index], slot.task};
      kernels::Builder builder(job, launch.memory, block.index() * launch.bytes_for_a_block);
      const kernels::BuildResult result = builder.run({launch.starts + slot.first_of_start, slot.start_size});
      const int first = team.solo([&] {
        launch.reports[next] = {
            result, Block::fetch_add(&launch.counters->pooled, result.placements_returned(slot.task))};
        return launch.reports[next].first_placement;
      });
      builder.hand_over(result, launch.branches + slot.first_branch, launch.pool + first);
    }
  }
};

cudaError_t launch_builds(const BuildLaunch& builds, int blocks, int threads) {
  return launch(BuildLoads{builds}, blocks, threads, 0);
}

cudaError_t resident_builds(int* blocks, int threads) {
  return resident_blocks<BuildLoads>(blocks, threads, 0);
}

}  // namespace trimpack::gpu
