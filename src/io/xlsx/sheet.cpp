#include "io/xlsx/sheet.hpp"

#include <fmt/format.h>

#include <charconv>
#include <utility>

#include "io/words.hpp"
#include "model/limits.hpp"
#include "trimpack/problem.hpp"

namespace trimpack::io {
namespace {

/// Characters that XML cannot hold are written as _x000D_.
std::string unescaped(std::string_view text) {
  constexpr std::size_t length = 7;
  std::string plain;
  for (std::size_t at = text.find("_x"); at != std::string_view::npos; at = text.find("_x")) {
    unsigned code = 0;
    const std::string_view escape = text.substr(at, length);
    const bool is_escape = escape.size() == length && escape.back() == '_' &&
                           std::from_chars(escape.data() + 2, &escape.back(), code, 16).ptr == &escape.back();
    plain += text.substr(0, is_escape ? at : at + 1);
    // A carriage return only ever comes with a line feed.
    if (is_escape && code != '\r' && code != 0) plain += utf8_of(code);
    text.remove_prefix(at + (is_escape ? length : 1));
  }
  return plain.append(text);
}

/// Gathers the runs of a string, without those that only say how it is pronounced.
class Runs {
 public:
  void open(std::string_view element) { is_phonetic_ = is_phonetic_ || element == "rPh"; }
  void close(std::string_view element, const std::string& text) {
    if (element == "t" && !is_phonetic_) text_ += text;
    is_phonetic_ = is_phonetic_ && element != "rPh";
  }
  std::string take() { return unescaped(std::exchange(text_, {})); }

 private:
  std::string text_;
  bool is_phonetic_ = false;
};

/// Rows and columns count from 1, and are 0 where they are not given.
struct Reference {
  std::size_t column = 0;
  int row = 0;

  explicit Reference(std::string_view text) {
    constexpr std::size_t most_letters = 4;
    std::size_t at = 0;
    for (; at < std::min(text.size(), most_letters) && text[at] >= 'A' && text[at] <= 'Z'; ++at)
      column = 26 * column + (text[at] - 'A' + 1);
    row = whole_number(text.substr(at), 0);
  }
};

class SheetReader {
 public:
  explicit SheetReader(const Book& book) : book_(book) {}

  Table read(const Package& package, const std::string& part) && {
    package.walk(part,
                 {std::bind_front(&SheetReader::open, this), std::bind_front(&SheetReader::close, this)});
    return std::move(table_);
  }

 private:
  void open(std::string_view element, const XmlVisitor::Attribute& attribute) {
    runs_.open(element);
    if (element == "row") {
      const std::string hidden = attribute("hidden");
      row_ = {std::clamp(whole_number(attribute("r"), row_.line + 1), 0, INT32_MAX - 1),
              {},
              hidden == "1" || hidden == "true"};
      column_ = 0;
    }
    if (element == "mergeCell") merge(attribute("ref"));
    if (element != "c") return;
    const std::size_t column = Reference(attribute("r")).column;
    column_ = column == 0 ? column_ + 1 : column;
    if (column_ > limits::columns)
      throw InputError(fmt::format("row {}: more than the limit of {} columns", row_.line, limits::columns));
    type_ = attribute("t");
    const int style = whole_number(attribute("s"), 0);
    is_date_ = style >= 0 && style < std::ssize(book_.date_styles) && book_.date_styles[style];
    value_.clear();
    has_formula_ = false;
  }

  void close(std::string_view element, const std::string& text) {
    runs_.close(element, text);
    if (element == "v") value_ += text;
    has_formula_ = has_formula_ || element == "f";
    if (element == "row") table_.append({row_.line, std::move(row_.cells), row_.is_hidden});
    if (element != "c" || column_ == 0) return;
    value_ = unescaped(value_) + runs_.take();
    if (Cell cell = finished_cell(); !cell.text.empty()) put(row_, column_, std::move(cell));
  }

  void put(TableRow& row, std::size_t column, Cell cell) {
    // Many cells may share one long string.
    spend(cell.text.size() + sizeof(Cell) / 8 * (column > row.cells.size() ? column - row.cells.size() : 0));
    row.cells.resize(std::max(row.cells.size(), column));
    row.cells[column - 1] = std::move(cell);
  }

  void spend(std::size_t bytes) {
    bytes_ += bytes;
    if (bytes_ > limits::file_bytes) throw InputError("the sheet expands past the size limit");
  }

  [[nodiscard]] Cell finished_cell() const {
    using enum Cell::Sort;
    const bool is_number = type_.empty() || type_ == "n";
    const bool lacks_result =
        value_.empty() ? type_ != "str" : is_number && value_ == "0" && !book_.is_computed;
    if (has_formula_ && lacks_result) return {"(a formula without a saved result)", unreadable};
    if (value_.empty()) return {};
    if (type_ == "s") {
      const int index = whole_number(value_, -1);
      if (index < 0 || index >= std::ssize(book_.strings))
        throw InputError(fmt::format("row {}: a cell's text is missing", row_.line));
      return {std::string(trimmed(book_.strings[index]))};
    }
    if (type_ == "b") return {value_ == "0" ? "false" : "true"};
    if (type_ == "d" || (is_number && is_date_)) return {"(a date) " + value_, unreadable};
    return {std::string(trimmed(value_)), is_number ? number : text};
  }

  /// Ranges come after all rows. Rows that have nothing else stay empty.
  void merge(const std::string& range) {
    constexpr std::size_t widest = 256;
    const Reference first(range);
    const Reference last(std::string_view(range).substr(range.find(':') + 1));
    auto row = std::ranges::lower_bound(table_.rows, first.row, {}, &TableRow::line);
    if (row == table_.rows.end() || row->line != first.row || first.column == 0) return;
    const Cell own = row->at(first.column - 1);
    for (; row != table_.rows.end() && row->line <= last.row && !own.text.empty(); ++row) {
      spend(1);
      for (std::size_t column = first.column; column <= std::min(last.column, first.column + widest);
           ++column) {
        const Cell::Merged merged = column > first.column   ? Cell::Merged::from_left
                                    : row->line > first.row ? Cell::Merged::from_above
                                                            : Cell::Merged::no;
        put(*row, column, {own.text, own.sort, merged});
      }
    }
  }

  const Book& book_;
  Table table_;
  TableRow row_;
  std::size_t column_ = 0;  ///< The present column, counted from 1.
  std::size_t bytes_ = 0;
  std::string type_;
  std::string value_;
  Runs runs_;
  bool is_date_ = false;
  bool has_formula_ = false;
};

}  // namespace

std::vector<std::string> shared_strings_in(const Package& package, const std::string& part) {
  std::vector<std::string> strings;
  Runs runs;
  package.walk(part, {[&](std::string_view element, const XmlVisitor::Attribute&) { runs.open(element); },
                      [&](std::string_view element, const std::string& text) {
                        runs.close(element, text);
                        if (element == "si") strings.push_back(runs.take());
                      }});
  return strings;
}

Table read_sheet(const Package& package, const std::string& part, const Book& book) {
  return SheetReader(book).read(package, part);
}

}  // namespace trimpack::io
