// Finds the header of a manifest, which may have several rows, and the title of each column.
#pragma once

#include "io/manifest/table.hpp"
#include "io/manifest/title.hpp"
#include "trimpack/io.hpp"

namespace trimpack::io {

struct Column {
  std::size_t index = 0;
  /// The name by which messages and flags know the column. No two columns have the same.
  std::string name;
  Title title;
  bool is_ignored = false;
  bool has_circles = false;  ///< Beside those a cross means no, and else it is a tick.
};

struct Header {
  std::size_t first_row = 0;
  std::size_t end_row = 0;
  int line = 0;
  std::size_t width = 0;
  std::vector<Column> columns;  ///< The columns that have a title.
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
/// The likeliest. The table must not be empty.
Header find_header(const Table& table, const ReadOptions& options);

/// Whether it has a header with sizes, and a number under that.
bool lists_cargo(const Table& table, const ReadOptions& options);

}  // namespace trimpack::io
