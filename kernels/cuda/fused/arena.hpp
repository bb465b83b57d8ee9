// All that a block of the fused kernel knows of its trajectory. It is one piece of memory, so that it can lie
// in shared memory, and be parked between launches.
#pragma once

#include "kernels/cuda/block_team.hpp"
#include "kernels/step.hpp"

namespace trimpack::gpu {

/// A row that binds. Its nodes are boxes, or one side of one axis each.
struct Member {
  int row = 0;  ///< The index of the row in the program.
  short a = 0;
  short b = 0;
  short node_b = 0;  ///< The row's second node, or −1 if it has none.
  signed char sign = 0;
  bool has_turned = false;
};

struct ArenaShape {
  int dims = 0;
  int boxes = 0;

  [[nodiscard]] TRIMPACK_HD int unknowns() const { return (boxes + 2) * dims; }
  [[nodiscard]] TRIMPACK_HD int nodes() const { return boxes + 2 * dims; }
  /// On each axis one unknown is left free by any rows, which makes room for the balance term's. One more
  /// place is for a row that is about to bind.
  [[nodiscard]] TRIMPACK_HD int capacity() const { return unknowns() + 1; }
  [[nodiscard]] TRIMPACK_HD int words() const { return (capacity() + 31) / 32; }
};

struct Arena {
  /// With no memory, it only counts its bytes.
  TRIMPACK_HD Arena(const ArenaShape& shape, std::byte* memory) : words(shape.words()) {
    const auto take = [&]<class T>(T*& array, int count) {
      array = memory == nullptr ? nullptr : reinterpret_cast<T*>(memory + bytes);
      bytes += kernels::round_up(static_cast<int>(sizeof(T)) * count, 8);
    };
    const int members = shape.capacity();
    take(step, 1);
    take(inverse, (members - 1) * members / 2);
    take(normal, members * shape.dims);
    take(value, members);
    take(multiplier, members);
    take(product, members);
    take(response, members);
    take(scaled, members);
    take(member, members);
    take(turned_rows, members);
    take(at_node, shape.nodes() * words);
    take(z, shape.unknowns());
    take(pull, shape.unknowns());
    take(p, shape.unknowns());
    take(rough_z, shape.unknowns());
    take(rough_half, shape.unknowns());
    take(rough_p, shape.unknowns());
    take(rough_radius, shape.boxes);
  }

  int bytes = 0;
  int words;
  kernels::Step* step = nullptr;
  /// The inverse of the members' Gram matrix: its lower triangle, row by row.
  double* inverse = nullptr;

  // These arrays have an entry for each member.
  double* normal = nullptr;
  double* value = nullptr;
  double* multiplier = nullptr;
  double* product = nullptr;   ///< The member's product with the row that is about to bind.
  double* response = nullptr;  ///< How much its multiplier falls for each unit of that row's.
  double* scaled = nullptr;    ///< This is a workspace, and means nothing between calls.
  Member* member = nullptr;
  int* turned_rows = nullptr;

  unsigned* at_node = nullptr;  ///< The members at each node, as `words` words of bits.

  // These arrays have an entry for each unknown.
  double* z = nullptr;
  double* pull = nullptr;  ///< The objective's pull τg on each node.
  double* p = nullptr;
  float* rough_z = nullptr;
  float* rough_half = nullptr;
  float* rough_p = nullptr;

  float* rough_radius = nullptr;  ///< This array has an entry for each box.
};

}  // namespace trimpack::gpu
