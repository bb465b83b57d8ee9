#include "io/manifest/manifest.hpp"

#include <fmt/format.h>

#include <unordered_set>

#include "io/files.hpp"
#include "io/manifest/line.hpp"
#include "model/limits.hpp"

namespace trimpack::io {
namespace {

void require_choice(const std::string& word, std::string_view one, std::string_view other, const char* flag) {
  if (word.empty() || word == one || word == other) return;
  throw InputError(fmt::format("{}: {} is not one of {}, {}", flag, excerpt(word), one, other));
}

std::optional<Field> field_of(const Section& section, const Column& column) {
  const auto found =
      std::ranges::find(section.columns, column.index, [](const auto& entry) { return entry.second.index; });
  return found != section.columns.end() ? std::optional(found->first) : std::nullopt;
}

std::vector<std::pair<std::string, std::string>> uses_of_columns(const Section& section) {
  std::vector<std::pair<std::string, std::string>> uses;
  for (const Column& column : section.header.columns) {
    const auto field = field_of(section, column);
    uses.emplace_back(column.name, field                  ? name_of(*field) + (column.title.field ? "" : "?")
                                   : column.is_ignored    ? "ignored"
                                   : column.title.suspect ? "unclear"
                                                          : "not used");
  }
  return uses;
}

std::string some_of(const std::vector<std::string>& names, std::size_t most) {
  const std::string rest = names.size() > most ? fmt::format(" and {} more", names.size() - most) : "";
  return fmt::format("{}{}", fmt::join(std::span(names).first(std::min(names.size(), most)), ", "), rest);
}

class ManifestReader {
 public:
  ManifestReader(const Table& table, const ReadOptions& options, Warnings& warnings)
      : options_(options),
        warnings_(warnings),
        sections_(sections_of(table, options, warnings, doubts_)),
        figures_(sections_, table.delimiter, options, doubts_) {}

  Manifest read(const std::string& name) && {
    for (const Section& section : sections_) {
      for (const TableRow* row : section.cargo) read_row(section, *row);
    }
    if (!without_size_.empty() && !options_.skip_incomplete) {
      doubts_.add(fmt::format("{}; --skip-incomplete leaves out the rows without a size: {}", first_lack_,
                              some_of(without_size_, most_rows_named)),
                  {"--skip-incomplete"});
    }
    if (doubts_.any()) throw InputError(doubts_.explain(uses_of_columns(sections_.front()), name, options_));
    if (items_.empty())
      throw InputError(fmt::format("line {}: no cargo follows the header", sections_.front().header.line));
    Reading reading;
    if (!without_size_.empty())
      reading.left_out = "left out, for want of a size: " + some_of(without_size_, without_size_.size());
    remark_on_rows(reading);
    for (const Section& section : sections_) remark_on_columns(section, reading);
    return {{.units = figures_.units(), .items = std::move(items_)},
            figures_.mixes_units(),
            std::move(reading),
            std::move(lines_)};
  }

 private:
  static constexpr std::size_t most_rows_named = 50;

  void read_row(const Section& section, const TableRow& row) {
    const Line line(section, row, figures_, doubts_);
    const Cell* const id = section.cell(row, Field::id);
    const auto label = [&] {
      return fmt::format("line {}{}", row.line, id != nullptr ? " " + excerpt(id->text) : "");
    };
    if (line.is_in_the_boxes_above()) return in_boxes_above_.push_back(label());
    if (const auto lack = line.lack()) {
      if (without_size_.empty()) first_lack_ = *lack;
      return without_size_.push_back(label());
    }
    if (row.is_hidden) hidden_.push_back(label());
    lines_.push_back(row.line);
    Item& item = items_.emplace_back(line.item(options_, warnings_));
    item.id = id != nullptr            ? id->text
              : section.has(Field::id) ? fmt::format("line {}", row.line)
                                       : std::to_string(items_.size());
    // One article may take several lines.
    while (!ids_.insert(item.id).second) item.id += fmt::format(" (line {})", row.line);
    pieces_ += item.count;
    if (pieces_ > limits::pieces)
      throw InputError(fmt::format("line {}: more than the limit of {} pieces", row.line, limits::pieces));
  }

  void remark_on_rows(const Reading& reading) {
    // These warnings must not be lost among lesser ones.
    const auto say_first = [&](std::string text) { warnings_.insert(warnings_.begin(), std::move(text)); };
    if (!in_boxes_above_.empty())
      say_first("read as more goods in the boxes of the row above, whose cells they share: " +
                some_of(in_boxes_above_, most_rows_named));
    if (!hidden_.empty()) say_first("hidden rows are loaded too: " + some_of(hidden_, most_rows_named));
    if (!reading.left_out.empty()) say_first(reading.left_out);
  }

  void remark_on_columns(const Section& section, Reading& reading) {
    const auto say = [&](const std::string& text) {
      if (said_.insert(text).second) warnings_.push_back(text);
    };
    std::vector<std::string> used;
    std::vector<std::string> unused;
    for (const Column& column : section.header.columns) {
      if (const auto field = field_of(section, column)) {
        used.push_back(fmt::format("{} = {}", name_of(*field), excerpt(column.name)));
      } else if (!column.is_ignored) {
        unused.push_back(excerpt(column.name));
      }
    }
    if (!reading.columns.empty()) reading.columns += fmt::format("; from line {}: ", section.header.line);
    reading.columns += some_of(used, used.size());
    if (!unused.empty())
      say(fmt::format("columns not used: {}; --column FIELD=HEADER maps one",
                      some_of(unused, unused.size())));
    const auto mass = section.columns.find(Field::mass);
    if (mass == section.columns.end() && !section.has(Field::line_mass)) {
      say("no column holds the mass, so density is taken as uniform; --column mass=HEADER names one");
    } else if (mass != section.columns.end() && mass->second.title.rank >= 2 && options_.mass_per.empty() &&
               pieces_ > std::ssize(items_)) {
      say(fmt::format(
          "{} was read as the mass of one piece; give --mass-per line if it is that of the whole line",
          excerpt(mass->second.name)));
    }
  }

  const ReadOptions& options_;
  Warnings& warnings_;
  Doubts doubts_;
  std::vector<Section> sections_;
  Figures figures_;
  std::vector<Item> items_;
  std::vector<int> lines_;
  std::int64_t pieces_ = 0;
  std::unordered_set<std::string> ids_;
  std::vector<std::string> without_size_;
  std::string first_lack_;
  std::vector<std::string> in_boxes_above_;
  std::vector<std::string> hidden_;
  std::unordered_set<std::string> said_;
};

}  // namespace

Manifest read_manifest(const Table& table, const std::string& name, const ReadOptions& options,
                       Warnings& warnings) {
  require_choice(options.decimal, "point", "comma", "--decimal");
  require_choice(options.mass_per, "piece", "line", "--mass-per");
  return at_place(table.origin, [&] {
    if (table.rows.empty()) throw InputError("the table is empty");
    return ManifestReader(table, options, warnings).read(name);
  });
}

}  // namespace trimpack::io
