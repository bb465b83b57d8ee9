// The loads and stores of a warp.
#include <fmt/format.h>

#include "tests/gpu/ptx/warp.hpp"

namespace trimpack::ptx {
namespace {

constexpr int sector_bytes = 32;
constexpr int banks = 32;

Space space_of(Word address) { return std::max(static_cast<Space>(address >> 60U), Space::global); }

/// The memory transactions of one instruction.
class Transactions {
 public:
  void add(Space space, std::size_t offset, int size, Word base) {
    const int words = std::max(size / 4, 1);
    if (space == Space::global) add_to(sectors_, sector_count_, base + offset / sector_bytes);
    // The lanes' local memories are interleaved word by word.
    if (space == Space::local) local_bytes_ += 4 * words;
    for (int n = 0; space == Space::shared && n < words; ++n) {
      const std::size_t word = offset / 4 + n;
      if (add_to(words_, word_count_, word)) passes_ = std::max<int>(passes_, ++in_bank_[word % banks]);
    }
  }

  void count_in(Counts& counts) const {
    counts.sectors += sector_count_ + (local_bytes_ + sector_bytes - 1) / sector_bytes;
    counts.shared_passes += passes_;
  }

 private:
  /// Returns whether it is new.
  static bool add_to(std::span<Word> set, int& count, Word value) {
    for (int n = count - 1; n >= 0; --n) {
      if (set[n] == value) return false;
    }
    set[count++] = value;
    return true;
  }

  std::array<Word, warp_size> sectors_;
  std::array<Word, 4 * warp_size> words_;
  std::array<std::uint8_t, banks> in_bank_{};
  int sector_count_ = 0;
  int word_count_ = 0;
  int local_bytes_ = 0;
  int passes_ = 0;
};

}  // namespace

Region Warp::region_with(Word address, int size, int lane) {
  const Space space = space_of(address);
  Region region;
  if (space == Space::global) {
    if (const Region* const found = launch_.global.region_with(address)) region = *found;
  } else if (space == Space::local) {
    region = locals_[lane].region(window_of(space));
  } else {
    region = space == Space::shared ? block_.shared : launch_.arguments;
  }
  if (!region.has(address, size))
    throw Fault(fmt::format("lane {} is out of bounds, with {} bytes at {:#x}", lane, size, address));
  return region;
}

template <class Visit>
void Warp::for_each_address(const Instruction& instruction, Mask lanes, int size, const Visit& visit) {
  const Register& addresses = written(instruction.sources[0], lanes, "the address");
  Visitor visitor{{.time = launch_.clock,
                   .block = block_.index,
                   .warp = static_cast<std::int8_t>(number_),
                   .is_atomic = instruction.action == Action::atomic},
                  launch_.began,
                  block_.met,
                  met_};
  Transactions transactions;
  Region region;
  for_each_lane(lanes, [&](int lane) {
    Word address = addresses.at(lane) + instruction.offset;
    // Addresses within a space of a block may be in registers of 32 bits.
    if (instruction.space > Space::global)
      address = window_of(instruction.space) + static_cast<std::uint32_t>(address);
    const Space space = space_of(address);
    if (instruction.space == Space::global && space != Space::global)
      throw Fault("the address is not global");
    if (space == Space::param && instruction.action != Action::load)
      throw Fault("the arguments are constant");
    if (space == Space::local || !region.has(address, size)) region = region_with(address, size, lane);
    const std::size_t offset = address - region.base;
    if ((offset & (size - 1)) != 0)
      throw Fault(fmt::format("lane {} is misaligned, with {} bytes at {:#x}", lane, size, address));
    transactions.add(space, offset, size, region.base);
    visitor.access.lane = static_cast<std::int8_t>(lane);
    visit(lane, region, address, visitor);
  });
  transactions.count_in(launch_.counts);
}

void Warp::load(const Instruction& instruction, Mask lanes) {
  const int first = std::countr_zero(lanes);
  const Register& addresses = source(instruction, 0);
  const bool is_local = instruction.space == Space::local || (instruction.space == Space::generic &&
                                                              space_of(addresses.at(first)) == Space::local);
  const bool is_broadcast = addresses.is_uniform_in(lanes) && !is_local && !std::has_single_bit(lanes);
  const int unused_bits = 64 - 8 * instruction.bytes;
  std::array<Register::Lanes, 4> values;
  std::array<Mask, 4> unwritten{};
  const auto read = [&](int lane, const Region& region, Word address, Visitor visitor) {
    if (is_broadcast) visitor.access.lane = Access::several;
    for (int n = 0; n < instruction.target_count; ++n, address += instruction.bytes) {
      const auto [bits, is_written] = region.read(address, instruction.bytes, visitor);
      values[n][lane] =
          instruction.is_signed ? static_cast<std::int64_t>(bits << unused_bits) >> unused_bits : bits;
      if (!is_written) unwritten[n] |= is_broadcast ? lanes : Mask{1} << lane;
    }
  };
  for_each_address(instruction, is_broadcast ? Mask{1} << first : lanes,
                   instruction.bytes * instruction.target_count, read);
  launch_.counts.repeated += is_broadcast ? 1 : 0;
  for (int n = 0; n < instruction.target_count; ++n) {
    Register& result = target(instruction, n);
    is_broadcast || std::has_single_bit(lanes) ? result.set(lanes, values[n][first])
                                               : result.set(lanes, values[n]);
    result.mark(lanes, {unwritten[n]});
  }
}

void Warp::store(const Instruction& instruction, Mask lanes) {
  const auto write = [&](int lane, const Region& region, Word address, const Visitor& visitor) {
    for (int n = 1; n < instruction.source_count; ++n, address += instruction.bytes) {
      const Register& value = source(instruction, n);
      if ((value.unwritten().computed >> lane & 1U) != 0)
        throw Fault("the value depends on memory that was never written");
      region.write(address, instruction.bytes, {value.at(lane), (value.unwritten().lanes >> lane & 1U) == 0},
                   visitor);
    }
  };
  for_each_address(instruction, lanes, instruction.bytes * (instruction.source_count - 1), write);
}

void Warp::update_atomically(const Instruction& instruction, Mask lanes) {
  const Register& operands = written(instruction.sources[1], lanes, "the value");
  Register::Lanes before;
  const auto update = [&](int lane, const Region& region, Word address, const Visitor& visitor) {
    Region::Value value = region.read(address, instruction.bytes, visitor);
    if (!value.is_written) throw Fault("the result depends on memory that was never written");
    before[lane] = value.bits;
    instruction.operation({&before[lane], &operands.at(lane)}, &value.bits, 1);
    region.write(address, instruction.bytes, value, visitor);
  };
  for_each_address(instruction, lanes, instruction.bytes, update);
  target(instruction, 0).set(lanes, before);
  target(instruction, 0).mark(lanes, {});
}

}  // namespace trimpack::ptx
