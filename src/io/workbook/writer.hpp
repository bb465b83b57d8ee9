// Writes tables as an xlsx file, in which text is always text and never a formula.
#pragma once

#include <string>
#include <variant>
#include <vector>

namespace trimpack::io {

/// A cell is blank, text or a number.
using Value = std::variant<std::monostate, std::string, double>;

struct SheetToWrite {
  std::string name;  ///< It must begin differently from all others, and is made fit for a spreadsheet.
  std::vector<std::string> notes;  ///< These stand above the table, and the first is its title.
  std::vector<std::string> header;
  std::vector<std::vector<Value>> rows;
};

/// Returns the bytes of the file.
std::string write_workbook(const std::vector<SheetToWrite>& sheets);

}  // namespace trimpack::io
