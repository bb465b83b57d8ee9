#include "io/manifest/sections.hpp"

#include <fmt/format.h>

#include <cmath>
#include <unordered_set>

#include "io/manifest/judge_columns.hpp"
#include "io/manifest/listing.hpp"
#include "io/manifest/notation.hpp"

namespace trimpack::io {
namespace {

bool has_same_texts(const TableRow& one, const TableRow& other) {
  return std::ranges::equal(one.cells, other.cells, {}, &Cell::text, &Cell::text);
}

bool is_only_dashes(const TableRow& row) {
  return std::ranges::all_of(
      row.cells, [](const Cell& cell) { return cell.text.find_first_not_of("-=") == std::string::npos; });
}

Remark as_remark(const TableRow& row) {
  constexpr std::size_t longest_remark = 2000;
  Remark remark{row.line};
  for (const Cell& cell : row.cells) {
    if (cell.is_filled() && remark.text.size() < longest_remark)
      remark.text += (remark.text.empty() ? "" : " ") + cell.text;
  }
  return remark;
}

/// Returns an id with each run of digits as one 0, so that "CR-9" and "CR-10" have the same pattern.
std::string pattern_of(const std::string& id) {
  std::string pattern;
  for (const char byte : id) {
    if (!is_digit(byte) || !pattern.ends_with('0')) pattern += is_digit(byte) ? '0' : byte;
  }
  return pattern;
}

class RowSorter {
 public:
  RowSorter(const Table& table, Section& section, Warnings& warnings, Doubts& doubts)
      : table_(table), section_(section), warnings_(warnings), doubts_(doubts) {}

  void sort(std::span<const TableRow> rows) {
    const Header& header = section_.header;
    const auto header_rows =
        std::span(table_.rows).subspan(header.first_row, header.end_row - header.first_row);
    for (const TableRow& row : rows) {
      const Cell* const id = section_.cell(row, Field::id);
      if (id != nullptr && has_sizes(row)) id_patterns_.insert(pattern_of(id->text));
    }
    for (const TableRow& row : rows) {
      const auto repeats = [&](const TableRow& other) { return has_same_texts(row, other); };
      if (std::ranges::any_of(header_rows, repeats) || is_only_dashes(row)) continue;
      if (is_total(row, &row == &rows.back())) {
        warnings_.push_back(fmt::format("line {}: skipped as a row of totals", row.line));
        section_.totals.push_back(&row);
        since_total_ = section_.cargo.size();
      } else if (is_remark(row)) {
        section_.remarks.push_back(as_remark(row));
      } else if (table_.delimiter == ',' && row.cells.size() > header.width) {
        doubts_.add(
            fmt::format("line {}: {} cells under a header of {}; a comma in a number or a name needs quotes "
                        "around it, and "
                        "--ignore-column takes the letter of a last column that has no title",
                        row.line, row.cells.size(), header.width));
      } else {
        section_.cargo.push_back(&row);
      }
    }
  }

 private:
  [[nodiscard]] bool has_sizes(const TableRow& row) const {
    return std::ranges::any_of(size_fields,
                               [&](Field field) { return section_.cell(row, field) != nullptr; });
  }

  [[nodiscard]] bool has_size_in_one_cell(const TableRow& row) const {
    const Cell* const size = section_.cell(row, Field::size);
    return size != nullptr && (edges_in(*size) > 1 || round_size_within(size->text));
  }

  /// A remark is the only cell of its row, unless that is a figure, or an id like those of the cargo. It may
  /// also follow a label such as "Note:". A section's title is a remark too.
  [[nodiscard]] bool is_remark(const TableRow& row) const {
    const auto first = std::ranges::find_if(row.cells, &Cell::is_filled);
    const auto has_merged_down = [](const Cell& cell) { return cell.merged == Cell::Merged::from_above; };
    const auto filled = std::ranges::count_if(row.cells, &Cell::is_filled);
    if (filled == 0 || filled > 2 || std::ranges::any_of(row.cells, has_merged_down)) return false;
    if (filled == 2) return meanings_of(first->text).has(Meaning::remark) && !has_figures(row);
    if (first->sort != Cell::Sort::text) return false;
    if (&*first == section_.cell(row, Field::size) &&
        first->text.find_first_of("0123456789") != std::string::npos)
      return false;
    if (&*first == section_.cell(row, Field::id) && id_patterns_.contains(pattern_of(first->text)))
      return false;
    // A title may begin with a date or a number.
    return !looks_numeric(*first) || first->text.find(' ') != std::string::npos;
  }

