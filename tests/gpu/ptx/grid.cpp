#include "tests/gpu/ptx/grid.hpp"

#include <list>

#include "tests/gpu/ptx/warp.hpp"

namespace trimpack::ptx {
namespace {

class Block {
 public:
  Block(Launch& launch, int index, std::size_t shared_bytes)
      : launch_(launch), shared_(shared_bytes), state_{index, shared_.region(window_of(Space::shared))} {
    for (int number = 0; number * warp_size < launch.threads; ++number)
      warps_.emplace_back(launch, state_, number);
  }

  /// Gives each warp a turn. Returns whether all have ended.
  bool advance() {
    for (Warp& warp : warps_) {
      if (warp.state() == Warp::State::running) warp.run();
    }
    warps_.remove_if([](const Warp& warp) { return warp.state() == Warp::State::ended; });
    const auto waits = [](const Warp& warp) { return warp.state() == Warp::State::at_barrier; };
    if (std::ranges::all_of(warps_, waits)) pass_barrier();
    return warps_.empty();
  }

 private:
  void pass_barrier() {
    for (Warp& warp : warps_) {
      if (warp.position() != warps_.front().position())
        throw Fault("the warps of a block wait at different barriers");
      warp.pass_barrier();
    }
    state_.met = ++launch_.clock;
  }

  Launch& launch_;
  Scratch shared_;
  BlockState state_;
  std::list<Warp> warps_;
};

}  // namespace

void run_grid(const Kernel& kernel, const stand_in::LaunchShape& shape, std::vector<std::byte> arguments,
              Counts& counts) {
  // Blocks take turns at each atomic operation. So where they take jobs from a queue, more than one gets
  // some.
  constexpr std::size_t side_by_side = 2;
  static Time clock = 0;
  std::vector<std::uint8_t> all_written(arguments.size(), 1);
  Launch launch{kernel,  counts,        clock,
                ++clock, shape.threads, {window_of(Space::param), arguments, all_written.data()}};
  std::list<Block> blocks;
  // Backwards, since blocks may run in any order.
  for (int waiting = shape.blocks; waiting > 0 || !blocks.empty();) {
    while (waiting > 0 && blocks.size() < side_by_side)
      blocks.emplace_back(launch, --waiting, shape.shared_bytes);
    blocks.remove_if([](Block& block) { return block.advance(); });
  }
}

}  // namespace trimpack::ptx
