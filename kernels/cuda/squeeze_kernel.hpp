#pragma once

#include "kernels/cuda/block_team.hpp"
#include "kernels/squeeze.hpp"

namespace trimpack::gpu {

struct SqueezeSlot {
  kernels::SqueezeTask task;
  kernels::SqueezeMemory memory;  ///< In global memory.
  kernels::SqueezeState state;
};

/// Shrink and separate, one layout for each block. All but the weights of the pairs is in shared memory if it
/// fits.
struct SqueezeLayouts {
  SqueezeSlot* slots;
  bool use_shared;
  std::int64_t slice;  ///< Line searches in one launch.

  TRIMPACK_HD static std::size_t shared_bytes(const kernels::SqueezeTask& task) {
    return sizeof(float) * (task.layout_floats() + task.scratch_floats()) + sizeof(int) * task.scratch_ints();
  }

  TRIMPACK_DEVICE void operator()(const Block& block) const {
    BlockTeam team(block);
    const SqueezeSlot slot = slots[block.index()];
    if (slot.state.done) return;
    const int floats = slot.task.layout_floats();
    kernels::SqueezeMemory memory = slot.memory;
    if (use_shared) {
      memory.layout = team.free_shared<float>();
      memory.scratch = memory.layout + floats;
      memory.lists = team.free_shared<int>() + floats + slot.task.scratch_floats();
      team.each(floats, [&](int n) { memory.layout[n] = slot.memory.layout[n]; });
    }
    team.sync();
    const kernels::SqueezeState state = kernels::Squeezer(team, slot.task, memory, slot.state).run(slice);
    team.sync();
    if (use_shared) team.each(floats, [&](int n) { slot.memory.layout[n] = memory.layout[n]; });
    if (team.rank() == 0) slots[block.index()].state = state;
  }
};

}  // namespace trimpack::gpu
