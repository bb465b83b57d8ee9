#include "model/units.hpp"

#include <charconv>

namespace trimpack {
namespace {

/// Converts fields in place.
struct Converter {
  Units from;
  Units to;

  void length(double& value) const { value = convert(value, from.length, to.length); }
  void mass(double& value) const { value = convert(value, from.mass, to.mass); }
  void length(std::optional<double>& value) const {
    if (value) length(*value);
  }
  void mass(std::optional<double>& value) const {
    if (value) mass(*value);
  }
  template <class Value>
  void length(std::vector<Value>& values) const {
    for (Value& value : values) length(value);
  }
  void point_mass(PointMass& part) const {
    mass(part.mass);
    length(part.arm);
  }
};

}  // namespace

double tidy(double value) {
  std::array<char, 32> text{};
  const auto written = std::to_chars(text.begin(), text.end(), value, std::chars_format::scientific, 12);
  std::from_chars(text.begin(), written.ptr, value);
  return value;
}

Hold convert(Hold hold, Units from, Units to) {
  const Converter as{from, to};
  as.length(hold.min);
  as.length(hold.max);
  as.mass(hold.max_mass);
  as.mass(hold.max_floor_load);
  as.mass(hold.max_running_load);
  for (Region& region : hold.keep_out) {
    as.length(region.min);
    as.length(region.max);
  }
  for (Cut& cut : hold.cuts) as.length(cut.offset);
  for (Zone& zone : hold.zones) {
    as.length(zone.from);
    as.length(zone.to);
    as.mass(zone.max_mass);
  }
  if (hold.door) {
    as.length(hold.door->width);
    as.length(hold.door->height);
  }
  for (Axle& axle : hold.axles) {
    as.length(axle.at);
    as.mass(axle.empty);
    as.mass(axle.max_mass);
  }
  as.length(hold.kingpin);
  return hold;
}

Aircraft convert(Aircraft aircraft, Units from, Units to) {
  const Converter as{from, to};
  as.point_mass(aircraft.empty);
  as.point_mass(aircraft.fuel);
  as.length(aircraft.hold_arm);
  if (aircraft.mac) {
    as.length(aircraft.mac->leading_edge);
    as.length(aircraft.mac->length);
  }
  for (EnvelopePoint& point : aircraft.envelope) {
    as.mass(point.mass);
    if (aircraft.mac) continue;
    as.length(point.forward);
    as.length(point.aft);
  }
  for (Position& position : aircraft.positions) {
    as.length(position.arm);
    as.length(position.side_arm);
    as.mass(position.max_mass);
  }
  for (MassLimit& limit : aircraft.limits) as.mass(limit.max_mass);
  for (Leg& leg : aircraft.legs) {
    as.point_mass(leg.fuel);
    leg.trim_cost = convert(leg.trim_cost, to.length, from.length);
  }
  as.length(aircraft.best_arm);
  as.mass(aircraft.max_side_moment);
  as.length(aircraft.max_side_moment);
  return aircraft;
}

HoldType convert(HoldType type, Units from, Units to) {
  const Converter as{from, to};
  type.hold = convert(std::move(type.hold), from, to);
  as.mass(type.tare);
  if (type.balance) {
    as.length(type.balance->target);
    as.length(type.balance->tolerance);
  }
  if (type.aircraft) type.aircraft = convert(*type.aircraft, from, to);
  return type;
}

}  // namespace trimpack
