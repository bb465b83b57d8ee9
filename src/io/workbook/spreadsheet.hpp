// The sheets of a workbook, whatever its format. Every function here may throw InputError.
#pragma once

#include <memory>

#include "io/manifest/table.hpp"
#include "io/workbook/package.hpp"
#include "trimpack/problem.hpp"

namespace trimpack::io {

struct Sheet {
  std::string name;
  bool is_hidden = false;
};

class Spreadsheet {
 public:
  Spreadsheet() = default;
  Spreadsheet(const Spreadsheet&) = delete;
  Spreadsheet& operator=(const Spreadsheet&) = delete;
  virtual ~Spreadsheet() = default;

  [[nodiscard]] const std::vector<Sheet>& sheets() const { return sheets_; }
  /// Returns the cells of one of those sheets.
  [[nodiscard]] virtual Table read(std::size_t sheet) const = 0;

 protected:
  void add_sheet(Sheet sheet) {
    constexpr std::size_t most_sheets = 10'000;
    if (sheets_.size() == most_sheets)
      throw InputError("more than the limit of " + std::to_string(most_sheets) + " sheets");
    sheets_.push_back(std::move(sheet));
  }

 private:
  std::vector<Sheet> sheets_;
};

std::unique_ptr<Spreadsheet> open_xlsx(Package package);
std::unique_ptr<Spreadsheet> open_ods(const Package& package);
std::unique_ptr<Spreadsheet> open_xls(std::string_view bytes);

}  // namespace trimpack::io
