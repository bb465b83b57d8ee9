// What the interpreter counts. An instruction counts once for a warp, however many of its lanes take part.
#pragma once

#include "tests/gpu/ptx/program.hpp"

namespace trimpack::ptx {

struct Counts {
  std::array<std::int64_t, kind_names.size()> by_kind{};
  std::int64_t lanes = 0;     ///< That took part, summed over all instructions.
  std::int64_t repeated = 0;  ///< Instructions in which several lanes all did the same.
  std::int64_t alone = 0;     ///< Instructions of a single lane.
  std::int64_t sectors = 0;   ///< Of 32 bytes, that accesses to global and local memory have touched.
  /// An access to shared memory takes one pass for each word that it wants of one bank.
  std::int64_t shared_passes = 0;

  [[nodiscard]] std::int64_t instructions() const {
    std::int64_t sum = 0;
    for (const std::int64_t count : by_kind) sum += count;
    return sum;
  }
};

}  // namespace trimpack::ptx
