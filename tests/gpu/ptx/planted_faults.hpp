// A small kernel that can be told to break each rule that the interpreter checks.
#pragma once

#include <cuda_runtime_api.h>

#include <cstdint>

namespace trimpack::gpu {

enum class Planted : std::uint8_t {
  nothing,
  index_past_the_end,
  shared_index_past_the_end,
  misaligned_store,
  branch_on_unwritten,
  sum_of_unwritten,
  missing_warp_barrier,
  missing_block_barrier,
  overwrite_before_read,
  race_between_blocks,
  mask_too_small,
  mask_too_large,
  barrier_for_some,
};

inline constexpr int planted_blocks = 2;
inline constexpr int planted_threads = 64;

/// With nothing planted, value n becomes 3n + 32 for each of the threads.
cudaError_t launch_planted(Planted fault, int* values);

}  // namespace trimpack::gpu
