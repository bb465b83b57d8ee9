#include "io/manifest/listing.hpp"

#include <set>
#include <span>

namespace trimpack::io {

bool describes_holds(const Header& header) {
  const auto is_inside_size = [](const Column& column) {
    return column.title.is_size() && column.title.meanings.has_any({Meaning::inside, Meaning::hold});
  };
  const auto is_payload = [](const Column& column) {
    const Meanings& meanings = column.title.meanings;
    return meanings.has(Meaning::payload) && !meanings.has_any({Meaning::top, Meaning::stackable});
  };
  const auto is_mass = [](const Column& column) {
    return column.title.field == Field::mass && column.title.rank < Title::by_some_words;
  };
  const auto is_outside_size = [&](const Column& column) {
    return column.title.is_size() && !is_inside_size(column);
  };
  const auto any = [&](const auto& test) { return std::ranges::any_of(header.columns, test); };
  return !any(is_mass) && (any(is_payload) || (any(is_inside_size) && !any(is_outside_size)));
}

Listing listing_in(const Table& table, const std::string& sheet_name, const ReadOptions& options) {
  if (!may_have_header(table, options)) return Listing::nothing;
  const Header header = find_header(table, options);
  std::set<Field> fields;
  for (const Column& column : header.columns) {
    const auto has_number = [&](const TableRow& row) { return looks_numeric(row.at(column.index)); };
    if (column.title.field && std::ranges::any_of(std::span(table.rows).subspan(header.end_row), has_number))
      fields.insert(*column.title.field);
  }
  const auto edges = std::ranges::count(fields, Measure::length, measure_of);
  if (!fields.contains(Field::size) && edges < 2) {
    const bool has_cargo = std::ranges::any_of(std::span(table.rows).subspan(header.end_row), has_figures);
    return has_cargo && !fields.empty() ? Listing::unclear : Listing::nothing;
  }
  // A sheet of cargo may be named after the container that it goes into, but then it weighs or counts it.
  const auto is_limit = [](const Column& column) { return column.title.meanings.has(Meaning::limit); };
  const bool is_named_so = meanings_of(sheet_name).has(Meaning::hold) && !fields.contains(Field::mass) &&
                           (!fields.contains(Field::count) || std::ranges::any_of(header.columns, is_limit));
  return is_named_so || describes_holds(header) ? Listing::holds : Listing::cargo;
}

}  // namespace trimpack::io
