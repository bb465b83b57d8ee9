// Scratch memory for Thrust. Its own allocator throws from a destructor if the device is lost, which ends the
// process.
#pragma once

#include <utility>

#include "kernels/cuda/buffer.hpp"

namespace trimpack::gpu {

/// Keeps what it has allocated for later calls, and frees it only when it goes itself.
class ThrustAllocator {
 public:
  using value_type = char;  // NOLINT(readability-identifier-naming): the standard's name.

  char* allocate(std::ptrdiff_t bytes) {
    const auto fits = [&](const Piece& piece) {
      return !piece.is_in_use && std::cmp_greater_equal(piece.memory.size(), bytes);
    };
    const auto found = std::ranges::find_if(pieces_, fits);
    Piece& piece = found != pieces_.end() ? *found : pieces_.emplace_back();
    char* const memory = piece.memory.reserve(bytes);
    piece.is_in_use = true;
    return memory;
  }

  void deallocate(const char* memory, std::size_t /*bytes*/) noexcept {
    for (Piece& piece : pieces_) piece.is_in_use = piece.is_in_use && piece.memory.data() != memory;
  }

 private:
  struct Piece {
    DeviceMemory<char> memory;
    bool is_in_use = false;
  };

  std::vector<Piece> pieces_;
};

}  // namespace trimpack::gpu
