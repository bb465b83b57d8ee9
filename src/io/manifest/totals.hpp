// The totals that a manifest states of itself: its pieces, its mass and its volume.
#pragma once

#include "io/manifest/figures.hpp"

namespace trimpack::io {

enum class Summed : std::uint8_t { pieces, mass, volume };

struct Total {
  int line = 0;
  Summed of = Summed::pieces;
  std::string text;
  /// The figure in kilograms or cubic metres, with a decimal point and with a decimal comma.
  std::array<double, 2> readings{};
  double rounding = 0;  ///< Half of what its last digit is worth.
  /// The figure may be the plain sum of a column, in which a row counts once however many pieces it has.
  bool may_be_plain_sum = false;
  /// Its row adds up even the edges, so it says nothing about what a column means.
  bool is_thoughtless = false;

  [[nodiscard]] bool agrees_with(double figure) const;
};

/// Returns the totals in rows of totals and in remarks, in the order of their lines.
std::vector<Total> totals_stated_in(const std::vector<Section>& sections, const Figures& figures);

/// Returns the volume that a row states, in a column of volumes, for one of its pieces or for all.
std::optional<Total> volume_stated_in(const Section& section, const TableRow& row);

}  // namespace trimpack::io
