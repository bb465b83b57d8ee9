#include "hold/balance/piles.hpp"

#include <numeric>

#include "hold/blocks/grid.hpp"
#include "verify/near_pairs.hpp"

namespace trimpack::balance {
namespace {

/// An outline stays round while all its pieces are discs around one centre.
void include(Box& outline, const Box& other, double tolerance) {
  const auto is_in_line = [&](int k) { return std::abs(outline.middle(k) - other.middle(k)) <= tolerance; };
  const bool is_round = outline.is_round && other.is_round && is_in_line(0) && is_in_line(1);
  outline.include(other);
  outline.is_round = is_round;
}

/// Joins the piles whose outlines overlap. The larger outlines may then overlap others.
std::vector<Pile> joined(std::vector<Pile> piles, double tolerance) {
  std::vector<Box> outlines;
  std::ranges::transform(piles, std::back_inserter(outlines), &Pile::outline);
  std::vector<int> leaders(piles.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leader_of = [&](int pile) {
    while (leaders[pile] != pile) pile = leaders[pile] = leaders[leaders[pile]];
    return pile;
  };
  verifier::for_each_near_pair(outlines, {-tolerance, -tolerance, infinity}, [&](int one, int other) {
    if (outlines[one].depth_from_above(outlines[other]) > tolerance)
      leaders[leader_of(one)] = leader_of(other);
  });
  for (int n = 0; n < std::ssize(piles); ++n) {
    Pile& leader = piles[leader_of(n)];
    if (&leader == &piles[n]) continue;
    include(leader.outline, piles[n].outline, tolerance);
    std::ranges::copy(std::exchange(piles[n].pieces, {}), std::back_inserter(leader.pieces));
  }
  std::erase_if(piles, [](const Pile& pile) { return pile.pieces.empty(); });
  return piles;
}

}  // namespace

std::vector<Pile> piles_of(const Instance& instance, const Layout& layout) {
  std::vector<Pile> piles;
  for (int i = 0; i < std::ssize(layout); ++i) {
    Box outline = blocks::padded(instance, instance.box_of(layout[i]));
    outline.low[2] = instance.room.low[2];
    outline.high[2] = instance.room.high[2];
    piles.push_back({outline, {i}});
  }
  for (std::size_t before = SIZE_MAX; std::exchange(before, piles.size()) > piles.size();)
    piles = joined(std::move(piles), 5 * instance.tolerance);
  return piles;
}

}  // namespace trimpack::balance
