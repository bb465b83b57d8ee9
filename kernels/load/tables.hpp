// What a construction reads: the hold, the blocks of cargo, and an index of those. src/hold/blocks makes
// them.
//
// Lengths are whole cells of a fine grid, from the hold's lower corner, and masses and values are whole
// units. So contact is exact, and sums do not depend on their order. The clearance between pieces is part of
// each piece, on its upper x and y side.
#pragma once

#include "kernels/lanes.hpp"

namespace trimpack::kernels {

using Int2 = std::array<int, 2>;
using Int3 = std::array<int, 3>;

/// No length is longer, so that the sum of two still fits.
inline constexpr int most_cells = 1 << 29;
/// A limit at this coordinate limits nothing.
inline constexpr float nowhere_near = 2 * static_cast<float>(most_cells);
/// Stands for no limit on a mass. All the cargo together has less.
inline constexpr int unlimited = 1 << 30;

struct Rect {
  Int2 low{};
  Int2 high{};

  [[nodiscard]] TRIMPACK_HD int size(int k) const { return high[k] - low[k]; }
  [[nodiscard]] TRIMPACK_HD bool empty() const { return size(0) <= 0 || size(1) <= 0; }
  [[nodiscard]] TRIMPACK_HD float area() const { return empty() ? 0 : real(size(0)) * real(size(1)); }
  [[nodiscard]] TRIMPACK_HD Rect meet(const Rect& other) const {
    return {{greater(low[0], other.low[0]), greater(low[1], other.low[1])},
            {lesser(high[0], other.high[0]), lesser(high[1], other.high[1])}};
  }
  [[nodiscard]] TRIMPACK_HD Rect join(const Rect& other) const {
    return {{lesser(low[0], other.low[0]), lesser(low[1], other.low[1])},
            {greater(high[0], other.high[0]), greater(high[1], other.high[1])}};
  }
  /// Returns a rectangle that changes no other when the two are joined.
  TRIMPACK_HD static Rect nothing() { return {{most_cells, most_cells}, {0, 0}}; }
  TRIMPACK_HD bool operator==(const Rect& other) const {
    return low[0] == other.low[0] && low[1] == other.low[1] && high[0] == other.high[0] &&
           high[1] == other.high[1];
  }
};

struct Cuboid {
  Int3 low{};
  Int3 high{};

  TRIMPACK_HD static Cuboid at(const Int3& low, const Int3& size) {
    return {low, {low[0] + size[0], low[1] + size[1], low[2] + size[2]}};
  }
  [[nodiscard]] TRIMPACK_HD int size(int k) const { return high[k] - low[k]; }
  [[nodiscard]] TRIMPACK_HD Int3 size() const { return {size(0), size(1), size(2)}; }
  [[nodiscard]] TRIMPACK_HD float volume() const { return real(size(0)) * real(size(1)) * real(size(2)); }
  [[nodiscard]] TRIMPACK_HD Rect base() const { return {{low[0], low[1]}, {high[0], high[1]}}; }
  [[nodiscard]] TRIMPACK_HD bool contains(const Cuboid& other) const {
    return low[0] <= other.low[0] && low[1] <= other.low[1] && low[2] <= other.low[2] &&
           high[0] >= other.high[0] && high[1] >= other.high[1] && high[2] >= other.high[2];
  }
  TRIMPACK_HD bool operator==(const Cuboid& other) const { return contains(other) && other.contains(*this); }
};

/// A kind of piece, turned one way.
struct Shape {
  int kind = 0;
  int pose = 0;
  Int3 pitch{};   ///< The size of a piece, with the clearance.
  Int2 center{};  ///< The centre of gravity, from the lower corner of the piece.
  int mass = 0;
  int top_load = unlimited;
  int floor_load = unlimited;  ///< What the floor under it carries.
  int running_load = 0;        ///< The running load of one piece, in parts of `whole_running_load`.
  int max_layers = unlimited;
  int stack_class = 0;
  int diameter = 0;  ///< This is zero unless the piece stands on a round base.
  bool stackable = true;
  bool fragile = false;
};

/// A full grid of pieces of one shape.
struct Brick {
  int shape = 0;
  Int3 low{};
  Int3 count{1, 1, 1};

  [[nodiscard]] TRIMPACK_HD int pieces() const { return count[0] * count[1] * count[2]; }
  [[nodiscard]] TRIMPACK_HD Brick moved(const Int3& by) const {
    return {shape, Cuboid::at(low, by).high, count};
  }
  [[nodiscard]] TRIMPACK_HD Cuboid box(const Shape& of) const {
    return Cuboid::at(low, {count[0] * of.pitch[0], count[1] * of.pitch[1], count[2] * of.pitch[2]});
  }
};

/// Pieces that are placed in one move: some bricks, from the bottom up.
struct Block {
  Int3 size{};
  int first_brick = 0;
  int end_brick = 0;
  int pieces = 0;
  int mass = 0;
  int stop = 0;                   ///< The stop of all its pieces, counted from the last.
  std::uint32_t contents = 0;     ///< A hash of its pieces. Those of two blocks add up.
  float weight = 0;               ///< What the block counts for in the centre of gravity.
  std::array<float, 3> center{};  ///< The centre of gravity, from the lower corner of the block.
};

struct PlacedBlock {
  int block = 0;
  Int3 low{};

