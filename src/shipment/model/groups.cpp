#include "shipment/model/groups.hpp"

#include <map>
#include <set>

namespace trimpack::shipment {
namespace {

class Dealer {
 public:
  Dealer(const ShipmentModel& model, Shipment& shipment)
      : model_(model), shipment_(shipment), places_(model.commodities.size()) {
    for (int load = 0; load < std::ssize(shipment); ++load) {
      earlier_.push_back(std::exchange(shipment[load].items, {}));
      room_.push_back(total(model, shipment[load].contents, &Commodity::volume));
      for (const auto& [kind, count] : shipment[load].contents) places_[kind][load] = count;
    }
  }

  /// Takes them off the counts of the items.
  void deal_as_before(std::vector<int>& left) {
    for (int load = 0; load < std::ssize(earlier_); ++load) {
      for (const auto& [item, count] : earlier_[load]) {
        Need wanted{item, std::min(count, left[item])};
        left[item] -= wanted.count;
        give(wanted, load);
        left[item] += wanted.count;
      }
    }
  }

  /// Deals out the items of one group. They go first to the loads that have some of it, and then each time to
  /// the load that takes most. Of equal loads, that with the least room to spare goes first.
  void deal_together(int group, Contents items) {
    while (true) {
      std::vector<Need> needs;
      for (const auto& [item, count] : items) needs.push_back({model_.kind_of_item[item], count});
      std::map<int, double> volumes;
      for (const auto& [kind, count] : merged(std::move(needs))) {
        for (const auto& [load, places] : places_[kind])
          volumes[load] += std::min(count, places) * model_.commodities[kind].volume;
      }
      if (volumes.empty()) return;
      const auto merit = [&](const auto& entry) {
        return std::tuple(parts_.contains({group, entry.first}), entry.second, -room_[entry.first]);
      };
      const int best = std::ranges::max_element(volumes, {}, merit)->first;
      for (Need& item : items) give(item, best);
    }
  }

  void deal_anywhere(Need item) {
    const std::map<int, int>& places = places_[model_.kind_of_item[item.kind]];
    while (item.count > 0 && !places.empty()) give(item, places.begin()->first);
  }

  void finish() {
    for (PackedHold& load : shipment_) load.items = merged(std::move(load.items));
  }

 private:
  void give(Need& item, int load) {
    const int kind = model_.kind_of_item[item.kind];
    const auto places = places_[kind].find(load);
    if (places == places_[kind].end() || item.count == 0) return;
    const int count = std::min(item.count, places->second);
    shipment_[load].items.push_back({item.kind, count});
    parts_.emplace(model_.group_of_item[item.kind], load);
    item.count -= count;
    room_[load] -= count * model_.commodities[kind].volume;
    places->second -= count;
    if (places->second == 0) places_[kind].erase(places);
  }

  const ShipmentModel& model_;
  Shipment& shipment_;
  std::vector<Contents> earlier_;
  std::set<std::pair<int, int>> parts_;  ///< The groups, with each load that they are in.
  /// For each kind and load, how many pieces no item has taken yet.
  std::vector<std::map<int, int>> places_;
  std::vector<double> room_;  ///< The volume of those pieces in each load.
};

}  // namespace

void deal_items(const ShipmentModel& model, Shipment& shipment) {
  struct Group {
    int number;
    double volume;
    Contents items;
  };
  Dealer dealer(model, shipment);
  std::vector<int> left;
  left.reserve(model.problem.items.size());
  for (const Item& item : model.problem.items) left.push_back(item.count);
  dealer.deal_as_before(left);
  std::vector<Group> groups(model.groups);
  Contents loose;
  for (int item = 0; item < std::ssize(left); ++item) {
    const int group = model.group_of_item[item];
    (group < 0 ? loose : groups[group].items).push_back({item, left[item]});
    if (group < 0) continue;
    groups[group].number = group;
    groups[group].volume += left[item] * model.commodities[model.kind_of_item[item]].volume;
  }
  std::ranges::stable_sort(groups, std::greater<>(), &Group::volume);
  for (Group& group : groups) dealer.deal_together(group.number, std::move(group.items));
  for (const Need& item : loose) dealer.deal_anywhere(item);
  dealer.finish();
}

void deal_in_order(const ShipmentModel& model, std::span<const int> items, Shipment& shipment) {
  Dealer dealer(model, shipment);
  for (const int item : items) dealer.deal_anywhere({item, model.problem.items[item].count});
  dealer.finish();
}

Contents kinds_of(const ShipmentModel& model, Contents items) {
  for (Need& item : items) item.kind = model.kind_of_item[item.kind];
  return merged(std::move(items));
}

std::vector<int> groups_in(const ShipmentModel& model, const Contents& items) {
  std::vector<int> groups;
  for (const Need& item : items) {
    if (model.group_of_item[item.kind] >= 0) groups.push_back(model.group_of_item[item.kind]);
  }
  std::ranges::sort(groups);
  groups.erase(std::ranges::unique(groups).begin(), groups.end());
  return groups;
}

int splits_of(const ShipmentModel& model, const Shipment& shipment) {
  std::vector<bool> is_seen(model.groups);
  int splits = 0;
  for (const PackedHold& load : shipment) {
    for (const int group : groups_in(model, load.items)) {
      splits += is_seen[group] ? 1 : 0;
      is_seen[group] = true;
    }
  }
  return splits;
}

}  // namespace trimpack::shipment
