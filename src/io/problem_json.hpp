#pragma once

#include <string_view>

#include "trimpack/problem.hpp"

namespace trimpack::io {

/// Checks keys and types, but not values: see validate(). The hold may be missing.
Problem problem_from_json(std::string_view text);

struct HoldFile {
  std::string description;
  std::optional<Units> units;
  Hold hold;
  std::optional<Aircraft> aircraft;
};

HoldFile hold_from_json(std::string_view text);

struct AircraftFile {
  std::string description;
  Problem flight;  ///< The flight, without any cargo.
};

AircraftFile aircraft_from_json(std::string_view text);

/// "none", "upright", "any", or names of edges such as "width height".
std::optional<Rotation> rotation_from_words(std::string_view words);

}  // namespace trimpack::io
