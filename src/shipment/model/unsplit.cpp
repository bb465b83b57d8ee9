#include "shipment/model/unsplit.hpp"

namespace trimpack::shipment {

UnsplitModel::UnsplitModel(const ShipmentModel& original) : problem_(original.problem) {
  problem_.groups = Groups::together;
  const ShipmentModel& strict = model_.emplace(problem_, original.tuning);
  std::vector<int> exempt;
  for (const Bundle& bundle : strict.bundles) {
    if (bundle.obstacle.empty()) continue;
    for (const blocks::Need& need : bundle.pieces)
      std::ranges::copy(strict.kinds()[need.kind].items, std::back_inserter(exempt));
  }
  if (exempt.empty()) return;
  for (const int item : exempt) problem_.items[item].group.clear();
  model_.emplace(problem_, original.tuning);
}

}  // namespace trimpack::shipment
