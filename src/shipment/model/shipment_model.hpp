// A shipment's problem as its search sees it. All types number the kinds of cargo alike.
#pragma once

#include <deque>

#include "hold/blocks/catalog.hpp"
#include "hold/blocks/preferences.hpp"
#include "hold/discs/tower.hpp"
#include "search/self_checks.hpp"
#include "shipment/flight/airframe.hpp"

namespace trimpack::shipment {

struct TypeModel {
  TypeModel(const Problem& shipment, const HoldType& listed, const Tuning& tuning,
            std::span<const int> labels);
  TypeModel(const TypeModel&) = delete;
  TypeModel& operator=(const TypeModel&) = delete;

  [[nodiscard]] bool takes(int kind) const {
    return count > 0 && most[kind] > 0 && instance.kinds[kind].loadable() > 0 &&
           instance.kinds[kind].mass <= payload;
  }
  [[nodiscard]] double volume() const { return instance.room.volume(); }
  /// The share of its volume or of its payload that a piece takes, whichever is more.
  [[nodiscard]] double share_for(int kind) const;

  const HoldType& listed;
  int count;
  Problem problem;  ///< The problem of putting all the cargo into one such hold.
  Instance instance;
  blocks::Catalog catalog;
  blocks::Preferences preferences;
  discs::Stacker stacker{catalog};
  /// The limit on its cargo. On a flight, it is also no more than any position carries.
  double payload;
  std::vector<int> most;    ///< The most pieces of each kind that the rules of orders allow in one such hold.
  bool has_window = false;  ///< A hard limit on its centre of gravity.
  bool is_large;            ///< Its loads are better drafted as walls than built whole.
};

/// A kind of cargo.
struct Commodity {
  int count = 0;  ///< The count is zero if the kind fits no type.
  double volume = 0;
  double mass = 0;
  double value = 0;  ///< The value is zero if the kind has a penalty.
  std::optional<double> penalty;
  double cost_share =
      0;  ///< The cost of the part of a hold that a piece takes, in the type where that is least.
  /// What leaving a piece costs the search: its penalty, or else so much for its value that no cost outweighs
  /// it.
  double worth = 0;
  int legs = 0;     ///< How many legs it flies. A ULD holds only pieces that fly the same number.
  int bundle = -1;  ///< The bundle that it is a part of, or −1.
};

/// A group of several pieces that is loaded completely or not at all. Its kinds are its own.
struct Bundle {
  std::vector<blocks::Need> pieces;  ///< They are sorted by kind.
  std::string obstacle;              ///< Why it can never be loaded. This is empty for most bundles.
};

struct ShipmentModel {
  /// The problem must be valid, and outlive this.
  explicit ShipmentModel(const Problem& problem, const Tuning& tuning = default_tuning());

  [[nodiscard]] const std::vector<Kind>& kinds() const { return types.front().instance.kinds; }
  [[nodiscard]] const Item& item_of(int kind) const { return problem.items[kinds()[kind].items.front()]; }
  [[nodiscard]] bool has_large_type() const { return std::ranges::any_of(types, &TypeModel::is_large); }
  /// Returns whether each load has all the pieces of a bundle, or none.
  [[nodiscard]] bool keeps_bundles_together() const {
    return problem.groups == Groups::together && !bundles.empty();
  }
  /// Returns whether bundles may be spread over several loads.
  [[nodiscard]] bool spreads_bundles() const { return problem.groups == Groups::whole && !bundles.empty(); }
  [[nodiscard]] double cost_of(int type) const { return types[type].listed.cost; }
  /// Returns the cost of a hold of this type, raised to a small minimum so that a free type is not used
  /// without end.
  [[nodiscard]] double positive_cost_of(int type) const { return std::max(cost_of(type), least_hold_cost); }

  const Problem& problem;
  const Tuning& tuning;
  /// The loads that have failed the verifier. Counting them changes nothing that the search reads.
  mutable Rejections rejections{tuning.checks};
  std::deque<TypeModel> types;
  std::vector<Commodity> commodities;
  std::vector<Bundle> bundles;
  std::vector<int> kind_of_item;
  std::vector<int> group_of_item;            ///< The group of each item, or −1 if it has none.
  std::optional<flight::Airframe> airframe;  ///< Only a flight has an airframe.
  /// The airframe with only the limits that ULDs are built under.
  std::optional<flight::Airframe> deck;
  int groups = 0;
  int pieces = 0;          ///< How many pieces fit any type.
  double value = 0;        ///< The value of those pieces.
  int grouped_pieces = 0;  ///< How many pieces have a group.
  double usual_mass = 1;   ///< About what the cargo of one hold weighs.
  double least_hold_cost = 1;
  double resolution = 0;  ///< Costs that are closer than this count as equal.
};

}  // namespace trimpack::shipment
