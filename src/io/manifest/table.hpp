// A sheet or a delimited file, as cells of text.
#pragma once

#include <cstdint>
#include <optional>

#include "io/text.hpp"

namespace trimpack::io {

struct Cell {
  enum class Sort : std::uint8_t {
    text,
    number,      ///< Stored as one by a spreadsheet, so its point is a decimal point.
    unreadable,  ///< A date or a formula without a result. Its text says which.
  };
  /// Every cell of a merged range has the text of its first.
  enum class Merged : std::uint8_t { no, from_left, from_above };

  std::string text;  ///< Trimmed.
  Sort sort = Sort::text;
  Merged merged = Merged::no;

  [[nodiscard]] bool is_number() const { return sort == Sort::number; }
  [[nodiscard]] bool is_filled() const { return !text.empty() && merged == Merged::no; }
};

struct TableRow {
  int line = 0;
  std::vector<Cell> cells;  ///< The cells up to the last that is not empty.
  bool is_hidden = false;

  /// Returns an empty cell past the last.
  [[nodiscard]] const Cell& at(std::size_t index) const;
};

struct Table {
  static constexpr std::size_t most_cells = 10'000'000;

  std::vector<TableRow> rows;        ///< The rows that are not empty.
  std::string origin;                ///< Which sheet this is, for messages, if there are several.
  char delimiter = 0;                ///< The delimiter is zero for a sheet of a workbook.
  std::vector<bool> hidden_columns;  ///< The columns past its end are shown.

  /// Throws InputError if a table with so many rows cannot take another with so many columns.
  static void require_room(int line, std::size_t rows, std::size_t columns);
  /// Drops what is empty, and throws InputError past the limits on rows and cells.
  void append(TableRow row);
  [[nodiscard]] std::size_t cells() const { return cells_; }

 private:
  std::size_t cells_ = 0;
};

/// Returns null for a cell that is empty, or says so in words.
const Cell* content_of(const TableRow& row, std::size_t index);

/// Returns the letters by which a spreadsheet knows a column, from A for the index 0.
std::string letters_of(std::size_t index);
/// Returns the number of the column with these capital letters, from 1 for A.
std::optional<std::size_t> column_lettered(std::string_view letters);

/// Returns whether a cell begins as a number does.
bool looks_numeric(const Cell& cell);

}  // namespace trimpack::io
