// Short searches for many loads side by side, such as the regions of a large load or the holds of a shipment.
// Each keeps its best. All must have the same tables.
#pragma once

#include "hold/stages/goal.hpp"

namespace trimpack::stages {

struct Patch {
  std::optional<Goal> goal;
  kernels::Weights weights;
  PlacedBlocks blocks;     ///< The load to start from, and afterwards the best load that was found.
  float score = no_score;  ///< A patch has no score until a job has put it back.

  [[nodiscard]] bool is_complete() const { return score > kernels::complete_score; }
};

/// Puts each back and fills it up, and with any work goes on to ruin and recreate.
void rebuild_each(std::span<Patch> patches, double work_each, Round& round, Random& random);

/// Builds those that have left something over anew, by a pass of beam search as wide as the work allows.
void search_each(std::span<Patch> patches, double work_each, Round& round, Random& random);

/// Has constructions put these loads into the hold. That holds them against every rule, also those that their
/// makers do not know, and leaves out the pieces that break any.
std::vector<BuiltLoad> put_back(const blocks::Catalog& catalog, std::vector<PlacedBlocks> loads,
                                Round& round);

}  // namespace trimpack::stages
