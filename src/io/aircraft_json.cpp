#include "io/aircraft_json.hpp"

namespace trimpack::io {
namespace {

PointMass read_point_mass(const Node& node) {
  node.allow({"mass", "arm"});
  return {node["mass"].number(), node["arm"].number()};
}

void read_flight(const Node& node, Aircraft& aircraft) {
  for (const Node& position : node["positions"].elements()) {
    position.allow({"id", "arm", "takes", "max_mass", "blocked_by", "side_arm"});
    if (!position["takes"]) position["takes"].refuse("is missing");
    aircraft.positions.push_back({position["id"].identifier(), position["arm"].number(),
                                  position["takes"].identifiers(), position["max_mass"].optional_number(),
                                  position["blocked_by"].identifiers(),
                                  position["side_arm"].optional_number().value_or(0)});
  }
  if (node["positions"] && aircraft.positions.empty()) node["positions"].refuse("needs at least one");
  aircraft.overlaps = node["overlaps"].pairs("positions");
  for (const Node& limit : node["limits"].elements()) {
    limit.allow({"positions", "max_mass"});
    aircraft.limits.push_back({limit["positions"].identifiers(), limit["max_mass"].number()});
  }
  for (const Node& leg : node["legs"].elements()) {
    leg.allow({"fuel", "trim_cost"});
    aircraft.legs.push_back({leg["fuel"] ? read_point_mass(leg["fuel"]) : aircraft.fuel,
                             leg["trim_cost"].optional_number().value_or(0)});
  }
  if (node["legs"] && aircraft.legs.empty()) node["legs"].refuse("needs at least one");
  aircraft.best_arm = node["best_arm"].optional_number();
  aircraft.move_cost = node["move_cost"].optional_number().value_or(0);
  aircraft.max_side_moment = node["max_side_moment"].optional_number();
}

Json json_of_mass(const PointMass& part) { return {{"mass", part.mass}, {"arm", part.arm}}; }

void write_flight(const Aircraft& aircraft, Json& json) {
  for (const Leg& leg : aircraft.legs)
    json["legs"].push_back({{"fuel", json_of_mass(leg.fuel)}, {"trim_cost", leg.trim_cost}});
  if (aircraft.best_arm) json["best_arm"] = *aircraft.best_arm;
  if (aircraft.move_cost != 0) json["move_cost"] = aircraft.move_cost;
  if (aircraft.max_side_moment) json["max_side_moment"] = *aircraft.max_side_moment;
  for (const Position& position : aircraft.positions) {
    Json& own = json["positions"].emplace_back(Json{{"id", position.id}, {"arm", position.arm}});
    if (position.side_arm != 0) own["side_arm"] = position.side_arm;
    own["takes"] = position.takes;
    if (position.max_mass) own["max_mass"] = *position.max_mass;
    if (!position.blocked_by.empty()) own["blocked_by"] = position.blocked_by;
  }
  for (const auto& [one, other] : aircraft.overlaps) json["overlaps"].push_back(Json::array({one, other}));
  for (const MassLimit& limit : aircraft.limits) {
    Json& own = json["limits"].emplace_back(Json::object());
    if (!limit.positions.empty()) own["positions"] = limit.positions;
    own["max_mass"] = limit.max_mass;
  }
}

}  // namespace

std::optional<Aircraft> read_aircraft(const Node& node) {
  if (!node) return std::nullopt;
  node.allow({"empty", "fuel", "hold_arm", "envelope", "mac"},
             {"positions", "overlaps", "limits", "legs", "best_arm", "move_cost", "max_side_moment"});
  Aircraft aircraft;
  aircraft.empty = read_point_mass(node["empty"]);
  if (node["fuel"]) aircraft.fuel = read_point_mass(node["fuel"]);
  aircraft.hold_arm = node["hold_arm"].optional_number().value_or(0);
  for (const Node& point : node["envelope"].elements()) {
    point.allow({"mass", "forward", "aft"});
    aircraft.envelope.push_back({point["mass"].number(), point["forward"].number(), point["aft"].number()});
  }
  if (const Node mac = node["mac"]) {
    mac.allow({"leading_edge", "length"});
    aircraft.mac = {mac["leading_edge"].number(), mac["length"].number()};
  }
  read_flight(node, aircraft);
  return aircraft;
}

Json json_of_aircraft(const Aircraft& aircraft) {
  Json json{{"empty", json_of_mass(aircraft.empty)}};
  if (aircraft.legs.empty()) json["fuel"] = json_of_mass(aircraft.fuel);
  if (aircraft.positions.empty()) json["hold_arm"] = aircraft.hold_arm;
  for (const EnvelopePoint& point : aircraft.envelope)
    json["envelope"].push_back({{"mass", point.mass}, {"forward", point.forward}, {"aft", point.aft}});
  if (aircraft.mac)
    json["mac"] = {{"leading_edge", aircraft.mac->leading_edge}, {"length", aircraft.mac->length}};
  write_flight(aircraft, json);
  return json;
}

}  // namespace trimpack::io
