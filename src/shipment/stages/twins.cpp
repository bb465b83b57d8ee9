#include "shipment/stages/twins.hpp"

#include <map>

namespace trimpack::shipment {
namespace {

class Trader {
 public:
  Trader(const ShipmentModel& model, const Shipment& shipment)
      : model_(model), holdings_(shipment.size()), parts_(model.groups) {
    for (int load = 0; load < std::ssize(shipment); ++load) {
      for (const auto& [item, count] : shipment[load].items) add(load, item, count);
    }
  }

  void gather(int group, int from) {
    for (const auto& [key, count] : Holdings(holdings_[from])) {
      if (model_.group_of_item[key.second] != group) continue;
      for (const auto& [to, pieces] : std::map(parts_[group])) {
        if (to != from) trade(key.second, from, to);
      }
    }
  }

  /// The pieces of a group in each load that has any.
  [[nodiscard]] const std::map<int, int>& parts_of(int group) const { return parts_[group]; }

  [[nodiscard]] Contents items_in(int load) const {
    std::vector<Need> items;
    for (const auto& [key, count] : holdings_[load]) items.push_back({key.second, count});
    return merged(std::move(items));
  }

 private:
  /// The pieces of a load, by their kind and item.
  using Holdings = std::map<std::pair<int, int>, int>;

  void add(int load, int item, int count) {
    holdings_[load][{model_.kind_of_item[item], item}] += count;
    const int group = model_.group_of_item[item];
    if (group < 0) return;
    parts_[group][load] += count;
    if (parts_[group][load] == 0) parts_[group].erase(load);
  }

  /// Moves as many pieces of an item as other items will make room for.
  void trade(int item, int from, int to) {
    const int kind = model_.kind_of_item[item];
    for (auto other = holdings_[to].lower_bound({kind, 0});
         other != holdings_[to].end() && other->first.first == kind; ++other) {
      const int twin = other->first.second;
      const int group = model_.group_of_item[twin];
      const int count = std::min(other->second, holdings_[from][{kind, item}]);
      if (count == 0 || group == model_.group_of_item[item] || (group >= 0 && !parts_[group].contains(from)))
        continue;
      add(to, item, count);
      add(from, twin, count);
      add(from, item, -count);
      add(to, twin, -count);
    }
  }

  const ShipmentModel& model_;
  std::vector<Holdings> holdings_;
  std::vector<std::map<int, int>> parts_;
};

}  // namespace

void trade_twins(const ShipmentModel& model, Shipment& shipment, kernels::Random& random) {
  Trader trader(model, shipment);
  for (int n = 0; n < model.groups; ++n) {
    const int group = random.below(model.groups);
    if (trader.parts_of(group).size() < 2) continue;
    std::vector<std::pair<double, int>> parts;
    for (const auto& [load, pieces] : trader.parts_of(group))
      parts.emplace_back(pieces * random.uniform(), load);
    trader.gather(group, std::ranges::min(parts).second);
  }
  for (int load = 0; load < std::ssize(shipment); ++load) shipment[load].items = trader.items_in(load);
}

}  // namespace trimpack::shipment
