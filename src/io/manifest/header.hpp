// Finds the header of a manifest, which may have several rows, and the title of each column.
#pragma once

#include "io/manifest/doubts.hpp"
#include "io/manifest/table.hpp"
#include "io/manifest/title.hpp"
#include "trimpack/io.hpp"

namespace trimpack::io {

/// Whether a column gives each package a number of its own, as "Carton no." does.
enum class Numbering : std::uint8_t {
  none,
  perhaps,  ///< The numbers may as well be those of kinds of package.
  sure,     ///< The numbers and their ranges count the pieces.
};

struct Column {
  std::size_t index = 0;
  /// The name by which messages and flags know the column. No two columns have the same.
  std::string name;
  Title title;
  bool is_ignored = false;
  bool is_untitled = false;  ///< Its name is then its letter.
  bool has_circles = false;  ///< Beside those a cross means no, and else it is a tick.
  bool has_units = false;    ///< Its cells are the units of other columns.
  /// The column that has the unit of each of this one's cells.
  std::optional<std::size_t> unit_column;
  Numbering numbering = Numbering::none;
  /// The column that has the last number of each range, if this one has only the first.
  std::optional<std::size_t> last_numbers;

  /// Returns the flag that makes this the column of a field.
  [[nodiscard]] Flag as(Field field) const;
  [[nodiscard]] Flag left_out() const;
};

struct Header {
  std::size_t first_row = 0;
  std::size_t end_row = 0;
  int line = 0;
  std::size_t width = 0;
  std::vector<Column> columns;  ///< The columns that have a title or any cell, from the left.
  bool is_missing = false;      ///< The table begins with its cargo, so the header has no rows.
  /// The units that the lines above the header state: at most one for each measure.
  std::vector<Unit> stated_units;
  /// The names that were to be ignored, and that no column has.
  std::vector<std::string> unknown_names;
};

/// A title block may be this long.
inline constexpr std::size_t header_search_rows = 50;

/// How many fields a row names.
int header_score(const TableRow& row, const ReadOptions& options);
/// Returns the score of the likeliest header row.
int best_header_score(const Table& table, const ReadOptions& options);

/// The header around a row. It looks no further up than `top`.
Header header_at(const Table& table, std::size_t row, std::size_t top, const ReadOptions& options);
/// Returns false if the table is empty, or has nothing on the line that the options name for the header.
bool may_have_header(const Table& table, const ReadOptions& options);
/// Returns the header that the options name, or else the likeliest. The table must not be empty.
Header find_header(const Table& table, const ReadOptions& options);

/// Returns whether a row has the figures of a size: three numbers, or three in one cell.
bool has_figures(const TableRow& row);

}  // namespace trimpack::io
