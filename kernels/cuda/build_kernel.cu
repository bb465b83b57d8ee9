#include "kernels/cuda/build_kernel.hpp"

#include "kernels/cuda/warp_team.hpp"

namespace trimpack::gpu {

struct BuildLoads {
  static constexpr int resident_warps = 8;

  BuildLaunch launch;

  TRIMPACK_DEVICE_INLINE void operator()(const Block& block) const {
    const WarpTeam team(block);
    std::byte* const backup = launch.memory + block.index() * launch.bytes_for_a_block();
    auto* const best = reinterpret_cast<kernels::Placement*>(backup + launch.saved_bytes);
    std::byte* const working = backup + launch.saved_bytes + launch.best_bytes();
    while (true) {
      const int next = team.solo([&] { return Block::fetch_add(&launch.counters->next_job, 1); });
      if (next >= launch.slots.size) return;
      const BuildSlot& slot = launch.slots[next];
      const kernels::Context<WarpTeam> job{team, launch.tables, launch.indices[slot.index], slot.task};
      const kernels::BuildData data{
          {launch.starts + slot.first_of_start, slot.start_size}, best, launch.branches + slot.first_branch};
      const kernels::BuildResult result =
          kernels::Builder(job, data, {launch.capacity, working, backup, launch.saved_bytes}).run();
      const int count = result.score > slot.task.to_beat ? result.placements : 0;
      const int first = team.solo([&] {
        launch.reports[next] = {result, Block::fetch_add(&launch.counters->pooled, count)};
        return launch.reports[next].first_placement;
      });
      kernels::copy(team, count, best, launch.pool + first);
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
