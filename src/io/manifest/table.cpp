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

void Table::require_room(int line, std::size_t rows, std::size_t columns) {
  constexpr std::size_t most_rows = 2UL * limits::pieces;
  if (columns > limits::columns)
    throw InputError(fmt::format("line {}: more than the limit of {} columns", line, limits::columns));
  if (rows > most_rows)
    throw InputError(fmt::format("line {}: more than the limit of {} rows", line, most_rows));
}

void Table::append(TableRow row) {
  require_room(row.line, rows.size(), row.cells.size());
  while (!row.cells.empty() && row.cells.back().text.empty()) row.cells.pop_back();
  if (row.cells.empty()) return;
  cells_ += row.cells.size();
  if (cells_ > most_cells)
    throw InputError(fmt::format("line {}: more than the limit of {} cells", row.line, most_cells));
  row.cells.shrink_to_fit();
  rows.push_back(std::move(row));
}

std::string letters_of(std::size_t index) {
  std::string letters;
  for (std::size_t rest = index + 1; rest > 0; rest = (rest - 1) / 26)
    letters.insert(letters.begin(), static_cast<char>('A' + (rest - 1) % 26));
  return letters;
}

std::optional<std::size_t> column_lettered(std::string_view letters) {
  constexpr std::size_t most_letters = 4;
  if (letters.empty() || letters.size() > most_letters) return std::nullopt;
  std::size_t number = 0;
  for (const char letter : letters) {
    if (letter < 'A' || letter > 'Z') return std::nullopt;
    number = 26 * number + (letter - 'A' + 1);
  }
  return number;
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
