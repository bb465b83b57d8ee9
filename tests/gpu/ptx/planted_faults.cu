#include <block_runtime.hpp>

#include "tests/gpu/ptx/planted_faults.hpp"

namespace trimpack::gpu {

struct PlantedFault {
  Planted fault;
  int* values;

  [[nodiscard]] __device__ int if_planted(Planted one, int amount = 1) const {
    return fault == one ? amount : 0;
  }

  __device__ void operator()(const Block& block) const {
    using enum Planted;
    int* const shared = reinterpret_cast<int*>(block.shared());
    const int rank = block.rank();
    const int n = block.index() * block.size() + rank;
    int sum = 0;
    if (fault == branch_on_unwritten && values[n] > 0) block.sync_warp();
    if (fault == sum_of_unwritten) sum = values[n];

    // Each thread hands its number to its neighbour in the warp, and then to the other warp.
    shared[(rank ^ 1) + if_planted(shared_index_past_the_end)] = n;
    if (fault != missing_warp_barrier) block.sync_warp();
    sum += shared[rank] ^ 1;
    if (fault != missing_block_barrier) block.sync();
    sum += shared[rank ^ 33] ^ 32;
    if (fault != overwrite_before_read) block.sync();
    shared[rank] = 0;

    if (fault != mask_too_large || rank % 2 == 0)
      sum += __popc(__ballot_sync(Block::whole_warp >> if_planted(mask_too_small), true));
    if (fault == barrier_for_some && rank % 2 == 0) block.sync();
    int* const own = values + (fault == race_between_blocks ? rank : n) + if_planted(index_past_the_end);
    *reinterpret_cast<int*>(reinterpret_cast<char*>(own) - if_planted(misaligned_store, 2)) = sum + n;
  }
};

cudaError_t launch_planted(Planted fault, int* values) {
  return launch(PlantedFault{fault, values}, planted_blocks, planted_threads, planted_threads * sizeof(int));
}

}  // namespace trimpack::gpu
