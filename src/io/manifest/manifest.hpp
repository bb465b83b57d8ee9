// Manifests: tables of cargo, as people and spreadsheets save them.
#pragma once

#include "io/text.hpp"
#include "trimpack/io.hpp"

namespace trimpack::io {

struct Cell {
  std::string text;        ///< Trimmed.
  bool is_number = false;  ///< Stored as a number by a spreadsheet, so its point is a decimal point.
};

struct TableRow {
  int line = 0;
  std::vector<Cell> cells;  ///< Up to the last that is not empty.
};

struct Table {
  std::vector<TableRow> rows;  ///< Without the empty ones.
  std::string origin;          ///< For messages: which sheet this is, if there are several.
  char delimiter = 0;          ///< Zero for a sheet.

  /// Drops what is empty, and throws InputError past the limits on rows and cells.
  void append(TableRow row);

 private:
  std::size_t cells_ = 0;
};

/// Splits at whichever of comma, semicolon, tab and bar gives the best header.
Table read_delimited(std::string_view text, const ReadOptions& options);

/// A sheet of an xlsx file, by name or number; the first that is not hidden if `sheet` is empty.
Table read_sheet(std::string_view bytes, const std::string& sheet, Warnings& warnings);

struct Manifest {
  Problem problem;  ///< Without a hold.
  bool mixes_units = false;
};

Manifest read_manifest(const Table& table, const ReadOptions& options, Warnings& warnings);

}  // namespace trimpack::io
