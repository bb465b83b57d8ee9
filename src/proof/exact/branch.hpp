// A branch of the exact search is a packing class (Fekete and Schepers) that is partly decided. Two pieces do
// not overlap if they are apart on some axis, so the search chooses such an axis for every pair.
#pragma once

#include <optional>

#include "proof/exact/cargo.hpp"

namespace trimpack::proof {

struct Branch {
  /// Makes the branch that has all layouts of the cargo, which must outlive it.
  explicit Branch(const Cargo& cargo);

  const Cargo* cargo;
  std::array<Graph, 3> apart{};    ///< On each axis, the pairs of which one ends before the other begins.
  std::array<Graph, 3> abreast{};  ///< The pairs that share some stretch of it.
  std::array<std::uint8_t, most_pieces> turns{};  ///< The turns that each piece may still have.
  Vec3 length{};                                  ///< No layout of the branch has smaller extents.
  Vec3 cost{};                                    ///< None costs less on any axis.
};

/// The cheapest layout of a branch that is wholly decided.
struct Leaf {
  double cost = infinity;
  std::optional<Layout> layout;  ///< There is none if the cost is only a bound.
};

struct Exploration {
  Leaf best;
  std::int64_t work = 0;  ///< It counts pairs of pieces that were looked at.
};

/// Searches depth first for layouts that cost less than the cutoff, from the last of the open branches on.
/// After so much work, it leaves those that are still open.
Exploration explore(std::vector<Branch>& open, double cutoff, std::int64_t most_work);

/// Returns the cutoff under which a layout has to be to beat one of this cost by more than rounding.
inline double cutoff_to_beat(double cost) { return cost * (1 - 1e-9) - 1e-300; }

}  // namespace trimpack::proof
