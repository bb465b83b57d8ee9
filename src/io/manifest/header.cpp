#include "io/manifest/header.hpp"

#include <fmt/format.h>

#include <set>
#include <span>
#include <utility>

#include "io/manifest/column_flags.hpp"
#include "io/manifest/notation.hpp"

namespace trimpack::io {
namespace {

/// More than any manifest has. The cells past them still count as cells.
constexpr std::size_t most_titles = 500;

std::size_t likeliest_header(const Table& table, const ReadOptions& options) {
  std::size_t best = 0;
  int best_score = 0;
  for (std::size_t row = 0; row < std::min(table.rows.size(), header_search_rows); ++row) {
    const int score = header_score(table.rows[row], options);
    if (score > best_score) std::tie(best, best_score) = std::pair(row, score);
  }
  return best;
}

/// Titles, group headings or units, and no figures.
bool is_part_of_header(const TableRow& row, bool is_above) {
  if (row.cells.size() > most_titles) return false;
  int filled = 0;
  int telling = 0;
  for (const Cell& cell : row.cells) {
    if (!cell.is_filled()) continue;
    if (looks_numeric(cell) || cell.text.ends_with(':') || cell.sort != Cell::Sort::text) return false;
    const Title title = read_title(cell.text);
    const bool is_heading =
        is_above && title.meanings.has_any({Meaning::package, Meaning::product, Meaning::total});
    ++filled;
    telling += title.is_all_known && (title.field || title.unit || is_heading) ? 1 : 0;
  }
  const bool is_a_title = filled == 1 && row.cells[0].is_filled();
  return !is_a_title && telling > 0 && (is_above || 2 * telling >= filled);
}

/// A heading with no merged cells stands over the columns up to the next.
const Cell& heading_over(const TableRow& row, std::size_t index) {
  std::size_t first = std::min(index, row.cells.size() - 1);
  while (first > 0 && row.cells[first].text.empty()) --first;
  const bool has_merges =
      std::ranges::any_of(row.cells, [](const Cell& cell) { return cell.merged != Cell::Merged::no; });
  return has_merges ? row.at(index) : row.cells[first];
}

/// `parts` are its texts from the top down, and `own` is the one in the main row.
Title title_from(const std::vector<std::string>& parts, const std::string& own, const std::string& heading) {
  const Title alone = read_title(own);
  std::vector<std::string> texts = parts;
  if (!heading.empty()) texts.insert(texts.begin(), heading);
  if (texts.size() <= 1) return own.empty() && !texts.empty() ? read_title(texts[0]) : alone;
  const Title together = read_title(fmt::format("{}", fmt::join(texts, "\n")));
  const bool is_known = together.is_all_known && together.field && together.field != Field::id;
  // A heading may make a mass that of the line, but must not turn a count into a size.
  const bool fits = !alone.field || alone.field == Field::size || together.field == alone.field ||
                    (alone.field == Field::mass && together.field == Field::line_mass);
  if (is_known && fits) return together;
  Title title = alone;
  for (const std::string& part : parts) {
    const Title other = read_title(part);
    if (!title.field && title.counted == Counted::nothing && (other.field || !title.suspect)) title = other;
  }
  for (const std::string& text : texts) {
    const auto unit = read_title(text).unit;
    if (title.field && !title.unit && unit && unit->measure == measure_of(*title.field)) title.unit = unit;
  }
  return title;
}

/// Finds units that are stated as in "All dimensions in cm", or "Weight:" beside "Pounds". A unit after a
/// number is that number's own.
std::vector<Unit> units_stated_in(std::span<const TableRow> rows) {
  std::vector<Unit> units;
  for (const TableRow& row : rows) {
    bool is_about_units = false;
    bool follows_a_number = false;
    std::vector<Unit> found;
    for (const Cell& cell : std::span(row.cells).first(std::min(row.cells.size(), most_titles))) {
      constexpr std::size_t longest_statement = 500;
      if (!cell.is_filled() || cell.text.size() > longest_statement) continue;
      const std::vector<Phrase> phrases = phrases_of(cell.text);
      for (const Phrase& phrase : phrases) {
        using enum Meaning;
        is_about_units = is_about_units || phrase.meanings.has_any({size, length, mass, piece, weak_count});
        const auto unit = unit_among(phrase.meanings);
        const bool is_clear = !phrase.meanings.has(preposition) && phrase.text.size() > 1;
        if (unit && !follows_a_number && (is_clear || &phrase == &phrases.back())) found.push_back(*unit);
        follows_a_number = looks_numeric({phrase.text});
      }
    }
    for (const Unit& unit : found) {
      if (is_about_units && std::ranges::count(units, unit) == 0) units.push_back(unit);
    }
  }
  const std::vector<Unit> all = units;
  std::erase_if(units,
                [&](const Unit& unit) { return std::ranges::count(all, unit.measure, &Unit::measure) > 1; });
  return units;
}

/// Adds the columns that have cells under the header, but no title.
void add_untitled(std::span<const TableRow> rows, Header& header) {
  std::vector<bool> is_wanted(most_titles);
  for (const TableRow& row : rows.first(std::min(rows.size(), header_search_rows))) {
    for (std::size_t i = 0; i < std::min(row.cells.size(), most_titles); ++i)
      is_wanted[i] = is_wanted[i] || row.cells[i].is_filled();
  }
  for (const Column& column : header.columns) is_wanted[column.index] = false;
  for (std::size_t i = 0; i < most_titles; ++i) {
    if (!is_wanted[i]) continue;
    const auto has_that_name = [&](const Column& column) { return is_named(column.name, letters_of(i)); };
    const bool is_taken = std::ranges::any_of(header.columns, has_that_name);
    header.columns.push_back(
        {.index = i, .name = is_taken ? std::to_string(i + 1) : letters_of(i), .is_untitled = true});
  }
  std::ranges::sort(header.columns, {}, &Column::index);
}

/// Makes the header of a table whose cargo begins at a row, with nothing but a title block above.
Header missing_header(const Table& table, std::size_t row, const ReadOptions& options) {
  Header header{.first_row = row, .end_row = row, .line = table.rows[row].line, .is_missing = true};
  const std::span<const TableRow> rows = table.rows;
  for (const TableRow& below : rows.subspan(row)) header.width = std::max(header.width, below.cells.size());
  add_untitled(rows.subspan(row), header);
  header.stated_units = units_stated_in(rows.first(row));
  apply_flags(options, {}, header);
  return header;
}

std::size_t row_on_line(const Table& table, const std::string& text) {
  const auto line = counting_number(text);
  if (!line) throw InputError("--header-row: " + excerpt(text) + " is neither the number of a line nor none");
  const auto found =
      std::ranges::find_if(table.rows, [&](const TableRow& row) { return std::cmp_equal(row.line, *line); });
  if (found == table.rows.end()) throw InputError(fmt::format("--header-row: line {} is empty", *line));
  return found - table.rows.begin();
}

}  // namespace

bool has_figures(const TableRow& row) {
  const auto is_figure = [](const Cell& cell) { return cell.is_filled() && looks_numeric(cell); };
  return std::ranges::count_if(row.cells, is_figure) >= 3 ||
         std::ranges::any_of(row.cells, [](const Cell& cell) {
           // A date such as 3/5/2026 has three numbers too.
           return cell.text.find('/') == std::string::npos && has_size_within(cell.text);
         });
}

int header_score(const TableRow& row, const ReadOptions& options) {
  std::set<Field> fields;
  for (const Cell& cell : std::span(row.cells).first(std::min(row.cells.size(), most_titles))) {
    if (!cell.is_filled() || cell.text.size() > longest_title) continue;
    for (const auto& [field, wanted] : options.columns) {
      if (!counting_number(wanted) && is_named(cell.text, wanted)) fields.insert(field_named(field));
    }
    if (const auto field =
            looks_numeric(cell) && cell.text.size() < 8 ? std::nullopt : read_title(cell.text).field)
      fields.insert(*field);
  }
  return static_cast<int>(fields.size());
}

int best_header_score(const Table& table, const ReadOptions& options) {
  return table.rows.empty() ? 0 : header_score(table.rows[likeliest_header(table, options)], options);
}

Header header_at(const Table& table, std::size_t row, std::size_t top, const ReadOptions& options) {
  constexpr std::size_t most_further_rows = 2;
  const std::vector<TableRow>& rows = table.rows;
  Header header{.first_row = row, .end_row = row + 1, .line = rows[row].line};
  while (header.first_row > top && row - header.first_row < most_further_rows &&
         is_part_of_header(rows[header.first_row - 1], true))
    --header.first_row;
  while (header.end_row < rows.size() && header.end_row - row <= most_further_rows &&
         is_part_of_header(rows[header.end_row], false))
    ++header.end_row;
  for (std::size_t r = header.first_row; r < header.end_row; ++r)
    header.width = std::max(header.width, rows[r].cells.size());

  std::vector<std::vector<std::string>> parts(std::min(header.width, most_titles));
  for (std::size_t i = 0; i < parts.size(); ++i) {
    std::string heading;
    for (std::size_t r = header.first_row; r < header.end_row; ++r) {
      const std::string& text = rows[r].at(i).text;
      if (!text.empty() && std::ranges::count(parts[i], text) == 0) parts[i].push_back(text);
      const bool has_one_below = r + 1 < header.end_row && !rows[r + 1].at(i).text.empty();
      if (text.empty() && has_one_below && parts[i].empty()) heading = heading_over(rows[r], i).text;
    }
    if (parts[i].empty()) continue;
    std::string name = fmt::format("{}", fmt::join(parts[i], " "));
    if (std::ranges::count(header.columns, name, &Column::name) > 0) name += fmt::format(" #{}", i + 1);
    header.columns.push_back({i, std::move(name), title_from(parts[i], rows[row].at(i).text, heading)});
  }
  add_untitled(std::span(rows).subspan(header.end_row), header);
  header.stated_units = units_stated_in(std::span(rows).subspan(top, header.first_row - top));
  apply_flags(options, parts, header);
  return header;
}

bool may_have_header(const Table& table, const ReadOptions& options) {
  const std::size_t line = counting_number(options.header_row).value_or(0);
  return std::ranges::any_of(
      table.rows, [&](const TableRow& row) { return line == 0 || std::cmp_equal(row.line, line); });
}

Header find_header(const Table& table, const ReadOptions& options) {
  const std::span<const TableRow> rows =
      std::span(table.rows).first(std::min(table.rows.size(), header_search_rows));
  const std::size_t first_figures = std::ranges::find_if(rows, has_figures) - rows.begin();
  const bool has_cargo = first_figures < rows.size();
  if (options.header_row == "none" || options.header_row == "0")
    return missing_header(table, has_cargo ? first_figures : 0, options);
  if (!options.header_row.empty())
    return header_at(table, row_on_line(table, options.header_row), 0, options);

  const std::size_t best = likeliest_header(table, options);
  const int score = header_score(rows[best], options);
  const auto filled = [&](std::size_t row) {
    return std::ranges::count_if(rows[row].cells, &Cell::is_filled);
  };
  const bool is_no_header =
      score == 0 || (score < 3 && has_figures(rows[best])) || (score == 1 && filled(best) == 1);
  if (!has_cargo || !is_no_header || filled(first_figures) == 1) return header_at(table, best, 0, options);
  // Titles in an unknown language still stand right above the figures, and over most of them.
  const bool has_titles = first_figures > 0 && 2 * filled(first_figures - 1) > filled(first_figures);
  return has_titles ? header_at(table, first_figures - 1, 0, options)
                    : missing_header(table, first_figures, options);
}

}  // namespace trimpack::io
