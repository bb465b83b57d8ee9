// A job of shrink and separate, as plain data. Lengths are whole numbers held in floats, so contact is exact.
#pragma once

#include "kernels/lanes.hpp"
#include "kernels/leaps.hpp"

namespace trimpack::kernels {

using Float3 = std::array<float, 3>;

/// The sizes that a box may be turned to.
struct Turns {
  int count = 0;
  std::array<Float3, 6> size{};
};

struct SqueezeTask {
  /// Each box keeps the weights of its pairs with so many others.
  static constexpr int partners = 16;

  int boxes = 0;
  Float3 most{};            ///< The bounding box cannot grow beyond this, the size of the hold.
  Float3 weight{};          ///< The weight of each extent in the cost.
  float skin = 0;           ///< Added to every overlap, so that slight ones still cost something.
  std::int64_t budget = 0;  ///< The job may make so many line searches.
  Leaps leaps;

  /// The length of every array by box, with room for lanes that run past the end.
  [[nodiscard]] TRIMPACK_HD int stride() const { return round_up(boxes + 1, widest_team) + widest_team; }
  /// A layout is the lower corners by axis, then the upper corners by axis.
  [[nodiscard]] TRIMPACK_HD int layout_floats() const { return 6 * stride(); }
  // Returns the floats that a job keeps from one slice to the next, besides its best layout and its state.
  [[nodiscard]] TRIMPACK_HD int floats() const { return layout_floats() + 4 * stride() + partners * boxes; }
  [[nodiscard]] TRIMPACK_HD int ints() const { return 4 * stride() + partners * boxes; }
};

struct SqueezeState {
  Random32 random{0};
  std::int64_t spent = 0;
  std::int64_t next_compaction = 0;
  Float3 frame{};  ///< The bounding box being tried. Zero before the first slice.
  float best_cost = 1e30F;
  float fade = 1;    ///< A pair's weight is 1 + fade·heat, so all weights decay in one multiplication.
  float step = 0;    ///< The share of an edge that the next shrink takes.
  int passes = 0;    ///< The passes since a side of the frame last moved.
  int suspects = 0;  ///< Boxes that may overlap another.
  bool done = false;
};

struct SqueezeMemory {
  const Turns* turns = nullptr;
  float* best = nullptr;  ///< The valid layout to start from, and the result.
  float* floats = nullptr;
  int* ints = nullptr;
};

}  // namespace trimpack::kernels
