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

/// Where no header tells, a sign that is in most lines is the delimiter. Commas come last, since they may be
/// decimal marks.
std::optional<char> delimiter_by_lines(std::string_view text) {
  constexpr std::size_t sample = 4000;
  std::vector<std::string_view> lines;
  for (text = text.substr(0, sample); !text.empty();
       text.remove_prefix(std::min(lines.back().size() + 1, text.size())))
    lines.push_back(text.substr(0, text.find_first_of("\r\n")));
  std::erase(lines, "");
  for (const char delimiter : {'\t', ';', '|'}) {
    const auto has_it = [&](std::string_view line) { return line.find(delimiter) != std::string_view::npos; };
    if (2 * std::ranges::count_if(lines, has_it) > std::ssize(lines)) return delimiter;
  }
  return std::nullopt;
}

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
  if (best_score <= 1) best = delimiter_by_lines(text).value_or(best);
  return CsvScanner(text, best).read(SIZE_MAX);
}

}  // namespace trimpack::io
