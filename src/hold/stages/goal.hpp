// What a construction is to load, and into what: from that to a job, and from a job's result to a ranked
// load.
#pragma once

#include "hold/blocks/catalog.hpp"
#include "hold/blocks/preferences.hpp"
#include "search/start.hpp"

namespace trimpack::stages {

/// Every load scores more than this.
inline constexpr float no_score = kernels::BuildResult{}.score;

/// Some pieces, and the order in which their blocks are preferred.
struct Selection {
  Selection(const blocks::Catalog& catalog, blocks::Preferences preferences, const std::vector<int>& counts);

  blocks::Preferences preferences;
  std::shared_ptr<const OwnedIndex> index;
  Point least;  ///< No load of all these pieces has a shorter extent.
  blocks::Preferences::Choice choice;
  double value = 0;  ///< The value of all these pieces.
};

class Goal {
 public:
  /// Balance limits can depend on the mass of the load. They are taken for that of `like`, if it has any
  /// pieces.
  Goal(const blocks::Catalog& catalog, std::shared_ptr<const Selection> selection, const Box& frame,
       const Tally& like);

  /// This goal is to load as much as will go into a part of the hold, with no regard for balance.
  Goal(std::shared_ptr<const OwnedIndex> index, const kernels::Cuboid& region);

  /// This goal is to load as much as will go into the hold inside its balance window. The window is taken for
  /// a load with the mass of `like`.
  Goal(const blocks::Catalog& catalog, std::shared_ptr<const OwnedIndex> index, const Tally& like);

  // These three functions are only for a goal that was made with a selection.
  [[nodiscard]] const Box& frame() const { return frame_; }
  [[nodiscard]] const Selection& selection() const { return *selection_; }
  /// Returns the goal of putting the same pieces into another frame.
  [[nodiscard]] Goal in(const blocks::Catalog& catalog, const Box& frame, const Tally& like) const {
    return {catalog, selection_, frame, like};
  }

  [[nodiscard]] const OwnedIndex& index() const { return *index_; }
  [[nodiscard]] const kernels::Cuboid& region() const { return task_.frame; }
  /// Returns how many entries its index has.
  [[nodiscard]] int entries() const { return static_cast<int>(index_->block.size()); }
  /// How many come before the first that sticks out of the frame.
  [[nodiscard]] std::ptrdiff_t moves_inside(std::span<const kernels::PlacedBlock> moves) const;
  /// Returns a job that makes one construction from the empty frame.
  [[nodiscard]] Construction job(const kernels::Weights& weights, Random& random) const;

 private:
  std::shared_ptr<const Selection> selection_;
  std::shared_ptr<const OwnedIndex> index_;
  Box frame_;
  kernels::BuildTask task_;
};

/// Returns the weights for filling a hold, or with `compacts` for getting everything into a frame.
kernels::Weights usual_weights(const Instance& instance, bool compacts);

/// Changes one of the weights at random.
void mutate(kernels::Weights& weights, Random& random);

BuiltLoad judge(const blocks::Catalog& catalog, PlacedBlocks placements);

/// The layout of a load, rearranged for its balance.
Start start_from(const blocks::Catalog& catalog, const BuiltLoad& load, std::int64_t index, Random random);

}  // namespace trimpack::stages
