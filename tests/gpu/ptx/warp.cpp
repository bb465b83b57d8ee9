// The control flow and the arithmetic of a warp.
#include "tests/gpu/ptx/warp.hpp"

#include <fmt/format.h>

#include <numeric>

namespace trimpack::ptx {

Warp::Warp(Launch& launch, BlockState& block, int number)
    : launch_(launch),
      block_(block),
      number_(number),
      live_(whole_warp >> std::max(0, (number + 1) * warp_size - launch.threads)),
      paths_{{0, Instruction::none, live_}},
      lane_values_(std::make_unique_for_overwrite<Register::Lanes[]>(launch.kernel.registers)),
      locals_(warp_size, Scratch(launch.kernel.local_bytes)) {
  registers_.reserve(launch.kernel.registers);
  for (int n = 0; n < launch.kernel.registers; ++n) registers_.emplace_back(lane_values_[n]);
  for (const auto& [holder, value] : launch.kernel.constants) registers_[holder].set(whole_warp, value);
  Register::Lanes threads;
  std::iota(threads.begin(), threads.end(), number * warp_size);
  registers_[thread_index].set(whole_warp, threads);
  registers_[block_size].set(whole_warp, launch.threads);
  registers_[block_index].set(whole_warp, block.index);
}

void Warp::run() {
  Counts& counts = launch_.counts;
  while (!paths_.empty()) {
    Path& path = paths_.back();
    if (path.lanes == 0 || path.next == path.rejoin) {
      paths_.pop_back();
      continue;
    }
    const int position = path.next++;
    const Instruction& instruction = launch_.kernel.code[position];
    ++counts.by_kind[static_cast<std::size_t>(instruction.kind)];
    counts.lanes += path.lanes == whole_warp ? warp_size : std::popcount(path.lanes);
    counts.alone += std::has_single_bit(path.lanes) ? 1 : 0;
    try {
      const Mask lanes = guarded(instruction, path.lanes);
      if (lanes != 0 && execute(instruction, lanes)) return;
    } catch (const Fault& fault) {
      const Kernel::Origin& origin = launch_.kernel.origins[position];
      throw Fault(fmt::format("warp {} of block {}, at line {} of the PTX, \"{}\": {}", number_, block_.index,
                              origin.line, origin.text, fault.what()));
    }
  }
  state_ = State::ended;
}

bool Warp::execute(const Instruction& instruction, Mask lanes) {
  switch (instruction.action) {
    case Action::compute:
    case Action::copy:
    case Action::select:
    case Action::conjoin:
    case Action::disjoin: compute(instruction, lanes); break;
    case Action::unpack: unpack(instruction, lanes); break;
    case Action::load: load(instruction, lanes); break;
    case Action::store: store(instruction, lanes); break;
    case Action::branch: branch(instruction, lanes); break;
    case Action::exit: exit(lanes); break;
    case Action::ballot:
    case Action::vote_any:
    case Action::vote_all: vote(instruction, lanes); break;
    case Action::shuffle_index:
    case Action::shuffle_butterfly: shuffle(instruction, lanes); break;
    case Action::reduce: reduce(instruction, lanes); break;
    case Action::warp_barrier:
      check_mask(instruction, lanes);
      if (lanes == live_) met_ = ++launch_.clock;
      break;
    case Action::block_barrier:
      if (lanes != live_) throw Fault("only some lanes of the warp come to the barrier");
      state_ = State::at_barrier;
      return true;
    case Action::atomic: update_atomically(instruction, lanes); return true;
  }
  return false;
}

const Register& Warp::written(int number, Mask lanes, const char* use) const {
  if ((registers_[number].unwritten().lanes & lanes) != 0)
    throw Fault(fmt::format("{} depends on memory that was never written", use));
  return registers_[number];
}

Mask Warp::guarded(const Instruction& instruction, Mask lanes) const {
  if (instruction.guard == Instruction::none) return lanes;
  const Mask holding = written(instruction.guard, lanes, "the condition").holding(lanes);
  return instruction.is_guard_negated ? lanes & ~holding : holding;
}

void Warp::branch(const Instruction& instruction, Mask taken) {
  Path& path = paths_.back();
  if (taken == path.lanes) {
    path.next = instruction.jump;
    return;
  }
  const Path others{path.next, instruction.rejoin, path.lanes & ~taken};
  path.next = instruction.rejoin;
  paths_.push_back(others);
  paths_.push_back({instruction.jump, instruction.rejoin, taken});
}

void Warp::exit(Mask lanes) {
  live_ &= ~lanes;
  for (Path& path : paths_) path.lanes &= live_;
}

void Warp::compute(const Instruction& instruction, Mask lanes) {
  const int first = std::countr_zero(lanes);
  const bool is_alone = std::has_single_bit(lanes);
  bool is_uniform = true;
  Mask unwritten = 0;
  Sources sources{};
  for (int n = 0; n < instruction.source_count; ++n) {
    const Register& from = source(instruction, n);
    is_uniform = is_uniform && from.is_uniform_in(lanes);
    unwritten |= from.unwritten().lanes;
    sources[n] = &from.at(first);
  }
  Register& result = target(instruction, 0);
  result.mark(lanes, (unwritten & lanes) != 0 ? unwritten_result(instruction, lanes) : Unwritten{});
  if (is_uniform || is_alone) {
    Word value = 0;
    instruction.operation(sources, &value, 1);
    result.set(lanes, value);
    launch_.counts.repeated += is_alone ? 0 : 1;
    return;
  }
  Register::Lanes values;
  for (int n = 0; n < instruction.source_count; ++n) sources[n] = source(instruction, n).spread();
  instruction.operation(sources, values.data(), warp_size - std::countl_zero(lanes));
  result.set(lanes, values);
}

Unwritten Warp::unwritten_result(const Instruction& instruction, Mask lanes) const {
  const auto operand = [&](int n) -> const Register& { return registers_[instruction.sources[n]]; };
  if (instruction.action == Action::select) {
    const Mask takes_first = operand(2).holding(lanes);
    const Mask undecided = operand(2).unwritten().lanes;
    const auto chosen = [&](Mask Unwritten::* part) {
      return undecided | (operand(0).unwritten().*part & takes_first) |
             (operand(1).unwritten().*part & ~takes_first);
    };
    return {chosen(&Unwritten::lanes), chosen(&Unwritten::computed)};
  }
  Unwritten result;
  Mask decided = 0;
  for (int n = 0; n < instruction.source_count; ++n) {
    const Unwritten own = operand(n).unwritten();
    result = {result.lanes | own.lanes, result.computed | own.computed};
    if (instruction.action == Action::conjoin) decided |= ~own.lanes & ~operand(n).holding(lanes);
    if (instruction.action == Action::disjoin) decided |= ~own.lanes & operand(n).holding(lanes);
  }
  return instruction.action == Action::copy ? result
                                            : Unwritten{result.lanes & ~decided, result.lanes & ~decided};
}

void Warp::unpack(const Instruction& instruction, Mask lanes) {
  const Register& whole = source(instruction, 0);
  for (int half = 0; half < 2; ++half) {
    for_each_lane(lanes, [&](int lane) {
      target(instruction, half).set(Mask{1} << lane, whole.at(lane) >> (8 * instruction.bytes * half));
    });
    target(instruction, half).mark(lanes, whole.unwritten());
  }
}

}  // namespace trimpack::ptx
