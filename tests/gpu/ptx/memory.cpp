#include "tests/gpu/ptx/memory.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstring>

#include "tests/gpu/stand_in/stand_in.hpp"

namespace trimpack::ptx {
namespace {

/// Whether an earlier access is sure to be over before the visitor's begins.
bool is_before(const Access& earlier, const Visitor& visitor) {
  const Access& own = visitor.access;
  if (earlier.time < visitor.launch_began) return true;
  if (earlier.block != own.block) return false;
  if (earlier.time < visitor.block_met) return true;
  if (earlier.warp != own.warp) return false;
  return earlier.time < visitor.warp_met || (earlier.lane == own.lane && own.lane != Access::several);
}

std::string described(const Access& access) {
  const auto part = [](const char* name, int number) {
    return number == Access::several ? fmt::format("several {}s", name) : fmt::format("{} {}", name, number);
  };
  return fmt::format("{} of {} of {}", part("lane", access.lane), part("warp", access.warp),
                     part("block", access.block));
}

void check_against(const Access& earlier, const char* what, std::uint8_t bytes, const Visitor& visitor) {
  if ((earlier.bytes & bytes) == 0 || is_before(earlier, visitor) ||
      (earlier.is_atomic && visitor.access.is_atomic))
    return;
  throw Fault(
      fmt::format("a race: {} has {} this memory, and no barrier lies between", described(earlier), what));
}

void note(Access& record, std::uint8_t bytes, const Visitor& visitor) {
  Access access = visitor.access;
  access.bytes = bytes;
  if (!is_before(record, visitor)) {
    access.bytes |= record.bytes;
    access.is_atomic = access.is_atomic && record.is_atomic;
    if (record.block != access.block) access.block = Access::several;
    if (record.warp != access.warp) access.warp = Access::several;
    if (record.lane != access.lane) access.lane = Access::several;
  }
  record = access;
}

/// Calls visit(history, bytes) for each word of an aligned value.
template <class Visit>
void for_each_word(History* history, std::size_t offset, int size, const Visit& visit) {
  if (history == nullptr) return;
  const auto bytes = static_cast<std::uint8_t>(((1U << std::min(size, 4)) - 1) << offset % 4);
  for (int part = 0; part < size; part += 4) visit(history[(offset + part) / 4], bytes);
}

/// A size that the compiler knows spares a call.
void copy_bytes(void* to, const void* from, int size) {
  size == 4 ? std::memcpy(to, from, 4) : std::memcpy(to, from, size);
}

}  // namespace

Region::Value Region::read(Word address, int size, const Visitor& visitor) const {
  const std::size_t offset = address - base;
  for_each_word(history, offset, size, [&](History& word, std::uint8_t touched) {
    check_against(word.write, "written", touched, visitor);
    note(word.read, touched, visitor);
  });
  Word bits = 0;
  Word marks = 0;
  copy_bytes(&bits, &bytes[offset], size);
  copy_bytes(&marks, is_written + offset, size);
  return {bits, marks != 0};
}

void Region::write(Word address, int size, Value value, const Visitor& visitor) const {
  const std::size_t offset = address - base;
  for_each_word(history, offset, size, [&](History& word, std::uint8_t touched) {
    check_against(word.write, "written", touched, visitor);
    check_against(word.read, "read", touched, visitor);
    note(word.write, touched, visitor);
  });
  const Word marks = value.is_written ? ~Word{0} : 0;
  copy_bytes(&bytes[offset], &value.bits, size);
  copy_bytes(is_written + offset, &marks, size);
}

const Region* GlobalMemory::region_with(Word address) {
  for (const Region& region : known_) {
    if (region.has(address, 1)) return &region;
  }
  stand_in::Allocation* const allocation = stand_in::allocation_with(std::bit_cast<const void*>(address));
  if (allocation == nullptr) return nullptr;
  if (!allocation->history.has_value())
    allocation->history = std::vector<History>(allocation->bytes.size() / 4 + 1);
  return &known_.emplace_back(Region{std::bit_cast<Word>(allocation->bytes.data()), allocation->bytes,
                                     allocation->is_written.data(),
                                     std::any_cast<std::vector<History>&>(allocation->history).data()});
}

}  // namespace trimpack::ptx
