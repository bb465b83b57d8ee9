// Whole trajectories, one block each. When its trajectory ends a block takes the next, and when its slice of
// work is spent it parks its arena until the next launch.
#pragma once

#include "kernels/cuda/fused/solver.hpp"

namespace trimpack::gpu {

struct FusedLaunch {
  Trajectory* trajectories;
  int count;
  int* next_trajectory;
  FusedState* states;
  ArenaShape shape;  ///< The shape is large enough for every trajectory of the launch.
  std::byte* arenas;
  std::int64_t slice;  ///< Rows and entries that a block touches in one launch.
};

template <bool InShared>
struct FusedDescent {
  FusedLaunch launch;

  TRIMPACK_DEVICE_INLINE void operator()(const Block& block) const {
    const BlockTeam team(block);
    const int bytes = Arena(launch.shape, nullptr).bytes;
    std::byte* const home = launch.arenas + static_cast<std::size_t>(block.index()) * bytes;
    FusedState state = launch.states[block.index()];
    const auto carry_over = [&](const std::byte* from, std::byte* to) {
      team.sync();
      if (!InShared || state.trajectory < 0) return;
      team.each(bytes / 8, [&](int n) {
        std::memcpy(__builtin_assume_aligned(to + 8 * n, 8), __builtin_assume_aligned(from + 8 * n, 8), 8);
      });
      team.sync();
    };
    carry_over(home, team.free_shared());
    work(team, Arena(launch.shape, InShared ? team.free_shared() : home), state);
    carry_over(team.free_shared(), home);
    if (team.rank() == 0) launch.states[block.index()] = state;
  }

  TRIMPACK_DEVICE_INLINE void work(const BlockTeam& team, const Arena& arena, FusedState& state) const {
    for (std::int64_t done = 0; done < launch.slice;) {
      const bool is_new = state.trajectory < 0;
      if (is_new)
        state.trajectory = team.sum(1, [&](int) { return Block::fetch_add(launch.next_trajectory, 1); });
      if (state.trajectory >= launch.count) {
        state.trajectory = -1;
        return;
      }
      Trajectory trajectory = launch.trajectories[state.trajectory];
      FusedSolver solver(team, arena, state, trajectory);
      if (is_new) solver.start();
      while (trajectory.course.status == kernels::Status::running && done < launch.slice)
        done += solver.advance();
      team.sync();
      if (team.rank() == 0) launch.trajectories[state.trajectory] = trajectory;
      if (trajectory.course.status != kernels::Status::running) state.trajectory = -1;
    }
  }
};

}  // namespace trimpack::gpu
