#pragma once

#include "starts/catalog.hpp"

namespace trimpack::starts {

/// What each stack of a growing load can still carry, by its own top load and by the floor load.
class Bearing {
 public:
  [[nodiscard]] bool can_carry(const Instance& instance, const Brick& brick) const;
  void add(const Instance& instance, const Brick& brick);

 private:
  struct Share {
    int from;
    int onto;
    double share;
  };
  /// The pieces of a brick that stand on each other.
  struct Column {
    Box box;
    double spare;
    bool stackable;
  };
  struct Addition {
    bool allowed = true;
    std::vector<Column> columns;
    std::vector<Share> shares;
    std::vector<double> extra_load;  ///< On each column that was there before.
  };

  [[nodiscard]] Addition weigh(const Instance& instance, const Brick& brick) const;
  void rest(const Instance& instance, const std::vector<int>& near, double mass, Addition& addition) const;

  std::vector<Column> columns_;
  std::vector<Share> shares_;  ///< Mass only passes to earlier columns, so this is in topological order.
};

/// Whether the running load and the zones allow the bricks of `block`, at `low`, beside those `placed`.
bool keeps_mass_profile(const Instance& instance, const std::vector<Brick>& placed, const Block& block,
                        const Vec3& low);

}  // namespace trimpack::starts
