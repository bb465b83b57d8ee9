#include "shipment/model/orders.hpp"

#include <fmt/format.h>

#include <map>

#include "model/names.hpp"
#include "shipment/model/segregation.hpp"

namespace trimpack::shipment {
namespace {

/// Returns, for each item, its group if that is a bundle, and else −1.
std::vector<int> binding_groups(const ShipmentModel& model) {
  const std::vector<Item>& items = model.problem.items;
  std::vector<int> groups = model.group_of_item;
  std::vector<int> pieces(model.groups);
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (groups[i] >= 0) pieces[groups[i]] += items[i].count;
  }
  for (int& group : groups) {
    if (group >= 0 && (model.problem.groups == Groups::few || pieces[group] < 2)) group = -1;
  }
  return groups;
}

bool is_limited(const Item& item) { return item.max_per_hold.value_or(item.count) < item.count; }

bool allows(const Item& item, const HoldType& type) {
  return item.holds.empty() || std::ranges::count(item.holds, type.id) > 0;
}

/// Returns why one hold of a type cannot take a whole bundle, or nothing if it may.
std::string obstacle_in(const ShipmentModel& model, const TypeModel& type, const Bundle& bundle) {
  constexpr double slack = 1 + 1e-9;
  if (type.count == 0) return fmt::format("there is no {}", type.listed.id);
  for (const auto& [kind, count] : bundle.pieces) {
    const Item& item = model.item_of(kind);
    if (!type.takes(kind))
      return fmt::format("{} {} in {}", item.id, allows(item, type.listed) ? "does not fit" : "may not go",
                         type.listed.id);
  }
  const double volume = total(model, bundle.pieces, &Commodity::volume);
  if (volume > slack * type.volume())
    return fmt::format("it has {:.4g} % of the volume of {}", 100 * volume / type.volume(), type.listed.id);
  const double mass = total(model, bundle.pieces, &Commodity::mass);
  if (mass > slack * type.payload)
    return fmt::format("it weighs {:.10g} {}, and {} takes {:.10g}", mass, name_of(model.problem.units.mass),
                       type.listed.id, type.payload);
  return "";
}

/// Returns why the pieces of a bundle can share no hold of any type, or nothing if they may.
std::string conflict_in(const ShipmentModel& model, const Bundle& bundle) {
  CompatibleCargo compatible(model);
  for (const auto& [kind, count] : bundle.pieces) {
    const Item& item = model.item_of(kind);
    if (is_limited(item))
      return fmt::format("a hold takes only {} of the {} pieces of {}", *item.max_per_hold, count, item.id);
    if (model.commodities[kind].legs != model.commodities[bundle.pieces.front().kind].legs)
      return fmt::format("{} and {} fly to different stops", model.item_of(bundle.pieces.front().kind).id,
                         item.id);
    if (compatible.admit(kind, count) < count)
      return fmt::format("{} is segregated from another of its pieces", item.id);
  }
  return "";
}

void bar(const Bundle& bundle, TypeModel& type) {
  for (const Need& need : bundle.pieces) type.most[need.kind] = 0;
}

/// Bars a bundle from the types that cannot take it. Returns why it can never be loaded, or nothing.
std::string screen(ShipmentModel& model, const Bundle& bundle) {
  for (const Need& need : bundle.pieces) {
    if (std::ranges::none_of(model.types, [&](const TypeModel& type) { return type.takes(need.kind); }))
      return model.item_of(need.kind).id + " " + why_it_fits_no_type(model, need.kind);
  }
  if (model.problem.groups != Groups::together) return "";
  if (std::string conflict = conflict_in(model, bundle); !conflict.empty()) return conflict;
  std::vector<std::string> obstacles;
  for (TypeModel& type : model.types) {
    std::string obstacle = obstacle_in(model, type, bundle);
    if (obstacle.empty()) continue;
    bar(bundle, type);
    obstacles.push_back(std::move(obstacle));
  }
  return obstacles.size() < model.types.size()
             ? ""
             : fmt::format("it fits no type of hold: {}", fmt::join(obstacles, "; "));
}

}  // namespace

std::vector<int> labels_for_orders(const ShipmentModel& model) {
  const std::vector<int> groups = binding_groups(model);
  std::map<std::tuple<int, int, std::vector<bool>>, int> numbers;
  std::vector<int> labels;
  for (int i = 0; const Item& item : model.problem.items) {
    std::vector<bool> types;
    types.reserve(model.problem.holds.size());
    for (const HoldType& type : model.problem.holds) types.push_back(allows(item, type));
    // The limit for each hold is on the pieces of one item, however many items are like it.
    const int own = is_limited(item) ? i : -1;
    labels.push_back(
        numbers.try_emplace({groups[i++], own, std::move(types)}, static_cast<int>(numbers.size()))
            .first->second);
  }
  return labels;
}

