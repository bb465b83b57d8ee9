// Numbers and units as people type them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/vocabulary.hpp"
#include "trimpack/problem.hpp"

namespace trimpack::io {

enum class Measure : std::uint8_t { none, length, mass };

struct Unit {
  Measure measure = Measure::none;
  double si = 1;  ///< The size of the unit in metres or kilograms.

  bool operator==(const Unit&) const = default;
};

Unit unit_of(const Units& units, Measure measure);
std::optional<Unit> unit_among(const Meanings& meanings);
/// Finds a unit by its symbol or its name, in any language.
std::optional<Unit> unit_named(std::string_view word);
inline const char* names_of_units(Measure measure) {
  return measure == Measure::length ? "m, cm, mm, in, ft" : "kg, t, lb, g";
}
double convert(double value, const Unit& from, const Unit& to);

/// Turns the digits, spaces, apostrophes and minus signs of typesetting into those of a keyboard.
std::string with_plain_signs(std::string_view text);

/// A number whose separators are not yet interpreted, and its unit.
struct Quantity {
  std::string digits;
  std::optional<Unit> unit;
};

/// Throws InputError if what follows the number is not a unit of the measure.
Quantity split_quantity(std::string_view text, Measure measure);
/// Returns a text in lower case, with the signs that look like x as that letter.
std::string with_plain_crosses(std::string_view text);
/// Splits `120 x 80 x 100 cm`. A unit after the last number applies to all that have none.
std::vector<Quantity> split_size(std::string_view text);

/// The decimal mark that these digits prove: '.' for 1.5 or 1,200,000, and none for 15 or 1,200.
std::optional<char> proven_decimal_mark(std::string_view digits);
/// `mark` settles what the digits leave open. Throws InputError if they are malformed or still ambiguous.
double to_number(std::string_view digits, std::optional<char> mark);

}  // namespace trimpack::io
