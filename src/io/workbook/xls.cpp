// Reads the workbooks of Excel 97 to 2003 ([MS-XLS], BIFF8).
//
// FreeXL, the one library for them that Debian has, gives no merged cells, no hidden rows and no results of
// formulas. A packing list that has any of those would be misread in silence.
#include <fmt/format.h>

#include <bit>

#include "io/workbook/book.hpp"
#include "io/workbook/compound_file.hpp"
#include "io/workbook/sheet_builder.hpp"
#include "io/workbook/spreadsheet.hpp"
#include "io/workbook/xls_record.hpp"

namespace trimpack::io {
namespace {

/// The types of the records that matter here, under their names in the specification.
namespace biff {
constexpr int formula = 0x06;
constexpr int eof = 0x0A;
constexpr int file_pass = 0x2F;
constexpr int col_info = 0x7D;
constexpr int bound_sheet = 0x85;
constexpr int mul_rk = 0xBD;
constexpr int xf = 0xE0;
constexpr int merge_cells = 0xE5;
constexpr int sst = 0xFC;
constexpr int label_sst = 0xFD;
constexpr int recalc_id = 0x1C1;
constexpr int number = 0x203;
constexpr int label = 0x204;
constexpr int bool_err = 0x205;
constexpr int string = 0x207;
constexpr int row = 0x208;
constexpr int rk = 0x27E;
constexpr int format = 0x41E;
constexpr int bof = 0x809;
}  // namespace biff

/// Unpacks the short form of a number: 30 bits of a whole number or of a double, perhaps in hundredths.
double unpacked(std::uint32_t bits) {
  const double value = (bits & 2U) != 0 ? std::bit_cast<std::int32_t>(bits & ~3U) / 4.0
                                        : std::bit_cast<double>(std::uint64_t{bits & ~3U} << 32U);
  return (bits & 1U) != 0 ? value / 100 : value;
}

Cell truth_or_error(std::uint64_t value, bool is_error) {
  return {is_error ? "#ERROR" : value != 0 ? "true" : "false"};
}

class XlsSheetReader {
 public:
  explicit XlsSheetReader(const Book& book) : book_(book) {}

  /// A chart in a sheet has its own records between a further pair of BOF and EOF.
  Table read(XlsRecord record) && {
    if (record.type() != biff::bof) refuse_damaged_xls();
    for (int depth = 1; depth > 0;) {
      record = record.next();
      depth += record.type() == biff::bof ? 1 : record.type() == biff::eof ? -1 : 0;
      if (depth == 1) take(record);
    }
    return builder_.take();
  }

 private:
  void take(XlsRecord record) {
    switch (record.type()) {
      case biff::row: return take_row(record);
      case biff::col_info: return take_columns(record);
      case biff::merge_cells: return take_merges(record);
      case biff::string: return put(trimmed_cell(record.text(2)));
      case biff::label:
      case biff::label_sst:
      case biff::number:
      case biff::formula:
      case biff::bool_err: return take_cell(record);
      case biff::rk:
      case biff::mul_rk: return take_short_numbers(record);
      default: return;
    }
  }

  void take_row(XlsRecord& record) {
    constexpr std::uint32_t is_hidden = 0x20;
    const int row = record.word();
    record.skip(10);
    is_row_hidden_[row] = (record.number(2) & is_hidden) != 0;
  }

  void take_columns(XlsRecord& record) {
    const int first = record.word();
    const int last = record.word();
    record.skip(4);
    if ((record.number(2) & 1U) != 0) builder_.hide_columns(first + 1, last + 1);
  }

  void take_merges(XlsRecord& record) {
    for (int ranges = record.word(); ranges > 0; --ranges) {
      const int top = record.word();
      const int bottom = record.word();
      const std::size_t left = record.word();
      const std::size_t right = record.word();
      builder_.merge({top + 1, left + 1}, {bottom + 1, right + 1});
    }
  }

  void take_cell(XlsRecord& record) {
    const int type = record.type();
    go_to_cell(record);
    if (type == biff::label) return put(trimmed_cell(record.text(2)));
    if (type == biff::label_sst) return put(book_.shared_text(record.number(4), place_.line));
    if (type == biff::number) return put(numeric(std::bit_cast<double>(record.eight_bytes())));
    if (type == biff::formula) return put(result_of_formula(record.eight_bytes()));
    const std::uint32_t value = record.number(1);
    put(truth_or_error(value, record.number(1) != 0));
  }

