#include <fmt/format.h>

#include "io/manifest/header.hpp"
#include "io/manifest/manifest.hpp"
#include "model/limits.hpp"

namespace trimpack::io {
namespace {

/// RFC 4180, with any line ends, and with blanks allowed around quotes.
class CsvScanner {
 public:
  CsvScanner(std::string_view text, char delimiter) : rest_(text), ends_{delimiter, '\r', '\n'} {}

  Table read(std::size_t most_rows) {
    Table table;
    table.delimiter = ends_[0];
    while (!rest_.empty() && table.rows.size() < most_rows) {
      TableRow row{line_, {}};
      do {
        row.cells.push_back({std::string(trimmed(next_cell()))});
      } while (skip(ends_.substr(0, 1)) && row.cells.size() <= limits::columns);
      table.append(std::move(row));
      if (skip("\r\n") || skip("\n") || skip("\r")) ++line_;
    }
    return table;
  }

 private:
  bool skip(std::string_view expected) {
    if (!rest_.starts_with(expected)) return false;
    rest_.remove_prefix(expected.size());
    return true;
  }

  std::string_view take(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string next_cell() {
    take(rest_.find_first_not_of(' '));
    std::string cell;
    // Exports write ="007" to keep a spreadsheet from dropping the zeros.
    if (skip("\"") || skip("=\"")) {
      while (true) {
        cell += take(rest_.find('"'));
        if (!skip("\"")) throw InputError(fmt::format("line {}: a quote is opened and never closed", line_));
        if (!skip("\"")) break;
        cell += '"';
      }
      line_ += static_cast<int>(std::ranges::count(cell, '\n'));
    }
    return cell += take(rest_.find_first_of(ends_));
  }

  std::string_view rest_;
  std::string ends_;
  int line_ = 1;
};

}  // namespace

Table read_delimited(std::string_view text, const ReadOptions& options) {
  char best = ',';
  int best_score = 0;
  for (const char delimiter : {',', ';', '\t', '|'}) {
    try {
      const int score = best_header_score(CsvScanner(text, delimiter).read(header_search_rows), options);
      if (score > best_score) std::tie(best, best_score) = std::pair(delimiter, score);
    } catch (const InputError&) {
      continue;  // If no delimiter does better, the full reading below reports the cause.
    }
  }
  if (best_score == 0) {
    const std::string_view first_line = text.substr(0, text.find_first_of("\r\n"));
    best = std::ranges::max({',', ';', '\t'}, {},
                            [&](char delimiter) { return std::ranges::count(first_line, delimiter); });
  }
  return CsvScanner(text, best).read(SIZE_MAX);
}

}  // namespace trimpack::io
