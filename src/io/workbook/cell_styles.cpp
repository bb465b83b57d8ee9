#include "io/workbook/cell_styles.hpp"

#include <array>

#include "io/text.hpp"

namespace trimpack::io {
namespace {

/// The date formats are those of all locales, then East Asian ones, times, more East Asian ones, and the Thai
/// ones.
bool is_built_in_date(int format) {
  return std::ranges::any_of(
      std::array{std::pair(14, 22), std::pair(27, 36), std::pair(45, 47), std::pair(50, 58),
                 std::pair(71, 81)},
      [&](const auto& range) { return format >= range.first && format <= range.second; });
}

/// Judges a format by what its first section has outside quotes, escapes and brackets, which hold colours and
/// locales.
bool shows_a_date(std::string_view code) {
  std::string bare;
  for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
    if (code[at] == '"' || code[at] == '[') {
      at = std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
    } else if (code[at] == '\\' || code[at] == '_' || code[at] == '*') {
      ++at;
    } else {
      bare += code[at];
    }
  }
  bare = replaced(replaced(lower_case(bare), "general", "0"), "ss.0", "ss");
  return bare.find_first_of("0#?") == std::string::npos && bare.find_first_of("ymdhs") != std::string::npos;
}

}  // namespace

void CellStyles::define_format(int format, std::string_view code) {
  is_custom_date_[format] = shows_a_date(code);
}

bool CellStyles::is_date(int style) const {
  if (style < 0 || style >= std::ssize(formats_)) return false;
  const auto custom = is_custom_date_.find(formats_[style]);
  return custom != is_custom_date_.end() ? custom->second : is_built_in_date(formats_[style]);
}

}  // namespace trimpack::io
