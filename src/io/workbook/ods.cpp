// Reads OpenDocument spreadsheets (ISO 26300). All their sheets are in one part, which is read once.
#include <set>
#include <utility>

#include "io/workbook/sheet_builder.hpp"
#include "io/workbook/spreadsheet.hpp"

namespace trimpack::io {
namespace {

/// Reads a number of repeats or of merged cells. Sums of a few such numbers cannot overflow.
int how_many(const std::string& attribute) {
  return std::clamp(whole_number(attribute, 1), 1, INT32_MAX / 4);
}

bool is_out_of_sight(const XmlVisitor::Attribute& attribute) {
  const std::string visibility = attribute("visibility");
  return visibility == "collapse" || visibility == "filter";
}

class Ods final : public Spreadsheet {
 public:
  explicit Ods(const Package& package) {
    package.walk("content.xml", {std::bind_front(&Ods::open, this),
                                 [this](std::string_view element, const std::string&) { close(element); },
                                 [this](std::string_view text) { add_text(text); }});
  }

  [[nodiscard]] Table read(std::size_t sheet) const override { return tables_[sheet]; }

 private:
  struct OpenCell {
    int depth = 0;
    int repeats = 1;
    std::string type;
    std::string value;
    bool has_formula = false;
    std::string text;
    int paragraphs = 0;
    bool is_in_paragraph = false;
  };
  /// A cell that stands so many times side by side.
  struct Run {
    std::size_t column = 0;
    int repeats = 1;
    Cell cell;
  };

  void open(std::string_view element, const XmlVisitor::Attribute& attribute) {
    ++depth_;
    if (cell_) return open_within(*cell_, element);
    if (element == "style") style_ = attribute("name");
    if (element == "table-properties" && attribute("display") == "false") hidden_styles_.insert(style_);
    if (element == "table" && table_depth_ == 0) {
      add_sheet({attribute("name"), hidden_styles_.contains(attribute("style-name"))});
      table_depth_ = depth_;
      next_ = {1, 1};
    }
    if (table_depth_ == 0) return;
    if (element == "table-column") {
      const std::size_t first = next_.column;
      next_.column += how_many(attribute("number-columns-repeated"));
      if (is_out_of_sight(attribute)) builder_.hide_columns(first, next_.column - 1);
    } else if (element == "table-row") {
      next_.column = 1;
      row_repeats_ = how_many(attribute("number-rows-repeated"));
      is_row_hidden_ = is_out_of_sight(attribute);
    } else if (element == "table-cell" || element == "covered-table-cell") {
      open_cell(attribute);
    }
  }

  void open_cell(const XmlVisitor::Attribute& attribute) {
    const std::string type = attribute("value-type");
    const bool has_own_attribute = type == "date" || type == "time" || type == "boolean";
    cell_ = {depth_, how_many(attribute("number-columns-repeated")), type,
             attribute(has_own_attribute ? type + "-value" : "value"), !attribute("formula").empty()};
    const int lines = how_many(attribute("number-rows-spanned"));
    const int columns = how_many(attribute("number-columns-spanned"));
    if (lines > 1 || columns > 1) builder_.merge(next_, {next_.line + lines - 1, next_.column + columns - 1});
  }

  /// Comments and drawings have paragraphs too, but not directly in the cell.
  void open_within(OpenCell& cell, std::string_view element) {
    if (element == "p" && depth_ == cell.depth + 1) {
      cell.is_in_paragraph = true;
      if (cell.paragraphs++ > 0) add_text("\n");
    }
    if (element == "s" || element == "tab") add_text(" ");
    if (element == "line-break") add_text("\n");
  }

  void add_text(std::string_view text) {
    if (cell_ && cell_->is_in_paragraph) cell_->text += text;
  }

  void close(std::string_view element) {
    const int depth = depth_--;
    if (cell_) {
      if (depth == cell_->depth + 1) cell_->is_in_paragraph = false;
      if (depth == cell_->depth) close_cell(*std::exchange(cell_, std::nullopt));
    } else if (depth == table_depth_) {
      tables_.push_back(builder_.take());
      table_depth_ = 0;
    } else if (element == "table-row" && table_depth_ > 0) {
      close_row();
    }
  }

  static Cell finished(const OpenCell& cell) {
    if (cell.type == "date" || cell.type == "time") return date_cell(cell.value);
    if (cell.type == "boolean") return {cell.value};
    if ((cell.type == "float" || cell.type == "currency") && !cell.value.empty())
      return {cell.value, Cell::Sort::number};
    return cell.has_formula && cell.paragraphs == 0 ? uncomputed_cell() : trimmed_cell(cell.text);
  }

  void close_cell(const OpenCell& open) {
    if (Cell cell = finished(open); !cell.text.empty()) {
      Table::require_room(next_.line, 0, next_.column + open.repeats - 1);
      row_.push_back({next_.column, open.repeats, std::move(cell)});
    }
    next_.column += open.repeats;
  }

  void close_row() {
    for (int line = next_.line; line < next_.line + row_repeats_ && !row_.empty(); ++line) {
      for (const auto& [column, repeats, cell] : row_) {
        for (int n = 0; n < repeats; ++n) builder_.put({line, column + n}, cell, is_row_hidden_);
      }
    }
    row_.clear();
    next_.line = std::min(next_.line + row_repeats_, INT32_MAX / 2);
  }

  std::vector<Table> tables_;
  SheetBuilder builder_;
  std::string style_;
  std::set<std::string> hidden_styles_;
  int depth_ = 0;
  int table_depth_ = 0;  ///< This is 0 outside a sheet.
  CellPlace next_{1, 1};
  std::vector<Run> row_;
  int row_repeats_ = 1;
  bool is_row_hidden_ = false;
  std::optional<OpenCell> cell_;
};

}  // namespace

std::unique_ptr<Spreadsheet> open_ods(const Package& package) { return std::make_unique<Ods>(package); }

}  // namespace trimpack::io
