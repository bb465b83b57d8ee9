// Divides a manifest into its headers and its rows of cargo, and sets aside titles, remarks and totals.
#pragma once

#include "io/manifest/columns.hpp"

namespace trimpack::io {

/// A header, and the rows down to the next one that differs from it.
struct Section {
  Header header;
  Columns columns;
  std::vector<const TableRow*> cargo;

  [[nodiscard]] bool has(Field field) const { return columns.contains(field); }
  /// Returns null if the column is missing or the cell is blank. An id may be any text.
  [[nodiscard]] const Cell* cell(const TableRow& row, Field field) const;
};

/// The table must not be empty.
std::vector<Section> sections_of(const Table& table, const ReadOptions& options, Warnings& warnings,
                                 Doubts& doubts);

}  // namespace trimpack::io
