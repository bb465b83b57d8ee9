// The numbers of a manifest, in one decimal mark and one system of units.
#pragma once

#include "io/manifest/sections.hpp"

namespace trimpack::io {

enum class Need : std::uint8_t { any, not_negative, positive };

class Figures {
 public:
  /// Finds the decimal mark, and the units that most cells use: those become the problem's.
  Figures(const std::vector<Section>& sections, char delimiter, const ReadOptions& options, Doubts& doubts);

  [[nodiscard]] const Units& units() const { return units_; }
  [[nodiscard]] bool mixes_units() const { return mixes_units_; }

  /// Reads one number, or those of a size, or none from a blank cell. Throws InputError with the cause.
  [[nodiscard]] Vector read(const Section& section, const TableRow& row, Field field, Need need) const;
  /// Returns the unit of a section's figures that name none: the flag's, else that of the lines above the
  /// header.
  [[nodiscard]] std::optional<Unit> default_unit(const Section& section, Measure measure) const;

 private:
  struct Survey;

  void survey(const Section& section, const TableRow& row, Field field, Survey& found) const;
  /// Returns the cell's own unit, else that in its title, else that in a column of units, else the default.
  [[nodiscard]] std::optional<Unit> unit_for(const Section& section, const TableRow& row,
                                             const Quantity& quantity, Field field) const;

  std::optional<Unit> flag_length_;
  std::optional<Unit> flag_mass_;
  std::optional<char> mark_;
  Units units_;
  bool mixes_units_ = false;
};

/// Returns the words with which a message about a cell begins.
std::string place_of(const Section& section, const TableRow& row, Field field);

}  // namespace trimpack::io
