// Runs a kernel with a host thread for each thread of a block.
#include <block_runtime.hpp>

namespace trimpack::gpu {

cudaError_t launch(const std::function<void(const Block&)>& kernel, int blocks, int threads,
                   std::size_t shared_bytes) {
  return stand_in::queue_launch({blocks, threads, shared_bytes}, [=] {
    const int width = stand_in::device(stand_in::current_device()).warp_size;
    // Backwards, since blocks may run in any order.
    for (int block = blocks - 1; block >= 0; --block) {
      std::vector<std::byte> shared(shared_bytes, stand_in::poison);
      std::barrier barrier(threads);
      std::vector<WarpExchange> warps((threads + width - 1) / width);
      const auto thread = [&](int rank) {
        return Block{block, rank, threads, shared.data(), &barrier, width, &warps[rank / width]};
      };
      std::vector<std::jthread> others;
      for (int rank = 1; rank < threads; ++rank) others.emplace_back(kernel, thread(rank));
      kernel(thread(0));
    }
  });
}

}  // namespace trimpack::gpu
