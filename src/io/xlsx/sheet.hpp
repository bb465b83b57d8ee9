// The cells of one sheet of a workbook.
#pragma once

#include "io/manifest/table.hpp"
#include "io/xlsx/package.hpp"

namespace trimpack::io {

/// What the sheets of a workbook have in common.
struct Book {
  std::vector<std::string> strings;
  std::vector<bool> date_styles;
  /// Programs that write formulas without computing them give each a result of 0.
  bool is_computed = false;
};

std::vector<std::string> shared_strings_in(const Package& package, const std::string& part);

Table read_sheet(const Package& package, const std::string& part, const Book& book);

}  // namespace trimpack::io
