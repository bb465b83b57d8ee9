// A spreadsheet turns a typed 1.5 into the first of May, and stores 45413. Only the cell's style tells.
#pragma once

#include <map>
#include <string_view>
#include <vector>

namespace trimpack::io {

/// The styles of an xlsx or xls file, which number their formats alike.
class CellStyles {
 public:
  void define_format(int format, std::string_view code);
  /// Styles are numbered from 0, in the order in which they are added.
  void add_style(int format) { formats_.push_back(format); }

  /// Returns whether a style shows a date or a time.
  [[nodiscard]] bool is_date(int style) const;

 private:
  std::map<int, bool> is_custom_date_;
  std::vector<int> formats_;
};

}  // namespace trimpack::io
