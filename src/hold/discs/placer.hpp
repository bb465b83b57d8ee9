// Puts equal towers on a floor: in the best rows or by the bottom-left rule, whichever does better.
#pragma once

#include "hold/discs/niches.hpp"

namespace trimpack::discs {

class Placer {
 public:
  /// The floor is to take about so many towers.
  Placer(Floor& floor, std::size_t towers);

  /// The towers must have one radius and one stop. This moves those that find a place to the front, and
  /// returns how many they are.
  std::size_t place(std::span<Tower> towers, bool tries_rows);

 private:
  /// A place for each tower that has found one.
  using Places = std::vector<std::optional<Vec2>>;

  /// Returns the centres of the pattern that takes most of the towers, and reaches least far with them.
  [[nodiscard]] std::vector<Vec2> best_rows(std::span<const Tower> towers) const;
  /// Puts towers at some centres, and the others by the bottom-left rule.
  Places put(std::span<Tower> towers, std::span<const Vec2> centers);

  Floor& floor_;
  double coarseness_;
  std::optional<Niches> niches_;
};

}  // namespace trimpack::discs
