#include "io/manifest/column_flags.hpp"

#include <fmt/format.h>

#include <charconv>

namespace trimpack::io {
namespace {

/// Returns the number of the column, from 1, that a flag gives by its letter or its number.
std::optional<std::size_t> column_numbered(const std::string& wanted) {
  const auto number = counting_number(wanted);
  return number ? number : column_lettered(wanted);
}

/// Returns what a flag should call a column. A name that a shell or the parser of flags might change will not
/// do.
std::string handle_of(const Column& column) {
  constexpr std::size_t longest_handle = 100;
  const std::string name = without_controls(column.name);
  const bool is_awkward = name.size() > longest_handle || name.starts_with('-') || name.starts_with('[');
  return is_awkward ? std::to_string(column.index + 1) : name;
}

}  // namespace

Flag Column::as(Field field) const {
  return {"column", fmt::format("{}={}", name_of(field), handle_of(*this))};
}

Flag Column::left_out() const { return {"ignore-column", handle_of(*this)}; }

bool is_named(std::string_view title, const std::string& wanted) {
  const std::string key = key_of(wanted);
  if (key.empty() || key_of(title) == key) return !key.empty();
  std::string bare;
  for (const Phrase& phrase : phrases_of(title)) {
    if (!unit_among(phrase.meanings)) bare += phrase.text;
  }
  return bare == key;
}

std::optional<std::size_t> counting_number(std::string_view text) {
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

void apply_flags(const ReadOptions& options, const std::vector<std::vector<std::string>>& parts,
                 Header& header) {
  const auto named = [&](const std::string& wanted) {
    std::vector<Column*> found;
    for (Column& column : header.columns) {
      if (column.name == wanted) return std::vector{&column};
      const auto matches = [&](const std::string& text) { return is_named(text, wanted); };
      if (!column.is_untitled && (matches(column.name) || std::ranges::any_of(parts[column.index], matches)))
        found.push_back(&column);
    }
    const auto numbered =
        std::ranges::find(header.columns, column_numbered(wanted).value_or(0) - 1, &Column::index);
    if (found.empty() && numbered != header.columns.end()) found.push_back(&*numbered);
    return found;
  };
  for (const auto& [field, wanted] : options.columns) {
    for (Column* column : named(wanted)) {
      header.width = std::max(header.width, column->index + 1);
      Title& title = column->title;
      title = {
          .field = field_named(field), .rank = -1, .unit = title.unit, .height_place = title.height_place};
      if (title.unit && title.unit->measure != measure_of(field_named(field))) title.unit.reset();
    }
  }
  for (const std::string& wanted : options.ignore_columns) {
    const std::vector<Column*> columns = named(wanted);
    if (columns.empty()) header.unknown_names.push_back(wanted);
    for (Column* column : columns) {
      header.width = std::max(header.width, column->index + 1);
      *column = {.index = column->index,
                 .name = column->name,
                 .is_ignored = true,
                 .is_untitled = column->is_untitled};
    }
  }
}

}  // namespace trimpack::io
