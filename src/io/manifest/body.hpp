// The rows under one header, seen column by column.
#pragma once

#include <span>

#include "io/manifest/header.hpp"

namespace trimpack::io {

class Body {
 public:
  Body(const Header& header, std::span<const TableRow> rows);

  /// Returns the rows that look like cargo: they have figures for a size, and are no total.
  [[nodiscard]] const std::vector<const TableRow*>& cargo() const { return cargo_; }
  /// Returns how many of those differ from each other.
  [[nodiscard]] std::ptrdiff_t distinct_rows() const;
  /// Returns a column's cells in those rows, without the blank ones.
  [[nodiscard]] std::vector<const Cell*> cells(const Column& column) const;

  /// Counts the cells that pass a test, in all rows.
  template <class Test>
  [[nodiscard]] std::ptrdiff_t count(const Column& column, const Test& test) const {
    return std::ranges::count_if(rows_, [&](const TableRow& row) {
      const Cell* cell = content_of(row, column.index);
      return cell != nullptr && test(*cell);
    });
  }
  /// Returns whether more than half of a column's cells pass a test. It looks at the first rows of cargo.
  template <class Test>
  [[nodiscard]] bool mostly(const Column& column, const Test& test) const {
    constexpr std::size_t sample = 200;
    int lead = 0;
    for (const TableRow* row : std::span(cargo_).first(std::min(cargo_.size(), sample))) {
      if (const Cell* cell = content_of(*row, column.index)) lead += test(*cell) ? 1 : -1;
    }
    return lead > 0;
  }

  [[nodiscard]] std::ptrdiff_t filled(const Column& column) const {
    return count(column, [](const Cell&) { return true; });
  }
  [[nodiscard]] bool has_numbers(const Column& column) const {
    const auto numbers = count(column, looks_numeric);
    return numbers > 0 && 2 * numbers >= filled(column);
  }
  /// Returns whether two columns have the same figures, to within rounding where they are in two units.
  [[nodiscard]] bool agree(const Column& first, const Column& second, Field field) const;

 private:
  std::span<const TableRow> rows_;
  std::vector<const TableRow*> cargo_;
};

/// Returns whether a phrase labels a total. "Line" makes a mass that of the line, but labels none.
inline bool labels_a_total(const Meanings& meanings) {
  return meanings.has(Meaning::total) && !meanings.has(Meaning::line);
}

}  // namespace trimpack::io
