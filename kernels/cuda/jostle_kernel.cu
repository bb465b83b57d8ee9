#include "kernels/cuda/jostle_kernel.hpp"

#include "kernels/cuda/warp_team.hpp"
#include "kernels/jostle/jostler.hpp"

namespace trimpack::gpu {

struct JostleLayouts {
  static constexpr int resident_warps = 8;

  JostleSlot* slots;
  int slice;

  TRIMPACK_DEVICE_INLINE void operator()(const Block& block) const {
    const WarpTeam team(block);
    JostleSlot& slot = slots[block.index()];
    kernels::JostleState state = slot.state;
    if (state.is_done()) return;
    kernels::Jostler(team, slot.task, slot.memory, state).run(slice);
    team.solo([&] { slot.state = state; });
  }
};

cudaError_t launch_jostles(JostleSlot* slots, int slice, int blocks, int threads) {
  return launch(JostleLayouts{slots, slice}, blocks, threads, 0);
}

}  // namespace trimpack::gpu