  bool operator==(const PlacedBlock&) const = default;
};

/// Cargo stays where normal·p ≤ offset.
struct Plane {
  Int3 normal{};
  std::int64_t offset = 0;
};

/// A stretch along x with a mass limit.
struct MassZone {
  int from = 0;
  int to = 0;
};

template <class T>
struct List {
  const T* data = nullptr;
  int size = 0;

  TRIMPACK_HD const T& operator[](int i) const { return data[i]; }
  [[nodiscard]] TRIMPACK_HD const T* begin() const { return data; }
  [[nodiscard]] TRIMPACK_HD const T* end() const { return data + size; }
};

/// All that is the same for every job of a problem.
struct Tables {
  Int3 room{};
  Int3 smallest{};  ///< No block is shorter than this on any axis.
  int gap = 0;
  float support = 0;
  bool limits_bearing = false;
  bool limits_stacking = false;
  bool limits_running_load = false;
  bool needs_order = false;
  bool door_at_min_x = false;
  bool has_stops = false;
  /// Entry n of `rows[k]` is the longest row of pieces along k that fits in n / row_scale[k] cells.
  std::array<float, 3> row_scale{};
  std::array<List<float>, 3> rows;

  List<Shape> shapes;
  List<Brick> bricks;
  List<Block> blocks;
  List<PlacedBlock> fixed;  ///< The cargo that is already loaded, from the floor up.
  List<Cuboid> obstacles;
  List<Plane> contour;
  List<MassZone> zones;

  [[nodiscard]] TRIMPACK_HD bool gravity() const { return support > 0; }
  /// Returns whether any rule asks which pieces rest on which.
  [[nodiscard]] TRIMPACK_HD bool limits_contacts() const { return limits_bearing || limits_stacking; }
  [[nodiscard]] TRIMPACK_HD bool limits_profile() const { return limits_running_load || zones.size > 0; }
  [[nodiscard]] TRIMPACK_HD List<Brick> bricks_of(int block) const {
    return {bricks.data + blocks[block].first_brick, blocks[block].end_brick - blocks[block].first_brick};
  }
  [[nodiscard]] TRIMPACK_HD Cuboid box_of(const PlacedBlock& placed) const {
    return Cuboid::at(placed.low, blocks[placed.block].size);
  }
};

/// What becomes impossible when only so many pieces of a kind are left.
struct Shortage {
  int first_user = 0;  ///< The kind's users from here on need more.
  int mask = -1;       ///< If those are many, the row of the entries that do not.
};

/// What is read of every block on trial. Lanes fetch these four words at once.
struct alignas(16) SizeAndAppeal {
  Int3 size{};
  float appeal = 0;  ///< The part of a move's score that does not depend on the place.
};

/// What a job may load: some pieces, up to some mass, and the blocks of those, the most appealing first. Sets
/// of entries are rows of one bit for each.
struct Index {
  static constexpr int levels = 64;
  // The first rows of `masks`. Those by size follow, and then those of stops and of shortages.
  static constexpr int all_row = 0;
  static constexpr int raised_row = 1;  ///< This row marks the blocks that may leave the floor.
  static constexpr int size_rows = 2;

  int pieces = 0;  ///< How many pieces are to be loaded, with the fixed cargo.
  int value = 0;   ///< The value of all those pieces.
  int payload = unlimited;
  int lightest = 0;
  int words = 0;  ///< The words in one row of bits.
  // Each stop has a pair of rows like the first two, the last stop first. A single one has just those.
  int first_stop_row = all_row;
  int last_stop_row = all_row;
  std::array<float, 3> level_scale{};

  // These lists have an element for each entry.
  List<int> block;
  List<SizeAndAppeal> size_and_appeal;
  List<int> mass;
  List<float> base;  ///< The area that its lowest pieces stand on.
  /// The density of a block, from −1 for a quarter of the mean or less, to 1 for four times.
  List<float> density;

  // These lists have an element for each slot. Each kind that the index has pieces of has a slot.
  List<int> kinds;  ///< The kinds, in rising order.
  List<int> count;
  List<int> worth;           ///< The worth of one piece.
  List<int> first_shortage;  ///< The shortage for no piece left, which is the kind's first.

  List<int> zone_payload;  ///< The mass that may go into each zone.
  List<int> masks;
  List<Shortage> shortages;
  List<int> users;  ///< The entries that need each kind, by how many they need.

  [[nodiscard]] TRIMPACK_HD const int* row(int n) const { return masks.data + n * words; }
  /// Returns the slot of the first kind that is not lower than this one.
  [[nodiscard]] TRIMPACK_HD int slot_of(int kind) const {
    if (kind < kinds.size && kinds[kind] == kind) return kind;
    int first = 0;
    for (int end = kinds.size; first < end;) {
      const int middle = (first + end) / 2;
      const bool is_past = kinds[middle] < kind;
      first = is_past ? middle + 1 : first;
      end = is_past ? end : middle;
    }
    return first;
  }
  /// Lengths are sorted into levels on a logarithmic scale.
  [[nodiscard]] TRIMPACK_HD int size_row(const Tables& tables, int k, int length) const {
    const int above = bits_as<int>(real(length)) - bits_as<int>(real(tables.smallest[k]));
    return size_rows + k * levels + convert<int>(clamped(real(above) * level_scale[k], 0.0F, levels - 1.0F));
  }
};

}  // namespace trimpack::kernels
