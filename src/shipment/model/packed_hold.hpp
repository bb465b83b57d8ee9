// Loads, shipments of them, and the cargo that those leave.
#pragma once

#include "model/objective.hpp"
#include "shipment/model/shipment_model.hpp"
#include "trimpack/plan.hpp"

namespace trimpack::shipment {

using blocks::merged;
using blocks::Need;
/// The pieces of a load, sorted by kind, and with no count of zero.
using Contents = std::vector<Need>;

int count_in(const Contents& contents, int kind);
int pieces_in(const Contents& contents);

/// What goes into one hold. It has been built, or verified, or both.
struct PackedHold {
  int type = 0;
  Contents contents;
  std::shared_ptr<const PlacedBlocks> built;
  std::shared_ptr<const Plan> plan;  ///< The ids in this plan are the numbers of the kinds.
  Contents items;                    ///< Whose pieces those are, or were when they were last dealt out.
  std::vector<int> route;  ///< On a flight, its positions; or until it is stowed, where it might go.

  [[nodiscard]] bool empty() const { return contents.empty(); }
  /// Loads of one type with the same contents have the same signature.
  [[nodiscard]] std::uint64_t signature() const;
};

/// The sum of a figure over some pieces.
template <class Figure>
double total(const ShipmentModel& model, const Contents& contents, Figure Commodity::* figure) {
  double sum = 0;
  for (const auto& [kind, count] : contents) sum += count * (model.commodities[kind].*figure);
  return sum;
}

/// The share of its hold's cost that the cost shares of its pieces come to.
inline double fill_of(const ShipmentModel& model, const PackedHold& load) {
  return total(model, load.contents, &Commodity::cost_share) / model.positive_cost_of(load.type);
}
inline double mass_of(const ShipmentModel& model, const PackedHold& load) {
  return total(model, load.contents, &Commodity::mass);
}
inline double gross_mass_of(const ShipmentModel& model, const PackedHold& load) {
  return mass_of(model, load) + model.types[load.type].listed.tare;
}
inline double mean_gross_mass(const ShipmentModel& model, const std::vector<PackedHold>& loads) {
  double mean = 0;
  for (const PackedHold& load : loads) mean += gross_mass_of(model, load) / static_cast<double>(loads.size());
  return mean;
}
/// Returns how many legs a load flies, which is zero if it is empty or on no flight.
inline int legs_of(const ShipmentModel& model, const PackedHold& load) {
  return load.empty() ? 0 : model.commodities[load.contents[0].kind].legs;
}
/// Returns whether a load saves more than its hold costs. A part of a bundle saves all of that.
bool pays(const ShipmentModel& model, const PackedHold& load);

using Shipment = std::vector<PackedHold>;

/// Returns the mean number of pieces in a load.
double pieces_in_a_load(const Shipment& shipment);

/// The pieces and the holds that a shipment has not used.
class Leftovers {
 public:
  Leftovers(const ShipmentModel& model, const Shipment& shipment);

  [[nodiscard]] int count(int kind) const { return counts_[kind]; }
  /// Returns the kinds with any piece left, in no order.
  [[nodiscard]] const std::vector<int>& kinds() const { return kinds_; }
  /// Returns the kinds with any piece left that fly so many legs.
  [[nodiscard]] std::vector<int> kinds_flying(int legs) const;
  [[nodiscard]] bool has_same_counts(const Leftovers& other) const {
    return counts_ == other.counts_ && holds_ == other.holds_;
  }
  [[nodiscard]] bool has(const Contents& contents) const;
  [[nodiscard]] bool has_hold(int type) const { return holds_[type] > 0 && used_ < limits::holds_used; }
  [[nodiscard]] int holds(int type) const { return holds_[type]; }
  /// Returns the mass of the holds that are used, with their tare.
  [[nodiscard]] double mass_used() const;
  /// Returns the value of the pieces that are left and have no penalty.
  [[nodiscard]] double lost_value() const;
  /// Returns the cost of the holds that are used, plus the penalties for the pieces that are left and fit any
  /// type.
  [[nodiscard]] double cost() const;
  /// Returns the rank of the shipment, if it has so many splits, this cost of trim and moves, and masses
  /// that are this uneven, from 0 to 1.
  [[nodiscard]] Rank rank(int splits = 0, double flight_cost = 0, double unevenness = 0) const;

  void take(const PackedHold& load) { add(load, -1); }
  void put_back(const PackedHold& load) { add(load, 1); }

 private:
  void add(const PackedHold& load, int times);

  const ShipmentModel* model_;
  std::vector<int> counts_;
  std::vector<int> kinds_;
  std::vector<int> places_;  ///< Where each kind stands in `kinds_`.
  std::vector<int> holds_;
  std::size_t used_ = 0;
};

}  // namespace trimpack::shipment
