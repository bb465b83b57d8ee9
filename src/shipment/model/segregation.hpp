// Keeps pieces whose codes are segregated, or that fly to other stops, out of each other's hold. A job is
// only offered pieces that may all go together.
#pragma once

#include <set>

#include "shipment/model/shipment_model.hpp"

namespace trimpack::shipment {

/// The pieces that have been offered to one hold.
class CompatibleCargo {
 public:
  explicit CompatibleCargo(const ShipmentModel& model) : model_(model) {}

  /// Takes in as many of these as may join, and returns how many that is.
  int admit(int kind, int count) {
    const std::vector<std::string>& codes = model_.kinds()[kind].codes;
    const auto is_barred = [&] {
      return std::ranges::any_of(codes, [&](const std::string& code) { return barred_.contains(code); });
    };
    if (legs_.value_or(model_.commodities[kind].legs) != model_.commodities[kind].legs || is_barred())
      return 0;
    legs_ = model_.commodities[kind].legs;
    if (codes.empty()) return count;
    for (const auto& [one, other] : model_.problem.segregation) {
      if (std::ranges::binary_search(codes, one)) barred_.insert(other);
      if (std::ranges::binary_search(codes, other)) barred_.insert(one);
    }
    return is_barred() ? 1 : count;
  }

 private:
  const ShipmentModel& model_;
  std::set<std::string_view> barred_;
  std::optional<int> legs_;
};

}  // namespace trimpack::shipment
