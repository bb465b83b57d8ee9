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
  void length(Vector& values) const {
    for (double& value : values) length(value);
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
  return hold;
}

Aircraft convert(Aircraft aircraft, Units from, Units to) {
  const Converter as{from, to};
  for (PointMass* part : {&aircraft.empty, &aircraft.fuel}) {
    as.mass(part->mass);
    as.length(part->arm);
  }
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
  return aircraft;
}

}  // namespace trimpack
