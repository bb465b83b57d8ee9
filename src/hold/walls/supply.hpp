// The pieces that a draft has yet to place, handed out in bands of like depth, the deepest first.
#pragma once

#include "hold/walls/design.hpp"
#include "hold/walls/tower.hpp"

namespace trimpack::walls {

class Supply {
 public:
  /// The kinds of a tier, with the widest first.
  using Tier = std::vector<TurnedKind*>;

  Supply(const blocks::Catalog& catalog, std::span<const blocks::Need> pieces, const Design& design);

  /// Sorts out the pieces for a wall whose face has about this area. Returns the depth of the deepest, or 0
  /// if none is left that is no deeper than `most_depth`.
  int open_wall(double area, int most_depth);
  /// What is left of earlier bands, the present band, and pieces of the next to fill up with.
  [[nodiscard]] const std::array<Tier, 3>& tiers() const { return tiers_; }
  /// Drops the kinds that are used up.
  void sweep();

  // These two describe the pieces that were in the tiers when the wall was opened.
  [[nodiscard]] int narrowest() const { return narrowest_; }
  [[nodiscard]] int mean_height() const { return mean_height_; }

 private:
  /// Lists kinds from `first` on, until they cover an area. Returns the first that is not listed.
  std::size_t list(std::size_t first, double area, int most_depth, Tier& tier);

  const WallTuning& tuning_;
  const Design& design_;
  std::vector<TurnedKind> turned_kinds_;  ///< The deepest kind comes first.
  std::size_t next_ = 0;                  ///< The first that has not been in a band.
  std::array<Tier, 3> tiers_;
  int narrowest_ = 0;
  int mean_height_ = 0;
};

}  // namespace trimpack::walls
