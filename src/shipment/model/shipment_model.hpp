// A shipment's problem as its search sees it. All types number the kinds of cargo alike.
#pragma once

#include <deque>

#include "hold/blocks/catalog.hpp"
#include "hold/blocks/preferences.hpp"
#include "search/self_checks.hpp"
#include "shipment/flight/airframe.hpp"

namespace trimpack::shipment {

struct TypeModel {
  TypeModel(const Problem& shipment, const HoldType& listed, const Tuning& tuning);
  TypeModel(const TypeModel&) = delete;
  TypeModel& operator=(const TypeModel&) = delete;

  [[nodiscard]] bool takes(int kind) const {
    return count > 0 && instance.kinds[kind].loadable() > 0 && instance.kinds[kind].mass <= payload;
  }
  [[nodiscard]] double volume() const { return instance.room.volume(); }
  /// The share of its volume or of its payload that a piece takes, whichever is more.
  [[nodiscard]] double share_for(int kind) const;

  const HoldType& listed;
  int count;
  Problem problem;  ///< Of putting all the cargo into one.
  Instance instance;
  blocks::Catalog catalog;
  blocks::Preferences preferences;
  double payload;           ///< On a flight, also no more than any position carries.
  bool has_window = false;  ///< A hard limit on its centre of gravity.
  bool is_large;            ///< Its loads are better drafted as walls than built whole.
};

/// A kind of cargo.
struct Commodity {
  int count = 0;  ///< Zero if it fits no type.
  double volume = 0;
  double mass = 0;
  double value = 0;  ///< Zero if it has a penalty.
  std::optional<double> penalty;
  double cost_share = 0;  ///< What its share of the most suitable type costs.
  double worth = 0;       ///< Its penalty, or else so much for its value that no cost outweighs it.
  int legs = 0;           ///< That it flies. Only pieces with the same share a hold.
};

struct ShipmentModel {
  /// The problem must be valid, and outlive this.
  explicit ShipmentModel(const Problem& problem, const Tuning& tuning = default_tuning());

  [[nodiscard]] const std::vector<Kind>& kinds() const { return types.front().instance.kinds; }
  [[nodiscard]] bool has_large_type() const { return std::ranges::any_of(types, &TypeModel::is_large); }
  [[nodiscard]] double cost_of(int type) const { return types[type].listed.cost; }
  /// The same, but never zero.
  [[nodiscard]] double positive_cost_of(int type) const { return std::max(cost_of(type), least_hold_cost); }

  const Problem& problem;
  const Tuning& tuning;
  /// The loads that have failed the verifier. Counting them changes nothing that the search reads.
  mutable Rejections rejections{tuning.checks};
  std::deque<TypeModel> types;
  std::vector<Commodity> commodities;
  std::vector<int> kind_of_item;
  std::vector<int> group_of_item;            ///< −1 for none.
  std::optional<flight::Airframe> airframe;  ///< Of a flight.
  std::optional<flight::Airframe> deck;      ///< The same, with only the limits that loads are built under.
  int groups = 0;
  int pieces = 0;    ///< That fit any type.
  double value = 0;  ///< Of those.
  double least_hold_cost = 1;
  double resolution = 0;  ///< Costs that are closer than this count as equal.
};

}  // namespace trimpack::shipment