  /// Each further cell of the record has a style and a number, in six bytes.
  void take_short_numbers(XlsRecord& record) {
    go_to_cell(record);
    put(numeric(unpacked(record.number(4))));
    while (record.bytes_left() >= 6) {
      ++place_.column;
      style_ = record.word();
      put(numeric(unpacked(record.number(4))));
    }
  }

  /// Reads what the record of every cell begins with.
  void go_to_cell(XlsRecord& record) {
    place_.line = record.word() + 1;
    place_.column = record.word() + 1;
    style_ = record.word();
  }

  void put(Cell cell) { builder_.put(place_, std::move(cell), is_row_hidden_[place_.line - 1]); }

  [[nodiscard]] Cell numeric(double value) const {
    const std::string text = fmt::format("{}", value);
    return book_.styles.is_date(style_) ? date_cell(text) : Cell{text, Cell::Sort::number};
  }

  /// A result that is no number has its two highest bytes set, and its type in the lowest. A text follows in
  /// a record of its own.
  [[nodiscard]] Cell result_of_formula(std::uint64_t bits) const {
    enum Type : std::uint8_t { text, truth, error, empty };
    const bool is_number = bits >> 48U != 0xFFFF;
    const std::uint64_t type = bits & 0xFFU;
    if (!book_.is_computed && (is_number ? bits == 0 : type == empty)) return uncomputed_cell();
    if (is_number) return numeric(std::bit_cast<double>(bits));
    return type == truth || type == error ? truth_or_error(bits >> 16U & 0xFFU, type == error) : Cell();
  }

  const Book& book_;
  SheetBuilder builder_;
  std::vector<bool> is_row_hidden_ = std::vector<bool>(65'536);
  CellPlace place_{1, 1};
  int style_ = 0;
};

class Xls final : public Spreadsheet {
 public:
  explicit Xls(std::string stream) : stream_(std::move(stream)) {
    constexpr int version_8 = 0x600;
    XlsRecord record(stream_);
    if (record.type() != biff::bof || record.word() != version_8) refuse_damaged_xls();
    for (; record.type() != biff::eof; record = record.next()) take(record);
  }

  [[nodiscard]] Table read(std::size_t sheet) const override {
    if (starts_[sheet] >= stream_.size()) refuse_damaged_xls();
    return XlsSheetReader(book_).read(XlsRecord(std::string_view(stream_).substr(starts_[sheet])));
  }

 private:
  void take(XlsRecord record) {
    switch (record.type()) {
      case biff::file_pass: throw InputError("this Excel file is encrypted; save it without a password");
      case biff::recalc_id: book_.is_computed = true; break;
      case biff::bound_sheet: take_sheet(record); break;
      case biff::xf:
        record.skip(2);
        book_.styles.add_style(record.word());
        break;
      case biff::format: {
        const int format = record.word();
        book_.styles.define_format(format, record.text(2));
        break;
      }
      case biff::sst: take_strings(record); break;
      default: break;
    }
  }

  void take_sheet(XlsRecord& record) {
    const std::size_t start = record.number(4);
    const bool is_hidden = (record.number(1) & 3U) != 0;
    const bool has_cells = record.number(1) == 0;
    if (!has_cells) return;
    add_sheet({record.text(1), is_hidden});
    starts_.push_back(start);
  }

  void take_strings(XlsRecord& record) {
    record.skip(8);
    while (!record.is_at_end()) {
      if (book_.strings.size() == Table::most_cells)
        throw InputError(fmt::format("more than the limit of {} texts", Table::most_cells));
      book_.strings.emplace_back(trimmed(record.text(2)));
    }
  }

  std::string stream_;
  std::vector<std::size_t> starts_;  ///< Where each sheet begins in the stream.
  Book book_;
};

}  // namespace

std::unique_ptr<Spreadsheet> open_xls(std::string_view bytes) {
  if (auto stream = stream_named(bytes, "workbook")) return std::make_unique<Xls>(std::move(*stream));
  if (stream_named(bytes, "book"))
    throw InputError("this file is of Excel 95 or older; save it as xlsx or CSV");
  if (stream_named(bytes, "encryptedpackage"))
    throw InputError("this Excel file is encrypted; save it without a password");
  throw InputError("this Office file has no workbook in it");
}

}  // namespace trimpack::io
