#pragma once

#include <array>

#include "trimpack/problem.hpp"

namespace trimpack {

inline double si_factor(LengthUnit unit) {
  return std::array{1.0, 0.01, 0.001, 0.0254, 0.3048}.at(static_cast<std::size_t>(unit));
}

inline double si_factor(MassUnit unit) {
  return std::array{1.0, 1000.0, 0.45359237}.at(static_cast<std::size_t>(unit));
}

/// Rounds to 13 significant digits, so that 1.15 m is 115 cm and not 114.99999999999999.
double tidy(double value);

template <class Unit>
double convert(double value, Unit from, Unit to) {
  return from == to ? value : tidy(value * si_factor(from) / si_factor(to));
}

Hold convert(Hold hold, Units from, Units to);
Aircraft convert(Aircraft aircraft, Units from, Units to);
HoldType convert(HoldType type, Units from, Units to);

}  // namespace trimpack
