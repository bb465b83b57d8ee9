#include "kernels/cuda/squeeze_kernel.hpp"

#include "kernels/cuda/warp_team.hpp"
#include "kernels/squeeze/squeezer.hpp"

namespace trimpack::gpu {

template <bool InShared>
struct SqueezeLayouts {
  static constexpr int resident_warps = 8;

  SqueezeLaunch launch;

  TRIMPACK_DEVICE_INLINE void operator()(const Block& block) const {
    const WarpTeam team(block);
    SqueezeSlot& slot = launch.slots[block.index()];
    const kernels::SqueezeTask task = slot.task;
    kernels::SqueezeState state = slot.state;
    if (state.done) return;
    kernels::SqueezeMemory memory = slot.memory;
    const auto carry_over = [&](const kernels::SqueezeMemory& from, const kernels::SqueezeMemory& to) {
      kernels::copy(team, task.floats(), from.floats, to.floats);
      kernels::copy(team, task.ints(), from.ints, to.ints);
    };
    if constexpr (InShared) {
      memory.floats = reinterpret_cast<float*>(block.shared());
      memory.ints = reinterpret_cast<int*>(memory.floats + task.floats());
      carry_over(slot.memory, memory);
    }
    kernels::Squeezer(team, task, memory, state).run(launch.slice);
    if constexpr (InShared) carry_over(memory, slot.memory);
    team.solo([&] { slot.state = state; });
  }
};

cudaError_t launch_squeezes(const SqueezeLaunch& squeezes, int blocks, int threads) {
  return squeezes.shared_bytes > 0
             ? launch(SqueezeLayouts<true>{squeezes}, blocks, threads, squeezes.shared_bytes)
             : launch(SqueezeLayouts<false>{squeezes}, blocks, threads, 0);
}

cudaError_t resident_squeezes(int* blocks, int threads, std::size_t shared_bytes) {
  return shared_bytes > 0 ? resident_blocks<SqueezeLayouts<true>>(blocks, threads, shared_bytes)
                          : resident_blocks<SqueezeLayouts<false>>(blocks, threads, 0);
}

}  // namespace trimpack::gpu
