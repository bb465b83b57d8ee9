// Reads Office Open XML workbooks (ECMA-376).
#include <fmt/format.h>

#include <charconv>
#include <utility>

#include "io/words.hpp"
#include "io/workbook/book.hpp"
#include "io/workbook/sheet_builder.hpp"
#include "io/workbook/spreadsheet.hpp"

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

/// Reads a reference such as B7. What it does not give is 0.
CellPlace place_named(std::string_view text) {
  const std::string_view letters = text.substr(0, text.find_first_of("0123456789:"));
  return {whole_number(text.substr(letters.size()), 0), column_lettered(letters).value_or(0)};
}

bool is_true(const std::string& attribute) { return attribute == "1" || attribute == "true"; }

class XlsxSheetReader {
 public:
  explicit XlsxSheetReader(const Book& book) : book_(book) {}

  Table read(const Package& package, const std::string& part) && {
    package.walk(part, {std::bind_front(&XlsxSheetReader::open, this),
                        std::bind_front(&XlsxSheetReader::close, this)});
    return builder_.take();
  }

 private:
  void open(std::string_view element, const XmlVisitor::Attribute& attribute) {
    runs_.open(element);
    if (element == "row") {
      place_ = {std::clamp(whole_number(attribute("r"), place_.line + 1), 0, INT32_MAX - 1), 0};
      is_hidden_ = is_true(attribute("hidden"));
    } else if (element == "col" && is_true(attribute("hidden"))) {
      builder_.hide_columns(whole_number(attribute("min"), 0), whole_number(attribute("max"), 0));
    } else if (element == "mergeCell") {
      const std::string range = attribute("ref");
      builder_.merge(place_named(range), place_named(range.substr(range.find(':') + 1)));
    } else if (element == "c") {
      const std::size_t column = place_named(attribute("r")).column;
      place_.column = column == 0 ? place_.column + 1 : column;
      type_ = attribute("t");
      is_date_ = book_.styles.is_date(whole_number(attribute("s"), 0));
      value_.clear();
      has_formula_ = false;
    }
  }

  void close(std::string_view element, const std::string& text) {
    runs_.close(element, text);
    if (element == "v") value_ += text;
    has_formula_ = has_formula_ || element == "f";
    if (element != "c" || place_.column == 0) return;
    value_ = unescaped(value_) + runs_.take();
    builder_.put(place_, finished_cell(), is_hidden_);
  }

  [[nodiscard]] Cell finished_cell() const {
    const bool is_number = type_.empty() || type_ == "n";
    const bool lacks_result =
        value_.empty() ? type_ != "str" : is_number && value_ == "0" && !book_.is_computed;
    if (has_formula_ && lacks_result) return uncomputed_cell();
    if (value_.empty()) return {};
    if (type_ == "s") return book_.shared_text(whole_number(value_, -1), place_.line);
    if (type_ == "b") return {value_ == "0" ? "false" : "true"};
    if (type_ == "d" || (is_number && is_date_)) return date_cell(value_);
    return {std::string(trimmed(value_)), is_number ? Cell::Sort::number : Cell::Sort::text};
  }

  const Book& book_;
  SheetBuilder builder_;
  CellPlace place_;
  std::string type_;
  std::string value_;
  Runs runs_;
  bool is_hidden_ = false;
  bool is_date_ = false;
  bool has_formula_ = false;
};

/// The usual name serves where no relationship gives one.
std::string part_of_type(const std::vector<Relationship>& relationships, std::string_view type,
                         const char* usual) {
  const auto found = std::ranges::find(relationships, type, &Relationship::type);
  return found != relationships.end() ? found->part : usual;
}

class Xlsx final : public Spreadsheet {
 public:
  explicit Xlsx(Package package) : package_(std::move(package)) {
    const std::string part = part_of_type(package_.relationships_of(""), "officeDocument", "xl/workbook.xml");
    relationships_ = package_.relationships_of(part);
    const auto open = [&](std::string_view element, const XmlVisitor::Attribute& attribute) {
      if (element == "calcPr") book_.is_computed = !is_true(attribute("fullCalcOnLoad"));
      if (element != "sheet") return;
      add_sheet({attribute("name"), lower_case(attribute("state")).ends_with("hidden")});
      relationship_of_sheet_.push_back(attribute("id"));
    };
    package_.walk(part, {open});
    const std::string strings = part_of_type(relationships_, "sharedStrings", "xl/sharedStrings.xml");
    const std::string styles = part_of_type(relationships_, "styles", "xl/styles.xml");
    if (package_.has(strings)) read_strings(strings);
    if (package_.has(styles)) read_styles(styles);
  }

  [[nodiscard]] Table read(std::size_t sheet) const override {
    const auto found = std::ranges::find(relationships_, relationship_of_sheet_[sheet], &Relationship::id);
    if (found == relationships_.end())
      throw InputError(fmt::format("sheet {} is missing", excerpt(sheets()[sheet].name)));
    return XlsxSheetReader(book_).read(package_, found->part);
  }

 private:
  void read_strings(const std::string& part) {
    Runs runs;
    package_.walk(part, {[&](std::string_view element, const XmlVisitor::Attribute&) { runs.open(element); },
                         [&](std::string_view element, const std::string& text) {
                           runs.close(element, text);
                           if (element == "si") book_.strings.emplace_back(trimmed(runs.take()));
                         }});
  }

  void read_styles(const std::string& part) {
    // The styles of conditional formats come after those of the cells, and use the same numbers again.
    bool has_begun = false;
    bool has_ended = false;
    const auto open = [&](std::string_view element, const XmlVisitor::Attribute& attribute) {
      if (has_ended) return;
      const int format = whole_number(attribute("numFmtId"), 0);
      if (element == "numFmt") book_.styles.define_format(format, attribute("formatCode"));
      if (element == "xf" && has_begun) book_.styles.add_style(format);
      has_begun = has_begun || element == "cellXfs";
    };
    package_.walk(part, {open, [&](std::string_view element, const std::string&) {
                           has_ended = has_ended || element == "cellXfs";
                         }});
  }

  Package package_;
  std::vector<Relationship> relationships_;
  std::vector<std::string> relationship_of_sheet_;
  Book book_;
};

}  // namespace

std::unique_ptr<Spreadsheet> open_xlsx(Package package) { return std::make_unique<Xlsx>(std::move(package)); }

}  // namespace trimpack::io
