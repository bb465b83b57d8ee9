// The choices from which a load of walls follows.
#pragma once

#include "kernels/load/tables.hpp"

namespace trimpack::walls {

struct Design {
  /// Walls are as wide and as high as this, and follow each other from its lower end for as long as needed.
  kernels::Cuboid frame;
  /// The axes on which walls follow each other, towers stand in a row, and pieces are stacked. Where nothing
  /// depends on which way is up, a wall may lie flat, as a layer.
  kernels::Int3 axes{0, 1, 2};
  /// Which edge of a piece goes along each of those, if it may be turned so: 0 is its shortest.
  kernels::Int3 edges{2, 1, 0};
  /// How many walls are made from one band of depths. More match worse in depth, and better in width.
  int walls_in_a_band = 1;
  /// The share of a band's last wall that is planned for its own pieces. Any that were left over would make
  /// the next wall as deep.
  double due_share = 0.9;
};

}  // namespace trimpack::walls