std::vector<int> most_of_each_kind(const Instance& instance, const HoldType& type) {
  std::vector<int> most;
  most.reserve(instance.kinds.size());
  for (const Kind& kind : instance.kinds) {
    const Item& item = instance.item_of(kind);
    most.push_back(!allows(item, type) ? 0 : is_limited(item) ? *item.max_per_hold : kind.count);
  }
  return most;
}

void make_bundles(ShipmentModel& model) {
  const std::vector<int> groups = binding_groups(model);
  std::map<int, int> numbers;
  for (int kind = 0; kind < std::ssize(model.commodities); ++kind) {
    const int group = groups[model.kinds()[kind].items.front()];
    if (group < 0) continue;
    const int bundle = numbers.try_emplace(group, static_cast<int>(numbers.size())).first->second;
    model.commodities[kind].bundle = bundle;
    model.bundles.resize(numbers.size());
    model.bundles[bundle].pieces.push_back({kind, model.kinds()[kind].count});
  }
  for (Bundle& bundle : model.bundles) {
    bundle.obstacle = screen(model, bundle);
    if (bundle.obstacle.empty()) continue;
    for (TypeModel& type : model.types) bar(bundle, type);
  }
}

std::vector<int> bundles_in(const ShipmentModel& model, const Contents& contents) {
  std::vector<int> bundles;
  for (const Need& need : contents) {
    if (const int bundle = model.commodities[need.kind].bundle; bundle >= 0) bundles.push_back(bundle);
  }
  std::ranges::sort(bundles);
  bundles.erase(std::ranges::unique(bundles).begin(), bundles.end());
  return bundles;
}

bool has_all_of(const Bundle& bundle, const Contents& contents) {
  return std::ranges::all_of(bundle.pieces,
                             [&](const Need& need) { return count_in(contents, need.kind) >= need.count; });
}

bool has_broken_bundle(const ShipmentModel& model, const Contents& contents) {
  return !std::ranges::all_of(bundles_in(model, contents),
                              [&](int bundle) { return has_all_of(model.bundles[bundle], contents); });
}

Contents without_broken_bundles(const ShipmentModel& model, Contents contents) {
  for (const int bundle : bundles_in(model, contents)) {
    if (has_all_of(model.bundles[bundle], contents)) continue;
    std::erase_if(contents, [&](const Need& need) { return model.commodities[need.kind].bundle == bundle; });
  }
  return contents;
}

PackedHold unless_broken(const ShipmentModel& model, PackedHold load) {
  const bool is_broken = model.keeps_bundles_together() && has_broken_bundle(model, load.contents);
  return is_broken ? PackedHold{load.type} : std::move(load);
}

std::string why_it_fits_no_type(const ShipmentModel& model, int kind) {
  const Item& item = model.item_of(kind);
  std::string cause = "there are none";
  for (const TypeModel& type : model.types) {
    if (type.count > 0 && allows(item, type.listed)) cause = type.instance.kinds[kind].never_loads;
  }
  if (cause.empty()) cause = "too heavy for any position";
  return fmt::format("fits no type of hold{}: {}", item.holds.empty() ? "" : " that it may go in", cause);
}

std::string reason_left(const ShipmentModel& model, const Bundle& bundle, bool ran_out_of_time) {
  constexpr std::size_t most_named = 6;
  std::vector<int> items;
  for (const Need& need : bundle.pieces)
    std::ranges::copy(model.kinds()[need.kind].items, std::back_inserter(items));
  std::ranges::sort(items);
  std::vector<std::string> names;
  for (const int item : std::span(items).first(std::min(items.size(), most_named)))
    names.push_back(model.problem.items[item].id);
  if (items.size() > most_named) names.push_back(fmt::format("and {} more", items.size() - most_named));
  const bool is_optional = total(model, bundle.pieces, &Commodity::value) == 0;
  const std::string cause = !bundle.obstacle.empty() ? bundle.obstacle
                            : ran_out_of_time        ? "the time ran out"
                            : is_optional            ? "no room was found for less than its penalties"
                                                     : "no room was found for all of it";
  return fmt::format(
      "group {} ({}) {}, and {}", model.problem.items[items.front()].group, fmt::join(names, ", "),
      model.problem.groups == Groups::together ? "must stay in one hold" : "is loaded whole or not at all",
      cause);
}

}  // namespace trimpack::shipment
