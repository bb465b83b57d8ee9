// The memory that a kernel sees, with a record of who has touched each word of it, and when.
#pragma once

#include <span>

#include "tests/gpu/ptx/program.hpp"

namespace trimpack::ptx {

/// Rises at every launch and every barrier.
using Time = std::uint64_t;

/// One access to a word, or several that no barrier has kept apart.
struct Access {
  /// In place of a block, a warp or a lane.
  static constexpr int several = -1;

  Time time = 0;
  int block = 0;
  std::int8_t warp = 0;
  std::int8_t lane = 0;
  std::uint8_t bytes = 0;  ///< Has a bit for each byte of the word.
  bool is_atomic = false;
};

struct History {
  Access write;
  Access read;
};

/// A thread that is about to touch memory, and the last barriers that it has passed.
struct Visitor {
  Access access;
  Time launch_began = 0;
  Time block_met = 0;
  Time warp_met = 0;
};

/// An allocation, the shared memory of a block, the local memory of a thread, or the arguments of a kernel.
struct Region {
  Word base = 0;  ///< Its first generic address.
  std::span<std::byte> bytes;
  std::uint8_t* is_written = nullptr;  ///< For each byte.
  History* history = nullptr;          ///< For each word. Null where threads cannot race.

  [[nodiscard]] bool has(Word address, std::size_t size) const {
    return address >= base && address - base + size <= bytes.size();
  }

  struct Value {
    Word bits = 0;
    bool is_written = true;  ///< In any of its bytes, since structs are copied with their padding.
  };

  /// These throw Fault at a race.
  [[nodiscard]] Value read(Word address, int size, const Visitor& visitor) const;
  void write(Word address, int size, Value value, const Visitor& visitor) const;
};

/// Memory that lasts as long as a block.
class Scratch {
 public:
  explicit Scratch(std::size_t size) : bytes_(size), is_written_(size), history_(size / 4 + 1) {}

  [[nodiscard]] Region region(Word base) { return {base, bytes_, is_written_.data(), history_.data()}; }

 private:
  std::vector<std::byte> bytes_;
  std::vector<std::uint8_t> is_written_;
  std::vector<History> history_;
};

/// The allocations of the stand-in's current device, for one launch.
class GlobalMemory {
 public:
  /// Returns null if no allocation has this address.
  const Region* region_with(Word address);

 private:
  std::vector<Region> known_;
};

}  // namespace trimpack::ptx
