// A spreadsheet turns a typed 1.5 into the first of May, and stores 45413. Only the cell's style tells.
#pragma once

#include "io/xlsx/package.hpp"

namespace trimpack::io {

/// Returns, for each style of a cell, whether it shows a date or a time.
std::vector<bool> date_styles_in(const Package& package, const std::string& part);

}  // namespace trimpack::io
