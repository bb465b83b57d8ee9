#include "io/aircraft_json.hpp"
#include "io/problem_json.hpp"
#include "io/text.hpp"

namespace trimpack::io {
namespace {

constexpr int newest_format = 3;

Units read_units(const Node& node) {
  node.allow({"length", "mass"});
  Units units;
  if (node["length"]) units.length = node["length"].choice<LengthUnit>();
  if (node["mass"]) units.mass = node["mass"].choice<MassUnit>();
  return units;
}

Door read_door(const Node& node) {
  node.allow({"width", "height", "at"});
  const std::string end = node["at"] ? node["at"].text() : "max_x";
  if (end != "min_x" && end != "max_x") node["at"].refuse(R"(must be "min_x" or "max_x")");
  return {node["width"].optional_number(), node["height"].optional_number(), end == "min_x"};
}

Axle read_axle(const Node& node) {
  node.allow({"id", "at", "empty", "max_mass", "min_share"});
  return {node["id"].identifier(), node["at"].number(), node["empty"].number(), node["max_mass"].number(),
          node["min_share"].optional_number().value_or(0)};
}

Hold read_hold(const Node& node, std::initializer_list<std::string_view> more_keys = {}) {
  node.allow({"size", "min", "max", "max_mass", "keep_out", "cuts", "max_floor_load", "max_running_load",
              "zones", "door", "axles", "kingpin"},
             more_keys);
  Hold hold;
  if (node["size"] ? node["min"] || node["max"] : !node["min"] && !node["max"]) {
    node.refuse(R"(needs either "size", or "min" and "max")");
  }
  hold.max = node[node["size"] ? "size" : "max"].vector();
  if (!node["size"]) hold.min = node["min"].vector();
  hold.max_mass = node["max_mass"].optional_number();
  hold.max_floor_load = node["max_floor_load"].optional_number();
  hold.max_running_load = node["max_running_load"].optional_number();
  for (const Node& region : node["keep_out"].elements()) {
    region.allow({"min", "max"});
    hold.keep_out.push_back({region["min"].vector(), region["max"].vector()});
  }
  for (const Node& cut : node["cuts"].elements()) {
    cut.allow({"normal", "offset"});
    hold.cuts.push_back({cut["normal"].vector(), cut["offset"].number()});
  }
  for (const Node& zone : node["zones"].elements()) {
    zone.allow({"from", "to", "max_mass"});
    hold.zones.push_back({zone["from"].number(), zone["to"].number(), zone["max_mass"].number()});
  }
  if (node["door"]) hold.door = read_door(node["door"]);
  for (const Node& axle : node["axles"].elements()) hold.axles.push_back(read_axle(axle));
  hold.kingpin = node["kingpin"].optional_number();
  return hold;
}

Rotation read_rotation(const Node& node) {
  std::string words = node.is_text() ? node.text() : "";
  for (const Node& edge : node.is_text() ? std::vector<Node>{} : node.elements()) words += edge.text() + " ";
  const auto rotation = rotation_from_words(words);
  if (!rotation)
    node.refuse(R"(must be "none", "upright", "any", or a list of "length", "width" and "height")");
  return *rotation;
}

Item read_item(const Node& node) {
  node.allow({"id",           "size",         "mass",  "count", "rotation",   "stackable",
              "max_top_load", "floor_only",   "fixed", "start", "cg_offset",  "value",
              "stop",         "penalty",      "group", "codes", "max_layers", "fragile",
              "stack_class",  "max_per_hold", "holds", "shape", "pinned"});
  Item item;
  item.id = node["id"].identifier();
  if (node["shape"]) item.shape = node["shape"].choice<ItemShape>();
  item.size = node["size"].vector();
  item.mass = node["mass"].optional_number();
  if (node["count"]) item.count = static_cast<int>(node["count"].integer());
  if (node["rotation"]) item.rotation = read_rotation(node["rotation"]);
  if (node["stackable"]) item.stackable = node["stackable"].boolean();
  if (const Node top_load = node["max_top_load"]; top_load.is_list()) {
    item.max_top_load_by_edge = top_load.vector();
    if (item.max_top_load_by_edge.empty()) top_load.refuse("must be one number, or three");
  } else {
    item.max_top_load = top_load.optional_number();
  }
  if (node["floor_only"]) item.floor_only = node["floor_only"].boolean();
  item.fixed = node["fixed"].optional_vector();
  if (node["pinned"]) item.pinned = node["pinned"].boolean();
  item.start = node["start"].optional_vector();
  item.cg_offset = node["cg_offset"].optional_vector();
  item.value = node["value"].optional_number();
  if (node["stop"]) item.stop = static_cast<int>(node["stop"].integer());
  item.penalty = node["penalty"].optional_number();
  if (node["group"]) item.group = node["group"].identifier();
  item.codes = node["codes"].identifiers();
  if (node["max_layers"]) item.max_layers = static_cast<int>(node["max_layers"].integer());
  if (node["fragile"]) item.fragile = node["fragile"].boolean();
  if (const Node name = node["stack_class"]) {
    item.stack_class = name.identifier();
    if (item.stack_class.empty()) name.refuse("must not be empty");
  }
  if (node["max_per_hold"]) item.max_per_hold = static_cast<int>(node["max_per_hold"].integer());
  item.holds = node["holds"].identifiers();
  if (node["holds"] && item.holds.empty()) node["holds"].refuse("needs at least one type");
  return item;
}

Balance read_balance(const Node& node) {
  node.allow({"target", "weight", "tolerance"});
  return {node["target"].partial_vector(), node["weight"].optional_number().value_or(1),
          node["tolerance"].partial_vector()};
}

std::vector<HoldType> read_hold_types(const Node& list) {
  std::vector<HoldType> types;
  for (const Node& node : list.elements()) {
    HoldType& type = types.emplace_back();
    type.hold = read_hold(node, {"id", "count", "cost", "tare", "balance", "aircraft"});
    type.id = node["id"].identifier();
    if (node["count"]) type.count = static_cast<int>(node["count"].integer());
    type.cost = node["cost"].optional_number().value_or(type.cost);
    type.tare = node["tare"].optional_number().value_or(type.tare);
    if (node["balance"]) type.balance = read_balance(node["balance"]);
    type.aircraft = read_aircraft(node["aircraft"]);
  }
  if (list && types.empty()) list.refuse("needs at least one type");
  return types;
}

PaperSettings read_paper(const Node& node) {
  node.allow({"epsilon", "alpha", "c1", "c2", "xi0", "step_tolerance"});
  PaperSettings paper;
  paper.epsilon = node["epsilon"].optional_number().value_or(paper.epsilon);
  paper.alpha = node["alpha"].optional_vector();
  paper.c1 = node["c1"].optional_vector();
  paper.c2 = node["c2"].optional_vector();
  paper.xi0 = node["xi0"].optional_number().value_or(paper.xi0);
  paper.step_tolerance = node["step_tolerance"].optional_number().value_or(paper.step_tolerance);
  return paper;
}

}  // namespace

std::optional<Rotation> rotation_from_words(std::string_view words) {
  if (words == "none") return Rotation::none();
  if (words == "upright") return Rotation::upright();
  if (words == "any") return Rotation::any();
  Rotation rotation;
  for (const std::string& edge : split(words, " ,;+/")) {
    if (edge.empty()) continue;
    if (edge != "length" && edge != "width" && edge != "height") return std::nullopt;
    (edge == "length" ? rotation.length_up : edge == "width" ? rotation.width_up : rotation.height_up) = true;
  }
  return rotation == Rotation::none() ? std::nullopt : std::optional(rotation);
}

Problem problem_from_json(std::string_view text) {
  const nlohmann::json document = parse_json(text);
  const Node root(document);
  root.require_format(newest_format);
  root.allow({"format", "model", "units", "hold", "items", "support", "balance", "extent_weights",
              "clearance", "aircraft", "paper", "holds", "segregation", "groups", "even_mass"});
  Problem problem;
  if (root["model"]) problem.model = root["model"].choice<Model>();
  problem.units = read_units(root["units"]);
  if (root["hold"] && root["holds"]) root["holds"].refuse(R"(give either "hold" or "holds", and not both)");
  problem.holds = read_hold_types(root["holds"]);
  problem.segregation = root["segregation"].pairs("codes");
  if (root["groups"]) problem.groups = root["groups"].choice<Groups>();
  if (root["even_mass"]) problem.even_mass = root["even_mass"].boolean();
  if (root["hold"]) problem.hold = read_hold(root["hold"]);
  if (!root["items"]) root["items"].refuse("is missing");
  for (const Node& item : root["items"].elements()) problem.items.push_back(read_item(item));
  problem.support = root["support"].optional_number();
  problem.balance = read_balance(root["balance"]);
  problem.extent_weights = root["extent_weights"].optional_vector();
  const Node clearance = root["clearance"];
  clearance.allow({"walls", "pieces"});
  problem.clearance = {clearance["walls"].optional_number().value_or(0),
                       clearance["pieces"].optional_number().value_or(0)};
  problem.aircraft = read_aircraft(root["aircraft"]);
  problem.paper = read_paper(root["paper"]);
  return problem;
}

HoldFile hold_from_json(std::string_view text) {
  const nlohmann::json document = parse_json(text);
  const Node root(document);
  root.require_format(newest_format);
  if (root["size"] || root["max"]) return {"", std::nullopt, read_hold(root), std::nullopt};
  root.allow({"format", "description", "units", "hold", "aircraft"});
  return {root["description"] ? root["description"].text() : "",
          root["units"] ? std::optional(read_units(root["units"])) : std::nullopt, read_hold(root["hold"]),
          read_aircraft(root["aircraft"])};
}

AircraftFile aircraft_from_json(std::string_view text) {
  const nlohmann::json document = parse_json(text);
  const Node root(document);
  root.require_format(newest_format);
  root.allow({"format", "description", "units", "holds", "aircraft", "segregation"});
  for (const Node& needed : {root["units"], root["holds"], root["aircraft"], root["aircraft"]["positions"]}) {
    if (!needed) needed.refuse("is missing");
  }
  return {root["description"] ? root["description"].text() : "",
          {.units = read_units(root["units"]),
           .aircraft = read_aircraft(root["aircraft"]),
           .holds = read_hold_types(root["holds"]),
           .segregation = root["segregation"].pairs("codes")}};
}

}  // namespace trimpack::io
