// Pieces that block each other in a ring have no loading order. Rings are rare, so jostling looks for one
// only in a layout that has no other fault.
#pragma once

#include "kernels/jostle/forest.hpp"
#include "kernels/load/rules/loading_order.hpp"

namespace trimpack::kernels {

/// Returns a loose piece that is part of a ring, or Forest::none.
template <class Team>
TRIMPACK_PHASE int piece_in_a_ring(const Team& team, const Forest& forest, Random32& random) {
  const int pieces = forest.task.loose;
  const auto faces = [&](const auto& at) {
    return std::array{at(forest.low(0)),  at(forest.low(1)),  at(forest.low(2)),
                      at(forest.high(0)), at(forest.high(1)), at(forest.high(2))};
  };
  const auto faces_of = [&](int piece) {
    return faces([piece](const int* column) { return column[piece]; });
  };
  const auto goes_before = [&](const auto& first, const auto& second) {
    return LoadingOrder::is_before(first, second, forest.tables.door_at_min_x);
  };
  // A piece goes in once it waits for no other, and then its count is −1. Each also counts itself.
  int* const waits = forest.space.ints(Workspace::culprits);
  team.each_lane(pieces, [&](const auto& at) {
    auto count = at.all(-1);
    for (int other = 0; other < pieces; ++other)
      count += goes_before(faces_of(other), faces(at)) ? at.all(1) : 0;
    at.store(waits, count);
  });
  const auto first_that = [&](const auto& test) {
    return team.least(pieces, [&](const auto& at) { return test(at) ? at.index() : pieces; });
  };
  for (int next = 0; (next = first_that([&](const auto& at) { return at(waits) == 0; })) < pieces;) {
    const auto loaded = faces_of(next);
    team.each_lane(pieces, [&](const auto& at) {
      at.store(waits, at(waits) - (goes_before(loaded, faces(at)) ? at.all(1) : 0));
    });
  }
  // Each piece that is left waits for another, so a long walk along those ends in a ring.
  int piece = first_that([&](const auto& at) { return at(waits) > 0; });
  for (int steps = pieces + random.below(8); piece < pieces && steps > 0; --steps) {
    const auto waiting = faces_of(piece);
    piece = first_that([&](const auto& at) {
      return (at(waits) > 0) & (at.index() != piece) & goes_before(faces(at), waiting);
    });
  }
  return piece < pieces ? piece : Forest::none;
}

}  // namespace trimpack::kernels