  /// A total is labelled as one, or has the sums of the rows above and no id. The last row may have any label
  /// if two or more of its figures are sums. A row with sizes is a total only if it is the last, and says
  /// nothing else.
  [[nodiscard]] bool is_total(const TableRow& row, bool is_last) const {
    constexpr std::size_t longest_label = 100;
    // The figure after "Total weight:" may stand in any column.
    const bool is_sized = has_sizes(row) && (has_figures(row) || has_size_in_one_cell(row));
    const Cell* const id = section_.cell(row, Field::id);
    if (is_sized && !is_last) return false;
    for (const Cell& any : row.cells) {
      if (any.is_number() || any.text.empty() || any.text.size() > longest_label) continue;
      const std::vector<Phrase> phrases = phrases_of(any.text);
      const auto is_label = [](const Phrase& phrase) { return labels_a_total(phrase.meanings); };
      const bool names_the_row = !is_sized || &any == id || id == nullptr;
      if (names_the_row && !phrases.empty() &&
          (is_sized ? std::ranges::all_of(phrases, is_label) : is_label(phrases[0])))
        return true;
    }
    if (has_sizes(row)) return false;
    if (id != nullptr)
      return is_last && section_.cargo.size() > 1 && !id_patterns_.contains(pattern_of(id->text)) &&
             adds_up(row, 0, 2);
    return is_last ? adds_up(row, since_total_) || adds_up(row, 0)
                   : adds_up(row, since_total_) && !repeats_its_only_row(row);
  }

  /// Such a row may as well be more of the same cargo, whose size has been left out.
  [[nodiscard]] bool repeats_its_only_row(const TableRow& row) const {
    if (section_.cargo.size() != since_total_ + 1) return false;
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      if (row.cells[i].is_filled() &&
          rough_number(row.cells[i]) != rough_number(section_.cargo.back()->at(i)))
        return false;
    }
    return true;
  }

  /// Returns whether most of a row's cells, and at least `fewest`, are sums over the cargo from `first` on,
  /// as they stand or times the counts.
  [[nodiscard]] bool adds_up(const TableRow& row, std::size_t first, int fewest = 1) const {
    constexpr std::size_t most_sums = 2'000'000;
    const auto rows = std::span(section_.cargo).subspan(first);
    summed_ += rows.size() * row.cells.size();
    if (rows.empty() || summed_ > most_sums) return false;
    int figures = 0;
    int sums = 0;
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      if (!row.cells[i].is_filled()) continue;
      const double figure = rough_number(row.cells[i]);
      double plain = 0;
      double by_count = 0;
      for (const TableRow* other : rows) {
        const Cell* const count = section_.cell(*other, Field::count);
        plain += rough_number(other->at(i));
        by_count += rough_number(other->at(i)) * (count != nullptr ? rough_number(*count) : 1);
      }
      ++figures;
      sums += figure > 0 && std::min(std::abs(figure - plain), std::abs(figure - by_count)) <= 0.005 * figure
                  ? 1
                  : 0;
    }
    return 2 * sums >= figures && sums >= fewest;
  }

  const Table& table_;
  Section& section_;
  Warnings& warnings_;
  Doubts& doubts_;
  std::unordered_set<std::string> id_patterns_;
  std::size_t since_total_ = 0;  ///< The first row of cargo after the last total.
  mutable std::size_t summed_ = 0;
};

/// The next row that is a header, and not the same one again.
std::size_t next_header(const Table& table, const Header& header, const ReadOptions& options) {
  constexpr int fewest_fields = 3;
  const auto own = std::span(table.rows).subspan(header.first_row, header.end_row - header.first_row);
  for (std::size_t i = header.end_row; i < table.rows.size(); ++i) {
    const TableRow& row = table.rows[i];
    if (std::ranges::any_of(row.cells, looks_numeric) || row.cells.size() < 2) continue;
    if (std::ranges::any_of(own, [&](const TableRow& other) { return has_same_texts(row, other); })) continue;
    if (header_score(row, options) >= fewest_fields) return i;
  }
  return table.rows.size();
}

