// The memory that a job of jostling works in. What lanes read lies in columns, and the rest in records.
#pragma once

#include <cstddef>

#include "kernels/jostle/job.hpp"

namespace trimpack::kernels {

/// A piece's place in the forest.
struct Node {
  int turn = 0;
  int parent = 0;
  int first_child = 0;
  int next_sibling = 0;
  bool has_changed = false;
};

/// What a piece was before the present move.
struct Change {
  int piece = 0;
  int turn = 0;
  int parent = 0;
  Cuboid box;
};

/// What is known of how a piece stands, and what its faults cost.
struct Account {
  Rect firm;               ///< The part of its top from which any weight can be passed down to the floor.
  float contact = 0;       ///< The area that it rests on.
  float carried = 0;       ///< The mass that rests on it.
  int layers = 1;          ///< The pieces in the longest chain that goes up from it, itself included.
  float shared_cost = 0;   ///< The cost of its faults with other pieces, which those count too.
  float own_cost = 0;      ///< The cost of being outside the frame, or of standing badly.
  float bearing_cost = 0;  ///< The cost of carrying too much, or the wrong pieces.

  [[nodiscard]] TRIMPACK_HD float cost() const { return shared_cost + own_cost + bearing_cost; }
  /// Returns its part of the cost of the whole layout.
  [[nodiscard]] TRIMPACK_HD float share() const { return 0.5F * shared_cost + own_cost + bearing_cost; }
};

/// A piece whose account the present move may change.
struct Review {
  int piece = 0;
  Account before;
};

/// The figures of the whole layout.
struct Common {
  Limits limits;
  std::array<float, 3> moment{};
  std::array<float, LegWindow::most> leg_moments{};  ///< The moment along x for each of the task's legs.
  float weight = 0;
  float fade = 1;
  int changes = 0;
  int reviews = 0;
};

class Workspace {
 public:
  /// The columns. The first three names each stand for one column on each axis.
  enum Column : std::uint8_t {
    lows = 0,
    highs = 3,
    rooms = 6,
    grounds = 9,  // This and the next stand for x and y.
    burdens = 11,
    pile_heights = 13,
    roots,
    kinds,
    crossings,
    stops,
    costs,
    is_reviewed,
    // The other columns are lists of pieces.
    near,
    culprits,
    columns
  };
  /// How many weights there are. A few hundred are in use at a time, so those seldom collide.
  static constexpr int heats = 2048;

  TRIMPACK_HD Workspace(const JostleTask& task, std::byte* memory) : memory_(memory), rows_(rows_for(task)) {}

  [[nodiscard]] TRIMPACK_HD static int bytes_for(const JostleTask& task) {
    return static_cast<int>(head + rows_for(task) * (reviews_at + sizeof(Review)));
  }

  [[nodiscard]] TRIMPACK_HD Common& common() const { return *reinterpret_cast<Common*>(memory_); }
  [[nodiscard]] TRIMPACK_HD float* heat() const { return reinterpret_cast<float*>(memory_ + heat_at); }
  [[nodiscard]] TRIMPACK_HD int* ints(int column) const { return at<int>(4 * column); }
  [[nodiscard]] TRIMPACK_HD float* floats(int column) const { return at<float>(4 * column); }
  [[nodiscard]] TRIMPACK_HD Node* nodes() const { return at<Node>(nodes_at); }
  [[nodiscard]] TRIMPACK_HD Account* accounts() const { return at<Account>(accounts_at); }
  [[nodiscard]] TRIMPACK_HD Change* changes() const { return at<Change>(changes_at); }
  [[nodiscard]] TRIMPACK_HD Review* reviews() const { return at<Review>(reviews_at); }

 private:
  static constexpr std::size_t heat_at = 128;
  static constexpr std::size_t head = heat_at + heats * sizeof(float);
  static_assert(sizeof(Common) <= heat_at);
  // Each of these is how many bytes a piece has in the arrays that come before.
  static constexpr std::size_t nodes_at = 4 * columns;
  static constexpr std::size_t accounts_at = nodes_at + sizeof(Node);
  static constexpr std::size_t changes_at = accounts_at + sizeof(Account);
  static constexpr std::size_t reviews_at = changes_at + sizeof(Change);

  /// A column has room for a core's widest lanes, which read and write past its end. A warp's do not.
  [[nodiscard]] TRIMPACK_HD static int rows_for(const JostleTask& task) {
    return round_up(task.pieces + widest_team / 2, widest_team / 2);
  }

  template <class T>
  [[nodiscard]] TRIMPACK_HD T* at(std::size_t bytes_before) const {
    return reinterpret_cast<T*>(memory_ + head + rows_ * bytes_before);
  }

  std::byte* memory_;
  std::size_t rows_;
};

}  // namespace trimpack::kernels
