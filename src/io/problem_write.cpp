#include "io/aircraft_json.hpp"
#include "model/defaults.hpp"
#include "trimpack/io.hpp"

namespace trimpack {
namespace {

using io::Json;

// Only what differs from the defaults is written.
void put(Json& object, const char* key, const Json& value) {
  if (!value.empty()) object[key] = value;
}
void put(Json& object, const char* key, const std::optional<double>& value) {
  if (value) object[key] = *value;
}
void put(Json& object, const char* key, const Vector& values) {
  if (!values.empty()) object[key] = values;
}
void put(Json& object, const char* key, const PartialVector& values) {
  for (const auto& value : values) object[key].push_back(value ? Json(*value) : Json());
}
template <class T>
void put(Json& object, const char* key, const T& value, const T& usual) {
  if (value != usual) object[key] = value;
}

Json json_of(const Rotation& rotation) {
  if (rotation == Rotation::none()) return "none";
  if (rotation == Rotation::upright()) return "upright";
  if (rotation == Rotation::any()) return "any";
  Json edges;
  if (rotation.length_up) edges.push_back("length");
  if (rotation.width_up) edges.push_back("width");
  if (rotation.height_up) edges.push_back("height");
  return edges;
}

Json json_of(const Item& item) {
  Json json{{"id", item.id}, {"size", item.size}};
  if (item.shape != ItemShape::box) json["shape"] = name_of(item.shape);
  put(json, "mass", item.mass);
  json["count"] = item.count;
  if (item.rotation) json["rotation"] = json_of(*item.rotation);
  put(json, "stackable", item.stackable, true);
  put(json, "max_top_load", item.max_top_load);
  put(json, "max_top_load", item.max_top_load_by_edge);
  if (item.max_layers) json["max_layers"] = *item.max_layers;
  put(json, "fragile", item.fragile, false);
  if (!item.stack_class.empty()) json["stack_class"] = item.stack_class;
  put(json, "floor_only", item.floor_only, false);
  put(json, "fixed", item.fixed);
  put(json, "pinned", item.pinned, false);
  put(json, "start", item.start);
  put(json, "cg_offset", item.cg_offset);
  put(json, "value", item.value);
  if (item.stop) json["stop"] = *item.stop;
  put(json, "penalty", item.penalty);
  if (!item.group.empty()) json["group"] = item.group;
  if (!item.codes.empty()) json["codes"] = item.codes;
  if (item.max_per_hold) json["max_per_hold"] = *item.max_per_hold;
  if (!item.holds.empty()) json["holds"] = item.holds;
  return json;
}

Json json_of(const Hold& hold) {
  Json json;
  put(json, "min", hold.min);
  json[hold.min.empty() ? "size" : "max"] = hold.max;
  put(json, "max_mass", hold.max_mass);
  put(json, "max_floor_load", hold.max_floor_load);
  put(json, "max_running_load", hold.max_running_load);
  for (const Region& region : hold.keep_out)
    json["keep_out"].push_back({{"min", region.min}, {"max", region.max}});
  for (const Cut& cut : hold.cuts) json["cuts"].push_back({{"normal", cut.normal}, {"offset", cut.offset}});
  for (const Zone& zone : hold.zones)
    json["zones"].push_back({{"from", zone.from}, {"to", zone.to}, {"max_mass", zone.max_mass}});
  if (hold.door) {
    put(json["door"], "width", hold.door->width);
    put(json["door"], "height", hold.door->height);
    json["door"]["at"] = hold.door->at_min_x ? "min_x" : "max_x";
  }
  put(json, "kingpin", hold.kingpin);
  for (const Axle& axle : hold.axles) {
    Json& own = json["axles"].emplace_back(
        Json{{"id", axle.id}, {"at", axle.at}, {"empty", axle.empty}, {"max_mass", axle.max_mass}});
    put(own, "min_share", axle.min_share, 0.0);
  }
  return json;
}

Json json_of(const Balance& balance) {
  Json json = Json::object();
  put(json, "target", balance.target);
  put(json, "weight", balance.weight, Balance().weight);
  put(json, "tolerance", balance.tolerance);
  return json;
}

Json json_of(const HoldType& type) {
  Json json{{"id", type.id}};
  json.update(json_of(type.hold));
  if (type.count) json["count"] = *type.count;
  json["cost"] = type.cost;
  put(json, "tare", type.tare, 0.0);
  if (type.balance) json["balance"] = json_of(*type.balance);
  if (type.aircraft) json["aircraft"] = io::json_of_aircraft(*type.aircraft);
  return json;
}

Json json_of(const Clearance& clearance) {
  Json json;
  put(json, "walls", clearance.walls, 0.0);
  put(json, "pieces", clearance.pieces, 0.0);
  return json;
}

Json json_of(const PaperSettings& paper) {
  const PaperSettings usual;
  Json json;
  put(json, "epsilon", paper.epsilon, usual.epsilon);
  put(json, "alpha", paper.alpha);
  put(json, "c1", paper.c1);
  put(json, "c2", paper.c2);
  put(json, "xi0", paper.xi0, usual.xi0);
  put(json, "step_tolerance", paper.step_tolerance, usual.step_tolerance);
  return json;
}

/// The oldest that can express the problem, so that older releases read all that they can.
int format_of(const Problem& problem) {
  const auto is_vehicle = [](const Hold& hold) { return !hold.axles.empty(); };
  if (is_vehicle(problem.hold) || std::ranges::any_of(problem.holds, is_vehicle, &HoldType::hold) ||
      (problem.aircraft && (problem.aircraft->max_side_moment || has_side_arms(*problem.aircraft))))
    return 3;
  const auto has_a_newer_rule = [](const Item& item) {
    return item.max_layers || item.fragile || !item.stack_class.empty() || item.max_per_hold ||
           !item.holds.empty() || item.shape != ItemShape::box || item.pinned;
  };
  if (problem.groups != Groups::few || problem.even_mass ||
      std::ranges::any_of(problem.items, has_a_newer_rule))
    return 3;
  const auto is_plain = [](const Item& item) {
    return item.max_top_load_by_edge.empty() && !item.stop && item.group.empty() && item.codes.empty();
  };
  return problem.holds.empty() && std::ranges::all_of(problem.items, is_plain) ? 1 : 2;
}

}  // namespace

std::string to_json(const Problem& problem) {
  Json json{{"format", format_of(problem)},
            {"model", name_of(problem.model)},
            {"units", {{"length", name_of(problem.units.length)}, {"mass", name_of(problem.units.mass)}}}};
  if (problem.holds.empty()) json["hold"] = json_of(problem.hold);
  for (const HoldType& type : problem.holds) json["holds"].push_back(json_of(type));
  for (const auto& [one, other] : problem.segregation)
    json["segregation"].push_back(Json::array({one, other}));
  put(json, "groups", name_of(problem.groups), name_of(Groups::few));
  put(json, "even_mass", problem.even_mass, false);
  put(json, "support", problem.support);
  put(json, "balance", json_of(problem.balance));
  put(json, "extent_weights", problem.extent_weights);
  put(json, "clearance", json_of(problem.clearance));
  if (problem.aircraft) json["aircraft"] = io::json_of_aircraft(*problem.aircraft);
  put(json, "paper", json_of(problem.paper));
  Json& items = json["items"] = Json::array();
  for (const Item& item : problem.items) items.push_back(json_of(item));
  return io::format_json(json);
}

}  // namespace trimpack
