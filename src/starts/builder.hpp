// Builds loads block by block into maximal free spaces, and keeps every rule while it does.
#pragma once

#include "model/objective.hpp"
#include "starts/bearing.hpp"
#include "starts/menu.hpp"
#include "util/stop.hpp"

namespace trimpack::starts {

/// A maximal empty box. Spaces overlap each other.
struct Space {
  Box box;
  Box footing;          ///< The part of its floor with something under it. Without gravity, all of it.
  double distance = 0;  ///< From the nearest corner of the frame.
  std::array<bool, 3> at_high_end{};  ///< Which corner that is.
};

/// A load under construction.
struct Stowage {
  std::vector<Space> spaces;
  std::vector<Brick> bricks;
  std::vector<int> left;  ///< Pieces of each kind.
  Stock stock;
  Bearing bearing;
  Tally tally;
  std::int64_t work = 0;  ///< Roughly in nanoseconds, but the same on every machine.
};

struct Move {
  const Block* block = nullptr;
  Vec3 low{};
  double score = 0;
};

/// Multiplies the score of each move by a random factor between 1 − strength and 1.
struct Noise {
  double strength = 0;
  std::uint64_t salt = 0;
};

class Builder {
 public:
  Builder(const Instance& instance, const Catalog& catalog, Recipe recipe, Goal goal);

  [[nodiscard]] const Instance& instance() const { return *instance_; }
  [[nodiscard]] const Recipe& recipe() const { return recipe_; }
  [[nodiscard]] const Goal& goal() const { return goal_; }
  /// The same pieces, into another frame.
  void set_frame(const Box& frame);

  /// The frame with only the fixed cargo in it.
  [[nodiscard]] Stowage begin() const;
  /// Puts back bricks of an earlier load, from the bottom up, except those that no longer fit or stand.
  void restore(Stowage& load, std::vector<Brick> bricks) const;
  /// The best moves into the next space that takes any, best first. None if the load is finished.
  void find_moves(Stowage& load, std::size_t most, const Noise& noise, std::vector<Move>& moves) const;
  void apply(Stowage& load, const Move& move) const;
  /// Takes the best move until there is none.
  void finish(Stowage& load, const Noise& noise, const Stop& stop) const;

 private:
  void record(Stowage& load, const Brick& brick) const;
  /// Takes a box out of the free spaces. Its bricks are already recorded.
  void carve(Stowage& load, const Box& taken) const;
  /// Finds a space's footing and corner. Returns false if nothing could stand in it.
  bool survey(const Stowage& load, Space& space) const;
  void block_off(Stowage& load, Box obstacle) const;

  const Instance* instance_;
  const Catalog* catalog_;
  Recipe recipe_;
  Goal goal_;
  Box frame_;  ///< With the clearance that the last piece does not need.
  Menu menu_;
};

Layout to_layout(const Instance& instance, const std::vector<Brick>& bricks);

}  // namespace trimpack::starts
