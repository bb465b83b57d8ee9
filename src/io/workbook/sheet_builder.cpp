#include "io/workbook/sheet_builder.hpp"

#include <fmt/format.h>

#include <utility>

#include "model/limits.hpp"
#include "trimpack/problem.hpp"

namespace trimpack::io {

void SheetBuilder::put(CellPlace place, Cell cell, bool is_in_hidden_row) {
  if (cell.text.empty()) return;
  Table::require_room(place.line, rows_.size(), place.column);
  const auto [row, is_new] = rows_.try_emplace(place.line, TableRow{place.line, {}, is_in_hidden_row});
  if (is_new) spend(sizeof(TableRow));
  store(row->second, place.column, std::move(cell));
}

void SheetBuilder::hide_columns(std::size_t first, std::size_t last) {
  last = std::min(last, limits::columns);
  if (first == 0 || first > last) return;
  spend((last - first) / 8);
  hidden_columns_.resize(std::max(hidden_columns_.size(), last));
  std::fill_n(hidden_columns_.begin() + static_cast<std::ptrdiff_t>(first - 1), last - first + 1, true);
}

void SheetBuilder::merge(CellPlace first, CellPlace last) {
  spend(sizeof(CellPlace));
  if (first.column > 0) merged_.emplace_back(first, last);
}

Table SheetBuilder::take() {
  for (const auto& [first, last] : std::exchange(merged_, {})) spread(first, last);
  Table table;
  for (auto& [line, row] : std::exchange(rows_, {})) table.append(std::move(row));
  table.hidden_columns = std::exchange(hidden_columns_, {});
  return table;
}

void SheetBuilder::store(TableRow& row, std::size_t column, Cell cell) {
  const std::size_t new_cells = column > row.cells.size() ? column - row.cells.size() : 0;
  spend(cell.text.size() + sizeof(Cell) / 8 * new_cells);
  row.cells.resize(row.cells.size() + new_cells);
  row.cells[column - 1] = std::move(cell);
}

void SheetBuilder::spend(std::size_t bytes) {
  bytes_ += bytes;
  if (bytes_ > limits::file_bytes)
    throw InputError(fmt::format("the sheet expands past the limit of {} MiB", limits::file_bytes >> 20U));
}

/// Gives every cell of a merged range the text of its first. Rows that have nothing else stay empty.
void SheetBuilder::spread(CellPlace first, CellPlace last) {
  constexpr std::size_t widest = 256;
  auto row = rows_.find(first.line);
  if (row == rows_.end()) return;
  const Cell own = row->second.at(first.column - 1);
  for (; row != rows_.end() && row->first <= last.line && !own.text.empty(); ++row) {
    spend(1);
    for (std::size_t column = first.column; column <= std::min(last.column, first.column + widest);
         ++column) {
      const Cell::Merged merged = column > first.column     ? Cell::Merged::from_left
                                  : row->first > first.line ? Cell::Merged::from_above
                                                            : Cell::Merged::no;
      store(row->second, column, {own.text, own.sort, merged});
    }
  }
}

}  // namespace trimpack::io
