// Shifts the centre of gravity of a load by mirroring its slabs and by changing their order. That changes
// neither the load's outline nor any support, so it balances a full hold, where the load cannot be pushed.
#pragma once

#include <functional>
#include <span>

#include "model/freedoms.hpp"
#include "model/geometry.hpp"

namespace trimpack::balance {

/// A piece or a block, as far as its balance is concerned. Its place changes, and what is inside it does not.
struct Body {
  Box box;
  double weight = 0;
  int stop = 0;    ///< Stops rise along x in a load that keeps them in order.
  int number = 0;  ///< The caller knows the body by this, since bodies change their order.
};

struct MirrorTask {
  /// Says whether a slab may be mirrored along an axis. It gets the bodies in their new places.
  std::function<bool(std::span<const Body> mirrored, int axis)> may_mirror;
  Freedoms freedoms;
  Vec3 excess{};         ///< The moment that is to be taken away, on each axis.
  double enough = 0;     ///< An excess that is smaller than this is not worth a move.
  double tolerance = 0;  ///< Bodies that overlap by no more than this are apart.
  int depth = 1;         ///< Slabs are cut into slabs again, up to this many cuts in all.
  int most_reorderings = 1;
};

/// Takes each move that lessens the excess, the large ones first.
void mirror_slabs(std::span<Body> bodies, const MirrorTask& task);

}  // namespace trimpack::balance
