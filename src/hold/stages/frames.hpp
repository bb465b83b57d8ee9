// A load is made more compact by building it into a frame that is smaller than the best load so far.
#pragma once

#include "hold/blocks/catalog.hpp"
#include "search/start.hpp"

namespace trimpack::stages {

/// How far to shrink a frame, as a share of the way to a perfectly dense load: further after a success.
class ShrinkStep {
 public:
  explicit ShrinkStep(const FrameTuning& tuning) : tuning_(&tuning), share_(tuning.largest_step / 2) {}

  [[nodiscard]] double share() const { return share_; }
  void succeeded() { share_ = std::min(1.5 * share_, tuning_->largest_step); }
  /// The last step was far smaller than it could have been.
  void fell_short() { share_ = std::min(3 * share_, tuning_->largest_step); }
  void failed() { share_ = std::max(share_ / 2, tuning_->smallest_step); }

 private:
  const FrameTuning* tuning_;
  double share_;
};

/// The rest of a length is wasted, since no row of pieces reaches it.
double useful_length(const blocks::Catalog& catalog, int axis, double length);

/// Returns a frame of this size, as near to a place as the hold and the fixed cargo allow.
Box place_frame(const blocks::Catalog& catalog, Vec3 low, const Vec3& size);

enum class Proportions : std::uint8_t {
  varied,  ///< Somewhere between those of the load and the ideal ones.
  ideal,   ///< Near those in which a solid load costs least.
};

/// A random frame that beats a load by about one step. No edge is shorter than `least`.
Box tighter_frame(const blocks::Catalog& catalog, const Tally& load, const Point& least, double step,
                  Proportions proportions, Random& random);

/// A little larger than a load, as far as the hold allows.
Box roomier_frame(const blocks::Catalog& catalog, const Tally& load);

/// The frames that just beat a load, and differ from a given one by a single side that moves only a little.
std::vector<Box> frames_with_one_side_in(const blocks::Catalog& catalog, const Box& frame, const Tally& load,
                                         const Point& least);

/// The greatest height at which a frame with this floor just beats a load, as far as the hold allows.
double highest_ceiling(const blocks::Catalog& catalog, const Box& frame, const Tally& load);

/// Moves a frame to a random lower corner of a load, so that most of that stays inside.
Box around_corner(const Instance& instance, const Box& frame, const Tally& load, Random& random);

/// Whether a load that filled the frame would be larger than this one.
bool is_looser(const Instance& instance, const Box& frame, const Tally& load);

/// Returns the size at which a block of even density would have the least objective, for want of a load to go
/// by.
Vec3 ideal_size(const Instance& instance, double mass, double volume, const Point& least);

}  // namespace trimpack::stages
