#include "io/manifest/body.hpp"

#include <cmath>
#include <unordered_set>
#include "io/manifest/notation.hpp"

namespace trimpack::io {
namespace {

/// Returns each figure of a cell in metres or kilograms, with what its last digit is worth. The decimal
/// mark is not known yet.
std::vector<std::pair<double, double>> figures_in(const Cell& cell, const Column& column, Field field,
                                                  char mark) {
  std::vector<std::pair<double, double>> figures;
  const std::vector<Quantity> quantities = field == Field::size
                                               ? split_size(cell.text)
                                               : std::vector{split_quantity(cell.text, measure_of(field))};
  for (const Quantity& quantity : quantities) {
    const double scale = quantity.unit.value_or(column.title.unit.value_or(Unit())).si;
    const double number = to_number(quantity.digits, cell.is_number() ? '.' : mark);
    const std::size_t decimals =
        number == std::floor(number) ? 0 : quantity.digits.size() - 1 - quantity.digits.find_last_of(".,");
    figures.emplace_back(scale * number, scale * std::pow(0.1, decimals));
  }
  return figures;
}

}  // namespace

Body::Body(const Header& header, std::span<const TableRow> rows) : rows_(rows) {
  std::vector<std::size_t> sizes;
  for (const Column& column : header.columns) {
    if (column.title.is_size()) sizes.push_back(column.index);
  }
  for (const TableRow& row : rows) {
    const auto is_figure = [&](std::size_t index) {
      return looks_numeric(row.at(index)) || round_size_within(row.at(index).text);
    };
    const auto first = std::ranges::find_if(row.cells, &Cell::is_filled);
    const bool is_total = first != row.cells.end() && labels_a_total(meanings_of(first->text));
    if (!is_total && std::ranges::any_of(sizes, is_figure)) cargo_.push_back(&row);
  }
  if (!cargo_.empty()) return;
  for (const TableRow& row : rows) {
    if (has_figures(row)) cargo_.push_back(&row);
  }
}

std::ptrdiff_t Body::distinct_rows() const {
  std::unordered_set<std::string> texts;
  for (const TableRow* row : cargo_) {
    std::string text;
    for (const Cell& cell : row->cells) text += cell.text + '\t';
    texts.insert(std::move(text));
  }
  return std::ssize(texts);
}

std::vector<const Cell*> Body::cells(const Column& column) const {
  std::vector<const Cell*> cells;
  for (const TableRow* row : cargo_) {
    if (const Cell* cell = content_of(*row, column.index)) cells.push_back(cell);
  }
  return cells;
}

bool Body::agree(const Column& first, const Column& second, Field field) const {
  const auto are_close = [&](const auto& a, const auto& b) {
    const double rounding = first.title.unit == second.title.unit ? 0 : 0.5 * (a.second + b.second);
    return std::abs(a.first - b.first) <= rounding + 1e-3 * std::abs(a.first);
  };
  return std::ranges::all_of(rows_, [&](const TableRow& row) {
    const Cell* one = content_of(row, first.index);
    const Cell* other = content_of(row, second.index);
    if (other == nullptr || one == nullptr) return other == nullptr;
    if (!looks_numeric(*one) || !looks_numeric(*other)) return key_of(one->text) == key_of(other->text);
    return std::ranges::any_of(std::array{'.', ','}, [&](char mark) {
      try {
        return std::ranges::equal(figures_in(*one, first, field, mark),
                                  figures_in(*other, second, field, mark), are_close);
      } catch (const InputError&) {
        return false;
      }
    });
  });
}

}  // namespace trimpack::io