/// Keeps the rows above the first header as remarks, and warns of those that look like cargo.
void take_title_block(const Table& table, Section& section, Warnings& warnings) {
  std::vector<std::string> with_figures;
  for (const TableRow& row : std::span(table.rows).first(section.header.first_row)) {
    section.remarks.push_back(as_remark(row));
    if (has_figures(row)) with_figures.push_back(std::to_string(row.line));
  }
  if (!with_figures.empty()) {
    warnings.push_back(
        fmt::format("lines above the header have figures, and were not read: {}; --header-row names "
                    "another header",
                    some_of(with_figures, 10)));
  }
}

struct Stretch {
  Header header;
  std::span<const TableRow> rows;

  [[nodiscard]] bool has_sizes() const {
    const auto has_size = [](const TableRow& row) {
      return std::ranges::any_of(row.cells, [](const Cell& cell) { return has_size_within(cell.text); });
    };
    return std::ranges::any_of(header.columns, &Title::is_size, &Column::title) ||
           std::ranges::any_of(rows.first(std::min(rows.size(), header_search_rows)), has_size);
  }
};

/// Cuts the table at each header that differs from the one before.
std::vector<Stretch> stretches_of(const Table& table, const ReadOptions& options) {
  constexpr std::size_t most_sections = 1000;
  std::vector<Stretch> stretches;
  for (std::optional header = find_header(table, options); header;) {
    if (stretches.size() == most_sections)
      throw InputError(
          fmt::format("line {}: more than the limit of {} headers", header->line, most_sections));
    Stretch& stretch = stretches.emplace_back(Stretch{std::move(*header)});
    const std::size_t first = stretch.header.end_row;
    const std::size_t next = next_header(table, stretch.header, options);
    header.reset();
    if (next < table.rows.size()) {
      // Of the rows above a header, only a title or two can be about it.
      header = header_at(table, next, std::max(first + 2, next) - 2, options);
      if (header->stated_units.empty()) header->stated_units = stretch.header.stated_units;
    }
    stretch.rows = std::span(table.rows).subspan(first, (header ? header->first_row : next) - first);
  }
  return stretches;
}

}  // namespace

std::optional<RoundSize> Section::round_size(const TableRow& row) const {
  const Cell* const size = cell(row, Field::size);
  if (size == nullptr) return std::nullopt;
  const Meanings& title = columns.at(Field::size).title.meanings;
  if (edges_in(*size) == 2 && title.has(Meaning::diameter))
    return RoundSize{size->text, title.has(Meaning::length)};
  return round_size_within(size->text);
}

const Cell* Section::cell(const TableRow& row, Field field) const {
  const auto column = columns.find(field);
  if (column == columns.end()) return nullptr;
  const Cell& found = row.at(column->second.index);
  return field == Field::id && found.is_filled() ? &found : content_of(row, column->second.index);
}

Sections sections_of(const Table& table, const ReadOptions& options, Warnings& warnings, Doubts& doubts) {
  std::vector<Stretch> stretches = stretches_of(table, options);
  const bool has_cargo = !std::ranges::all_of(stretches, describes_holds, &Stretch::header);
  const bool has_sized_cargo = std::ranges::any_of(stretches, [](const Stretch& stretch) {
    return stretch.has_sizes() && !describes_holds(stretch.header);
  });
  Sections sections;
  for (Stretch& stretch : stretches) {
    if (has_cargo && describes_holds(stretch.header)) {
      warnings.push_back(fmt::format("line {}: skipped as a list of holds", stretch.header.line));
      continue;
    }
    if (has_sized_cargo && !stretch.has_sizes()) {
      for (const TableRow& row : stretch.rows) sections.lines_without_size.push_back(row.line);
      continue;
    }
    Section& section = sections.of_cargo.emplace_back(Section{std::move(stretch.header)});
    if (&stretch == stretches.data()) take_title_block(table, section, warnings);
    const Body body(section.header, stretch.rows);
    judge_columns(section.header, body, warnings);
    section.columns = choose_columns(section.header, body, options, doubts);
    RowSorter(table, section, warnings, doubts).sort(stretch.rows);
  }
  return sections;
}

}  // namespace trimpack::io
