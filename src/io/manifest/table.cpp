#include "io/manifest/table.hpp"

#include <fmt/format.h>

#include "io/vocabulary.hpp"
#include "model/limits.hpp"
#include "trimpack/problem.hpp"

namespace trimpack::io {

const Cell& TableRow::at(std::size_t index) const {
  static const Cell empty;
  return index < cells.size() ? cells[index] : empty;
}

void Table::append(TableRow row) {
  constexpr std::size_t most_rows = 2UL * limits::pieces;
  constexpr std::size_t most_cells = 10'000'000;
  if (row.cells.size() > limits::columns)
    throw InputError(fmt::format("line {}: more than the limit of {} columns", row.line, limits::columns));
  while (!row.cells.empty() && row.cells.back().text.empty()) row.cells.pop_back();
  if (row.cells.empty()) return;
  cells_ += row.cells.size();
  if (rows.size() == most_rows || cells_ > most_cells) {
    throw InputError(
        fmt::format("line {}: more than the limit of {} rows or {} cells", row.line, most_rows, most_cells));
  }
  row.cells.shrink_to_fit();
  rows.push_back(std::move(row));
}

const Cell* content_of(const TableRow& row, std::size_t index) {
  const Cell& cell = row.at(index);
  if (cell.text.empty() || cell.merged == Cell::Merged::from_left) return nullptr;
  return !looks_numeric(cell) && meanings_of(cell.text).has(Meaning::blank) ? nullptr : &cell;
}

bool looks_numeric(const Cell& cell) {
  const std::string_view text = cell.text;
  const std::size_t first = text.find_first_not_of("'+-.,");
  if (first == std::string_view::npos) return false;
  const std::string_view start = text.substr(first, 3);
  return (start[0] >= '0' && start[0] <= '9') || (start >= "０" && start <= "９");
}

}  // namespace trimpack::io
