#include "io/manifest/manifest.hpp"

#include <fmt/format.h>

#include <unordered_set>

#include "io/manifest/apply_remarks.hpp"
#include "io/manifest/line.hpp"
#include "io/manifest/reconcile.hpp"
#include "io/manifest/running_sums.hpp"
#include "model/limits.hpp"

namespace trimpack::io {
namespace {

void require_choice(const std::string& word, std::string_view one, std::string_view other, const char* flag) {
  if (word.empty() || word == one || word == other) return;
  throw InputError(fmt::format("{}: {} is not one of {}, {}", flag, excerpt(word), one, other));
}

/// Returns the fields of a column. One that numbers the packages may be both their id and their count.
std::vector<std::string> fields_of(const Section& section, const Column& column) {
  std::vector<std::string> fields;
  for (const auto& [field, chosen] : section.columns) {
    if (chosen.index == column.index || chosen.last_numbers == column.index) fields.push_back(name_of(field));
  }
  if (column.has_units) fields.emplace_back("units");
  return fields;
}

std::vector<ColumnUse> uses_of_columns(const Section& section) {
  constexpr std::size_t most_columns = 60;
  constexpr std::size_t most_cells = 3;
  const std::span<const Column> columns = section.header.columns;
  std::vector<ColumnUse> uses;
  for (const Column& column : columns.first(std::min(columns.size(), most_columns))) {
    const std::vector<std::string> fields = fields_of(section, column);
    const bool is_guessed = !column.title.field && !column.has_units;
    const std::string use = !fields.empty()        ? some_of(fields, fields.size()) + (is_guessed ? "?" : "")
                            : column.is_ignored    ? "ignored"
                            : column.title.suspect ? "unclear"
                                                   : "not used";
    uses.push_back(
        {letters_of(column.index), column.is_untitled ? std::nullopt : std::optional(column.name), use});
    for (const TableRow* row : std::span(section.cargo).first(std::min(section.cargo.size(), most_cells)))
      uses.back().first_cells.push_back(row->at(column.index).text);
  }
  return uses;
}

class ManifestReader {
 public:
  ManifestReader(const Table& table, const ReadOptions& options, Warnings& warnings)
      : table_(table),
        options_(options),
        warnings_(warnings),
        parts_(sections_of(table, options, warnings, doubts_)),
        figures_(sections_, table.delimiter, options, doubts_) {}

  Manifest read() && {
    for (const Section& section : sections_) read_section(section);
    for (const int line : parts_.lines_without_size) {
      if (without_size_.empty()) first_lack_ = fmt::format("line {}: its header names no size", line);
      without_size_.push_back(fmt::format("line {}", line));
    }
    if (!without_size_.empty() && !options_.skip_incomplete) {
      doubts_.add(fmt::format("{}; --skip-incomplete leaves out the rows without a size: {}", first_lack_,
                              some_of(without_size_, most_rows_named)),
                  {{{{"skip-incomplete", ""}}}});
    }
    if (doubts_.any())
      return {.doubts = std::move(doubts_), .column_uses = uses_of_columns(sections_.front())};
    if (entries_.empty())
      throw InputError(fmt::format("line {}: no cargo follows the header", sections_.front().header.line));
    const Reconciliation reconciled = reconcile(entries_, sections_, figures_, options_);
    std::ranges::for_each(reconciled.warnings, [&](const std::string& text) { say_first(text); });
    for (const std::string& text : apply_remarks(entries_, sections_, warnings_)) say_first(text);
    Manifest manifest{{.units = figures_.units()}, figures_.mixes_units()};
    manifest.differences = reconciled.differences;
    manifest.column_uses = uses_of_columns(sections_.front());
    remark_on_rows(manifest.reading);
    for (const Section& section : sections_) {
      remark_on_columns(section, manifest.reading);
      if (!reconciled.has_masses_of_lines) remark_on_masses(section);
    }
    take_items(manifest);
    return manifest;
  }

 private:
  static constexpr std::size_t most_rows_named = 50;

  void read_section(const Section& section) {
    int sharers = 1;
    for (std::size_t n = 0; n < section.cargo.size(); ++n) {
      const TableRow& row = *section.cargo[n];
      const Line line(section, n, figures_, options_, doubts_);
      const auto note_in = [&](std::vector<std::string>& labels) {
        const Cell* const id = section.cell(row, Field::id);
        const Cell* const name = section.has(Field::id) || looks_numeric(row.at(0)) ? id : content_of(row, 0);
        labels.push_back(
            fmt::format("line {}{}", row.line, name != nullptr ? " " + excerpt(name->text) : ""));
      };
      if (const int rows = line.rows_under_its_count(); rows > 0) sharers = rows;
      if (line.is_in_the_boxes_above()) {
        note_in(in_boxes_above_);
      } else if (line.has_count_of_zero()) {
        note_in(of_no_pieces_);
      } else if (const auto lack = line.lack()) {
        if (without_size_.empty()) first_lack_ = *lack;
        note_in(without_size_);
      } else {
        if (row.is_hidden) note_in(hidden_);
        if (line.has_range_of_masses()) note_in(with_range_);
        if (sharers > 1 && options_.merged_count.empty()) note_in(sharing_a_count_);
        entries_.push_back({line.item(sharers, warnings_), &section, &row});
      }
    }
  }

