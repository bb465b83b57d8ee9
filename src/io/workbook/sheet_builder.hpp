// Gathers the cells of a sheet into a table. Shared strings, repeats and merged ranges let a small file stand
// for a vast sheet, so the builder counts what it stores, and throws InputError past the limits.
#pragma once

#include <map>

#include "io/manifest/table.hpp"

namespace trimpack::io {

/// Lines and columns count from 1.
struct CellPlace {
  int line = 0;
  std::size_t column = 0;
};

class SheetBuilder {
 public:
  /// Cells may come in any order, and empty ones are dropped.
  void put(CellPlace place, Cell cell, bool is_in_hidden_row);
  void hide_columns(std::size_t first, std::size_t last);
  void merge(CellPlace first, CellPlace last);

  /// Returns the sheet, and begins the next. All the sheets of one builder share its limit on bytes.
  Table take();

 private:
  void store(TableRow& row, std::size_t column, Cell cell);
  void spend(std::size_t bytes);
  void spread(CellPlace first, CellPlace last);

  std::map<int, TableRow> rows_;
  std::vector<std::pair<CellPlace, CellPlace>> merged_;
  std::vector<bool> hidden_columns_;
  std::size_t bytes_ = 0;
};

inline Cell date_cell(const std::string& stored) { return {"(a date) " + stored, Cell::Sort::unreadable}; }
inline Cell uncomputed_cell() { return {"(a formula without a saved result)", Cell::Sort::unreadable}; }
inline Cell trimmed_cell(std::string_view text) { return {std::string(trimmed(text))}; }

}  // namespace trimpack::io
