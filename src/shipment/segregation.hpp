// Keeps pieces whose codes are segregated, or that fly to other stops, out of each other's hold. A job is
// only offered pieces that may all go together.
#pragma once

#include <set>

#include "shipment/fleet.hpp"

namespace trimpack::shipment {

/// The pieces that have been offered to one hold.
class Company {
 public:
  explicit Company(const Fleet& fleet) : fleet_(fleet) {}

  /// Takes in as many of these as may join, and returns how many that is.
  int admit(int kind, int count) {
    const std::vector<std::string>& codes = fleet_.kinds()[kind].codes;
    const auto is_barred = [&] {
      return std::ranges::any_of(codes, [&](const std::string& code) { return barred_.contains(code); });
    };
    if (legs_.value_or(fleet_.lots[kind].legs) != fleet_.lots[kind].legs || is_barred()) return 0;
    legs_ = fleet_.lots[kind].legs;
    if (codes.empty()) return count;
    for (const auto& [one, other] : fleet_.problem.segregation) {
      if (std::ranges::binary_search(codes, one)) barred_.insert(other);
      if (std::ranges::binary_search(codes, other)) barred_.insert(one);
    }
    return is_barred() ? 1 : count;
  }

 private:
  const Fleet& fleet_;
  std::set<std::string_view> barred_;
  std::optional<int> legs_;
};

}  // namespace trimpack::shipment
