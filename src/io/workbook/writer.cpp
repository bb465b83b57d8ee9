#include "io/workbook/writer.hpp"

#include <xlsxwriter.h>

#include <algorithm>
#include <fstream>
#include <memory>
#include <sstream>

#include "io/files.hpp"
#include "io/text.hpp"
#include "io/words.hpp"

namespace trimpack::io {
namespace {

/// Returns the first characters of a text. A spreadsheet counts twice those that UTF-16 does.
std::string shortened(std::string_view text, int most) {
  std::string kept;
  for (const char32_t code : codes_in(text)) {
    most -= code > 0xFFFF ? 2 : 1;
    if (most < 0) break;
    kept += utf8_of(code == 0 || code == 0xFFFE || code == 0xFFFF ? U'\uFFFD' : code);
  }
  return kept;
}

std::string as_sheet_name(const std::string& name) {
  std::string plain = without_controls(name);
  std::ranges::replace_if(
      plain, [](char byte) { return std::string_view("[]:*?/\\'").find(byte) != std::string_view::npos; },
      ' ');
  return shortened(plain, LXW_SHEETNAME_MAX);
}

/// In the file, _x000D_ stands for a character. So text of that form has its first character written that
/// way.
std::string as_cell_text(const std::string& text) {
  constexpr int longest = 32'767;
  constexpr std::string_view form = "_xHHHH_";
  std::string escaped;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view rest = std::string_view(text).substr(at, form.size());
    const bool is_an_escape = rest.size() == form.size() && rest.starts_with("_x") && rest.ends_with('_');
    escaped += is_an_escape ? "_x005F_" : rest.substr(0, 1);
  }
  return shortened(escaped, longest);
}

void require_written(lxw_error error) {
  if (error != LXW_NO_ERROR)
    throw std::runtime_error(std::string("cannot write a workbook: ") + lxw_strerror(error));
}

class SheetWriter {
 public:
  explicit SheetWriter(lxw_workbook* book)
      : book_(book),
        title_(workbook_add_format(book)),
        header_(workbook_add_format(book)),
        text_(workbook_add_format(book)) {
    format_set_bold(title_);
    format_set_font_size(title_, 14);
    format_set_bold(header_);
    format_set_bottom(header_, LXW_BORDER_THIN);
    // An id such as 007 or =A1 then stays text even when its cell is edited.
    format_set_num_format(text_, "@");
  }

  void write(const SheetToWrite& content) const {
    lxw_worksheet* const sheet = workbook_add_worksheet(book_, as_sheet_name(content.name).c_str());
    if (sheet == nullptr) require_written(LXW_ERROR_PARAMETER_VALIDATION);
    lxw_row_t row = 0;
    for (const std::string& note : content.notes) {
      write_cell(sheet, row, 0, note, row == 0 ? title_ : nullptr);
      ++row;
    }
    const lxw_row_t header_row = ++row;
    for (std::size_t column = 0; column < content.header.size(); ++column) {
      write_cell(sheet, header_row, column, content.header[column], header_);
      worksheet_set_column(sheet, column, column, width_of(content, column), nullptr);
    }
    for (const std::vector<Value>& values : content.rows) {
      ++row;
      for (std::size_t column = 0; column < values.size(); ++column)
        write_cell(sheet, row, column, values[column], text_);
    }
    worksheet_freeze_panes(sheet, header_row + 1, 0);
    worksheet_repeat_rows(sheet, header_row, header_row);
    worksheet_set_landscape(sheet);
    worksheet_fit_to_pages(sheet, 1, 0);
  }

 private:
  static void write_cell(lxw_worksheet* sheet, lxw_row_t row, lxw_col_t column, const Value& value,
                         lxw_format* of_text) {
    if (const auto* const number = std::get_if<double>(&value))
      require_written(worksheet_write_number(sheet, row, column, *number, nullptr));
    if (const auto* const text = std::get_if<std::string>(&value))
      require_written(worksheet_write_string(sheet, row, column, as_cell_text(*text).c_str(), of_text));
  }

  static double width_of(const SheetToWrite& content, std::size_t column) {
    constexpr std::size_t widest = 70;
    std::size_t width = std::max<std::size_t>(content.header[column].size(), 7);
    for (const std::vector<Value>& values : content.rows) {
      if (const auto* const text =
              column < values.size() ? std::get_if<std::string>(&values[column]) : nullptr)
        width = std::max(width, text->size());
    }
    return static_cast<double>(std::min(width, widest) + 2);
  }

  lxw_workbook* book_;
  lxw_format* title_;
  lxw_format* header_;
  lxw_format* text_;
};

}  // namespace

std::string write_workbook(const std::vector<SheetToWrite>& sheets) {
  // The library can only write to a file.
  const TemporaryFolder folder;
  const std::string path = folder / "plan.xlsx";
  std::string for_scratch = folder.path();
  lxw_workbook_options options{.tmpdir = for_scratch.data()};
  std::unique_ptr<lxw_workbook, decltype(&lxw_workbook_free)> book(workbook_new_opt(path.c_str(), &options),
                                                                   lxw_workbook_free);
  if (!book) require_written(LXW_ERROR_MEMORY_MALLOC_FAILED);
  const SheetWriter writer(book.get());
  for (const SheetToWrite& sheet : sheets) writer.write(sheet);
  require_written(workbook_close(book.release()));
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return std::move(bytes).str();
}

}  // namespace trimpack::io
