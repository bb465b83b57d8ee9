// What the sheets of an xlsx or xls workbook have in common.
#pragma once

#include <string>
#include <vector>

#include "io/manifest/table.hpp"
#include "io/workbook/cell_styles.hpp"
#include "trimpack/problem.hpp"

namespace trimpack::io {

struct Book {
  std::vector<std::string> strings;
  CellStyles styles;
  /// Programs that write formulas without computing them give each a result of 0, or an empty one.
  bool is_computed = false;

  /// Returns the cell on a line that has one of the shared strings. Throws InputError if there is no such
  /// string.
  [[nodiscard]] Cell shared_text(std::int64_t index, int line) const {
    if (index < 0 || index >= std::ssize(strings))
      throw InputError("row " + std::to_string(line) + ": a cell's text is missing");
    return {strings[index]};
  }
};

}  // namespace trimpack::io
