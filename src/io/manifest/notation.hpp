// Ways in which people write into a cell more than a plain number.
#pragma once

#include "io/manifest/table.hpp"
#include "io/quantity.hpp"

namespace trimpack::io {

/// Returns the number that a cell begins with, or 0. It guesses the decimal mark, and so it is only good for
/// comparing cells with each other.
double rough_number(const Cell& cell);

/// A text as its runs of digits, and what stands before, between and after them.
struct Numerals {
  /// `joiners` are the signs that belong to a run where a digit follows them.
  explicit Numerals(std::string_view text, std::string_view joiners = "");

  std::vector<std::string> runs;
  std::vector<std::string>
      gaps;  ///< The gap of the same number comes before each run, and one more ends the text.
};

/// Returns whether a text between two numbers makes them a range, as a dash or "to" does.
bool is_range_sign(std::string_view text);

/// Returns the upper end of a range such as "400 - 600 kg", with its unit.
std::optional<std::string> upper_end_of(std::string_view text);

/// Takes "approx." and the like off the front of a figure.
std::string without_approximation(std::string_view text);

/// Returns how many edges a cell gives in the form 120x80x100, or 0 if it has anything else.
std::size_t edges_in(const Cell& cell);

/// Finds the one size among other words, as in "Crate L120 x W80 x H100 cm", and returns it in the plain
/// form.
std::optional<std::string> size_within(std::string_view text);

/// The size of a cylinder.
struct RoundSize {
  std::string text;   ///< Its diameter and then its extent along its axis, in the form 585x880.
  bool lies = false;  ///< Whether that extent is called a length.
};

/// Finds the one size with a diameter among other words, as in "Drum Ø585 x 880 mm".
std::optional<RoundSize> round_size_within(std::string_view text);

/// Returns whether a text has the size of a box or of a cylinder.
inline bool has_size_within(std::string_view text) { return size_within(text) || round_size_within(text); }

/// Returns the unit of a measure that a cell names and is, as "cm" and "cm/kg" do.
std::optional<Unit> unit_in(const Cell& cell, Measure measure);

}  // namespace trimpack::io
