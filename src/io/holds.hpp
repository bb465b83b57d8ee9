// The flags that say what the cargo goes into.
#pragma once

#include <map>

#include "io/problem_json.hpp"

namespace trimpack::io {

/// The contents of hold and aircraft files, by name. Where these are given, no name is looked up on the disk.
using Uploads = std::optional<std::map<std::string, std::string>>;

/// Returns the presets by name. Their figures are nominal.
const std::map<std::string, HoldFile>& hold_presets();

const std::map<std::string, AircraftFile>& aircraft_presets();

/// Sets the hold from a preset's name, a hold file, or LxWxH. A size alone keeps the hold's other limits.
/// `unit_is_clear` says whether a size without a unit can be taken in the problem's.
void set_hold(Problem& problem, const std::string& choice, bool unit_is_clear, const Uploads& uploads);

/// Sets the types of a shipment from TYPE[:COUNT[:COST]], with commas between them. A type is what
/// set_hold() takes, or the word "hold" for the problem's own. On a flight it is the id of a ULD, and those
/// that are not named are not used.
void set_hold_types(Problem& problem, const std::string& choices, bool unit_is_clear, const Uploads& uploads);

/// Makes the problem a flight, from a preset's name or an aircraft file.
void set_aircraft(Problem& problem, const std::string& choice, const Uploads& uploads);

}  // namespace trimpack::io
