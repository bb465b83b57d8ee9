// What a shipment means: each of its loads is an ordinary plan, for a problem with one hold.
#pragma once

#include <string_view>
#include <unordered_map>

#include "trimpack/plan.hpp"

namespace trimpack {

/// The problem of loading some items into one hold of a type. That of a ULD has no aircraft.
Problem problem_for(const Problem& shipment, const HoldType& type, std::vector<Item> items);
Plan plan_for(const LoadedHold& load);

/// Returns the pieces in all the loads of a plan.
std::size_t pieces_placed(const Plan& plan);

/// Finds what a plan names in its problem, which must outlive this.
class Directory {
 public:
  explicit Directory(const Problem& problem);

  // Returns null if no item has this id.
  [[nodiscard]] const Item* item(std::string_view id) const;
  [[nodiscard]] const HoldType* type(std::string_view id) const;

  // The functions below need every item and type that they meet to be known.
  [[nodiscard]] std::vector<const Item*> item_of_each(const std::vector<Placement>& placements) const;
  /// Returns the items that have any of these pieces, each with the count of those.
  [[nodiscard]] std::vector<Item> items_in(const std::vector<Placement>& placements) const;
  /// Returns the problem of loading just the pieces of one load.
  [[nodiscard]] Problem problem_of(const LoadedHold& load) const;
  /// How many more holds the groups are in than one each.
  [[nodiscard]] int splits_of(const Plan& plan) const;
  [[nodiscard]] double cost_of_holds(const Plan& plan) const;
  [[nodiscard]] double penalties_of(const Plan& plan) const;

 private:
  const Problem& problem_;
  std::unordered_map<std::string_view, const Item*> items_;
};

}  // namespace trimpack
