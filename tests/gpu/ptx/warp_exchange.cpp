// The instructions by which the lanes of a warp hand each other values.
#include <fmt/format.h>

#include "tests/gpu/ptx/warp.hpp"

namespace trimpack::ptx {

// A device would wait for a lane that is in the mask but has taken another branch. Our kernels never rely on
// that.
void Warp::check_mask(const Instruction& instruction, Mask lanes) const {
  const Register& masks = written(instruction.sources[instruction.source_count - 1], lanes, "the mask");
  for_each_lane(masks.is_uniform_in(lanes) ? lanes & -lanes : lanes, [&](int lane) {
    const auto mask = static_cast<Mask>(masks.at(lane));
    if ((mask & live_) != lanes)
      throw Fault(fmt::format("the mask is {:08x}, but the lanes that take part are {:08x}", mask, lanes));
  });
}

void Warp::vote(const Instruction& instruction, Mask lanes) {
  check_mask(instruction, lanes);
  const Mask ayes = written(instruction.sources[0], lanes, "a vote").holding(lanes);
  const bool is_carried = instruction.action == Action::vote_all ? ayes == lanes : ayes != 0;
  target(instruction, 0)
      .set(lanes, instruction.action == Action::ballot ? ayes : static_cast<Mask>(is_carried));
  target(instruction, 0).mark(lanes, {});
}

void Warp::shuffle(const Instruction& instruction, Mask lanes) {
  check_mask(instruction, lanes);
  const Register& values = source(instruction, 0);
  const Register& partners = written(instruction.sources[1], lanes, "the lane to read");
  if (static_cast<Mask>(source(instruction, 2).at(std::countr_zero(lanes))) != warp_size - 1)
    throw Fault("a shuffle within parts of a warp is unknown");
  const bool is_butterfly = instruction.action == Action::shuffle_butterfly;
  Register::Lanes results;
  Unwritten unwritten;
  for_each_lane(lanes, [&](int lane) {
    const int from = static_cast<int>(partners.at(lane) % warp_size) ^ (is_butterfly ? lane : 0);
    if ((lanes >> from & 1U) == 0) throw Fault(fmt::format("lane {} is read, but is not in the mask", from));
    results[lane] = values.at(from);
    unwritten.lanes |= (values.unwritten().lanes >> from & 1U) << lane;
    unwritten.computed |= (values.unwritten().computed >> from & 1U) << lane;
  });
  if (!is_butterfly && partners.is_uniform_in(lanes)) {
    target(instruction, 0).set(lanes, results[std::countr_zero(lanes)]);
  } else {
    target(instruction, 0).set(lanes, results);
  }
  target(instruction, 0).mark(lanes, unwritten);
  // The second target says that the other lane was in range.
  target(instruction, 1).set(lanes, 1);
}

void Warp::reduce(const Instruction& instruction, Mask lanes) {
  check_mask(instruction, lanes);
  const Register& values = written(instruction.sources[0], lanes, "a reduction");
  Word result = values.at(std::countr_zero(lanes));
  for_each_lane(lanes & (lanes - 1),
                [&](int lane) { instruction.operation({&result, &values.at(lane)}, &result, 1); });
  target(instruction, 0).set(lanes, result);
  target(instruction, 0).mark(lanes, {});
}

}  // namespace trimpack::ptx