  void take_items(Manifest& manifest) {
    std::unordered_set<std::string> ids;
    std::int64_t pieces = 0;
    for (auto& [item, section, row] : entries_) {
      pieces += item.count;
      if (pieces > limits::pieces)
        throw InputError(fmt::format("line {}: more than the limit of {} pieces", row->line, limits::pieces));
      const Cell* const id = section->cell(*row, Field::id);
      item.id = id != nullptr             ? id->text
                : section->has(Field::id) ? fmt::format("line {}", row->line)
                                          : std::to_string(manifest.lines.size() + 1);
      // One article may take several lines.
      while (!ids.insert(item.id).second) item.id += fmt::format(" (line {})", row->line);
      manifest.problem.items.push_back(std::move(item));
      manifest.lines.push_back(row->line);
    }
  }

  /// Adds a warning that must not be lost among lesser ones.
  void say_first(std::string text) { warnings_.insert(warnings_.begin() + said_first_++, std::move(text)); }
  void say_once(const std::string& text) {
    if (said_.insert(text).second) warnings_.push_back(text);
  }

  void remark_on_rows(Reading& reading) {
    if (!without_size_.empty()) {
      reading.left_out = "left out, for want of a size: " + some_of(without_size_, without_size_.size());
      say_first(reading.left_out);
    }
    for (const auto& [what, labels] :
         {std::pair("left out, with a count of 0", &of_no_pieces_),
          {"hidden rows are loaded too", &hidden_},
          {"a range of masses was read as its upper end", &with_range_},
          {"a merged count was shared among its rows, as one piece each", &sharing_a_count_},
          {"read as more goods in the boxes of the row above, whose cells they share", &in_boxes_above_}}) {
      if (!labels->empty()) say_first(fmt::format("{}: {}", what, some_of(*labels, most_rows_named)));
    }
  }

  void remark_on_columns(const Section& section, Reading& reading) {
    std::vector<std::string> used;
    std::vector<std::string> unused;
    std::vector<std::string> hidden;
    for (const Column& column : section.header.columns) {
      const std::vector<std::string> fields = fields_of(section, column);
      const std::string name = excerpt(column.name);
      for (const std::string& field : fields) used.push_back(fmt::format("{} = {}", field, name));
      if (fields.empty() && !column.is_ignored) unused.push_back(name);
      if (column.index < table_.hidden_columns.size() && table_.hidden_columns[column.index] &&
          !column.is_ignored)
        hidden.push_back(fmt::format("{} ({})", name, fields.empty() ? "not used" : "read as " + fields[0]));
    }
    if (!reading.columns.empty()) reading.columns += fmt::format("; from line {}: ", section.header.line);
    reading.columns += some_of(used, used.size());
    if (!hidden.empty() && &section == sections_.data())
      say_first("columns are hidden: " + some_of(hidden, hidden.size()));
    if (section.counts_by_numbers())
      say_once(fmt::format(
          "the packages were counted by their numbers in {}; --column count=HEADER names another count",
          excerpt(section.columns.at(Field::count).name)));
    if (!unused.empty())
      say_once(fmt::format("columns not used: {}; --column FIELD=HEADER maps one",
                           some_of(unused, unused.size())));
  }

  void remark_on_masses(const Section& section) {
    // Steel has 7,850 kg/m³, and hardly any cargo is solid steel.
    constexpr double densest = 8000;
    const auto mass = section.columns.find(Field::mass);
    if (mass == section.columns.end()) {
      if (!section.has(Field::line_mass))
        say_once("no column holds the mass, so density is taken as uniform; --column mass=HEADER names one");
      return;
    }
    const Units& units = figures_.units();
    const auto is_doubtful = [&](const Entry& entry) {
      const Item& item = entry.item;
      return item.count > 1 &&
             (mass->second.title.rank >= 2 ||
              figure_of(item, Summed::mass, units) / figure_of(item, Summed::volume, units) > densest);
    };
    if (options_.mass_per.empty() && std::ranges::any_of(entries_, is_doubtful))
      say_once(fmt::format(
          "{} was read as the mass of one piece; give --mass-per line if it is that of the whole line",
          excerpt(mass->second.name)));
  }

  const Table& table_;
  const ReadOptions& options_;
  Warnings& warnings_;
  Doubts doubts_;
  Sections parts_;
  const std::vector<Section>& sections_ = parts_.of_cargo;
  Figures figures_;
  std::vector<Entry> entries_;
  std::string first_lack_;
  // These have a label for each row of their kind.
  std::vector<std::string> without_size_;
  std::vector<std::string> of_no_pieces_;
  std::vector<std::string> in_boxes_above_;
  std::vector<std::string> sharing_a_count_;
  std::vector<std::string> with_range_;
  std::vector<std::string> hidden_;
  std::ptrdiff_t said_first_ = 0;
  std::unordered_set<std::string> said_;
};

}  // namespace

Manifest read_manifest(const Table& table, const ReadOptions& options, Warnings& warnings) {
  require_choice(options.decimal, "point", "comma", "--decimal");
  require_choice(options.mass_per, "piece", "line", "--mass-per");
  require_choice(options.merged_count, "shared", "each", "--merged-count");
  require_choice(options.repeated_rows, "load", "skip", "--repeated-rows");
  if (table.rows.empty()) throw InputError("the table is empty");
  return ManifestReader(table, options, warnings).read();
}

}  // namespace trimpack::io
