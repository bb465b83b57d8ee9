// Divides a manifest into its headers and its rows of cargo, and sets aside titles, remarks and totals.
#pragma once

#include "io/manifest/columns.hpp"
#include "io/manifest/notation.hpp"

namespace trimpack::io {

/// A row that is only words: a title, a heading or a note.
struct Remark {
  int line = 0;
  std::string text;
};

/// A header, and the rows down to the next one that differs from it.
struct Section {
  Header header;
  Columns columns;
  std::vector<const TableRow*> cargo;
  std::vector<const TableRow*> totals;
  std::vector<Remark> remarks;  ///< These begin with the title block above the header.

  [[nodiscard]] bool has(Field field) const { return columns.contains(field); }
  [[nodiscard]] bool counts_by_numbers() const {
    return has(Field::count) && columns.at(Field::count).numbering == Numbering::sure;
  }
  /// Returns null if the column is missing or the cell is blank. An id may be any text.
  [[nodiscard]] const Cell* cell(const TableRow& row, Field field) const;
  /// Returns the size in a row's cell of sizes if that has a diameter, by its own words or by its title.
  [[nodiscard]] std::optional<RoundSize> round_size(const TableRow& row) const;
};

/// An item, and where it comes from.
struct Entry {
  Item item;
  const Section* section = nullptr;
  const TableRow* row = nullptr;
};

struct Sections {
  std::vector<Section> of_cargo;
  /// The lines under headers that have no size, where others have.
  std::vector<int> lines_without_size;
};

/// The table must not be empty.
Sections sections_of(const Table& table, const ReadOptions& options, Warnings& warnings, Doubts& doubts);

}  // namespace trimpack::io
