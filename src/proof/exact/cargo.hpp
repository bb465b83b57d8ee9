// What the exact search knows of a load: its pieces may not overlap or leave the hold, and they have an
// objective. It leaves out every other rule, so its optimum is a lower bound.
#pragma once

#include <bit>
#include <cstdint>

#include "proof/balance.hpp"

namespace trimpack::proof {

inline constexpr int most_pieces = 16;

/// A set of pieces, or of the turns of one piece, with one bit for each.
using Set = unsigned;
/// For each piece, the set of those that it is related to.
using Graph = std::array<std::uint16_t, most_pieces>;
/// One figure for each piece.
using Figures = std::array<double, most_pieces>;

inline Set only(int member) { return 1U << member; }
inline Set all_below(int member) { return only(member) - 1; }

/// Lets a loop run over the members of a set, from the lowest.
struct Members {
  Set left;

  [[nodiscard]] Members begin() const { return *this; }
  [[nodiscard]] static Members end() { return {0}; }
  bool operator==(const Members&) const = default;
  int operator*() const { return std::countr_zero(left); }
  void operator++() { left &= left - 1; }
};

/// One choice of pieces.
struct Cargo {
  struct Turn {
    int pose = 0;
    Vec3 size{};      ///< The size includes the clearance.
    double lift = 0;  ///< The height of the centre of gravity over the base.
  };
  struct Crate {
    int kind = 0;
    std::vector<Turn> turns;
  };

  /// `counts` has the pieces of each kind, and those may be no more than `most_pieces`.
  Cargo(const Instance& instance, std::span<const int> counts);

  [[nodiscard]] int count() const { return static_cast<int>(crates.size()); }

  const Instance& instance;
  std::vector<Crate> crates;
  Figures masses{};
  double volume = 0;
  Vec3 room{};
  Vec3 weight{};  ///< The cost of each extent.
  HeightCost height;
  double constant = 0;  ///< The part of the objective that is the same for all layouts.
};

}  // namespace trimpack::proof
