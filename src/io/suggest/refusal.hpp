// The message with which an unclear manifest is refused.
#pragma once

#include "io/suggest/command_line.hpp"
#include "io/suggest/readings.hpp"

namespace trimpack::io {

/// Returns the first rows of a reading and its totals. Each line begins with a line break.
std::string preview_of(const PossibleReading& reading);

/// Says what is unclear, and shows each plausible reading with the line that gives it. A command that names
/// no hold could not run, so then only the flags are shown.
std::string refusal_of(const Manifest& refused, const Readings& readings, const Command& command,
                       bool has_hold);

}  // namespace trimpack::io
