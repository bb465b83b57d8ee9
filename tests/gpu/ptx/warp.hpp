// A warp of 32 lanes that executes a kernel. Where its lanes take different branches, it runs one side and
// then the other, and goes on with both where they meet again.
#pragma once

#include <memory>

#include "tests/gpu/ptx/counts.hpp"
#include "tests/gpu/ptx/memory.hpp"
#include "tests/gpu/ptx/register.hpp"

namespace trimpack::ptx {

/// What all warps of a launch share.
struct Launch {
  const Kernel& kernel;
  Counts& counts;
  Time& clock;
  Time began = 0;
  int threads = 0;  ///< Of a block.
  Region arguments;
  GlobalMemory global;
};

/// What the warps of a block share.
struct BlockState {
  int index = 0;
  Region shared;
  Time met = 0;  ///< At its last barrier.
};

class Warp {
 public:
  enum class State : std::uint8_t { running, at_barrier, ended };

  Warp(Launch& launch, BlockState& block, int number);

  /// Runs up to a barrier of the block, an atomic operation or the end. Throws Fault, which names the place.
  void run();
  [[nodiscard]] State state() const { return state_; }
  /// The instruction after the barrier at which it waits.
  [[nodiscard]] int position() const { return paths_.back().next; }
  void pass_barrier() { state_ = State::running; }

 private:
  /// Some lanes that are on their way to an instruction where others wait for them.
  struct Path {
    int next;
    int rejoin;
    Mask lanes;
  };

  /// Returns whether the warp gives up its turn.
  bool execute(const Instruction& instruction, Mask lanes);
  [[nodiscard]] Mask guarded(const Instruction& instruction, Mask lanes) const;
  void branch(const Instruction& instruction, Mask taken);
  void exit(Mask lanes);
  void compute(const Instruction& instruction, Mask lanes);
  [[nodiscard]] Unwritten unwritten_result(const Instruction& instruction, Mask lanes) const;
  void unpack(const Instruction& instruction, Mask lanes);

  // In warp_memory.cpp.
  void load(const Instruction& instruction, Mask lanes);
  void store(const Instruction& instruction, Mask lanes);
  void update_atomically(const Instruction& instruction, Mask lanes);
  /// Calls visit(lane, region, address, visitor), and counts the transactions.
  template <class Visit>
  void for_each_address(const Instruction& instruction, Mask lanes, int size, const Visit& visit);
  Region region_with(Word address, int size, int lane);

  // In warp_exchange.cpp.
  void check_mask(const Instruction& instruction, Mask lanes) const;
  void vote(const Instruction& instruction, Mask lanes);
  void shuffle(const Instruction& instruction, Mask lanes);
  void reduce(const Instruction& instruction, Mask lanes);

  Register& source(const Instruction& instruction, int n) { return registers_[instruction.sources[n]]; }
  Register& target(const Instruction& instruction, int n) { return registers_[instruction.targets[n]]; }
  /// Returns the register, unless one of the lanes has its value from memory that was never written.
  [[nodiscard]] const Register& written(int number, Mask lanes, const char* use) const;

  Launch& launch_;
  BlockState& block_;
  int number_;
  State state_ = State::running;
  Mask live_;  ///< The lanes that have not ended.
  Time met_ = 0;
  std::vector<Path> paths_;
  std::unique_ptr<Register::Lanes[]> lane_values_;
  std::vector<Register> registers_;
  std::vector<Scratch> locals_;  ///< For each lane.
};

}  // namespace trimpack::ptx
