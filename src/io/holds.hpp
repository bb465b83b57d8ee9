#pragma once

#include <map>

#include "io/problem_json.hpp"

namespace trimpack::io {

/// By name. Their figures are nominal.
const std::map<std::string, HoldFile>& hold_presets();

/// Sets the hold from a preset's name, a hold file, or LxWxH. A size alone keeps the hold's other limits.
/// `unit_is_clear` says whether a size without a unit can be taken in the problem's.
void set_hold(Problem& problem, const std::string& choice, bool unit_is_clear);

/// Sets the types of a shipment from TYPE[:COUNT[:COST]], with commas between them. A type is what
/// set_hold() takes, or the word "hold" for the problem's own.
void set_hold_types(Problem& problem, const std::string& choices, bool unit_is_clear);

}  // namespace trimpack::io
