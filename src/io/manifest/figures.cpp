#include "io/manifest/figures.hpp"

#include <fmt/format.h>

#include <set>

#include "io/manifest/notation.hpp"
#include "model/units.hpp"

namespace trimpack::io {
namespace {

std::optional<Unit> flag_unit(const std::string& word, Measure measure, const char* flag) {
  if (word.empty()) return std::nullopt;
  const auto unit = unit_named(word);
  if (!unit || unit->measure != measure)
    throw InputError(fmt::format("{}: {} is not such a unit", flag, excerpt(word)));
  return unit;
}

std::vector<Quantity> quantities_in(const Cell& cell, Field field) {
  if (field == Field::size) {
    if (edges_in(cell) > 0) return split_size(cell.text);
    const auto round = round_size_within(cell.text);
    return split_size(round ? round->text : size_within(cell.text).value_or(cell.text));
  }
  if (field == Field::diameter) {
    // The sign may stand in each cell again.
    const std::size_t first_digit = std::min(cell.text.find_first_of("0123456789"), cell.text.size());
    if (meanings_of(cell.text.substr(0, first_digit)).has(Meaning::diameter))
      return {split_quantity(cell.text.substr(first_digit), Measure::length)};
  }
  if ((field == Field::mass || field == Field::line_mass) && !cell.is_number()) {
    const std::string text = without_approximation(cell.text);
    return {split_quantity(upper_end_of(text).value_or(text), Measure::mass)};
  }
  if (measure_of(field) != Measure::none) return {split_quantity(cell.text, measure_of(field))};
  std::string text = narrowed(cell.text);
  for (const char* currency : {"$", "€", "£", "₽"}) text = replaced(text, currency, "");
  // A word may follow the count, as in "4 pcs".
  const std::size_t word = text.find_last_of("0123456789") + 1;
  const Meanings things{Meaning::count, Meaning::piece, Meaning::weak_count, Meaning::package,
                        Meaning::packages};
  if (word > 0 && word < text.size() && meanings_of(text.substr(word)).has_any(things)) text.resize(word);
  return {split_quantity(text, Measure::none)};
}

template <class Enum>
Enum commonest(const std::map<double, int>& uses, Enum fallback) {
  const auto most = std::ranges::max_element(uses, {}, [](const auto& entry) { return entry.second; });
  for (std::size_t i = 0; i < enum_words<Enum>.size() && !uses.empty(); ++i) {
    if (si_factor(static_cast<Enum>(i)) == most->first) return static_cast<Enum>(i);
  }
  return fallback;
}

/// Which unit is right is left to what they make of the cargo. Inches, feet, tonnes and grams are less usual.
std::vector<Remedy> units_to_try(Measure measure) {
  const char* const flag = measure == Measure::length ? "length-unit" : "mass-unit";
  const auto in = [&](const char* unit, double oddness) { return Remedy{{{flag, unit}}, oddness}; };
  if (measure == Measure::length) return {in("cm", 0), in("mm", 0), in("m", 0), in("in", 1), in("ft", 2)};
  return {in("kg", 0), in("lb", 0), in("g", 0.5), in("t", 1)};
}

}  // namespace

struct Figures::Survey {
  std::set<char> marks;
  std::map<Measure, std::map<double, int>> units;
  std::map<Measure, std::string> first_without_unit;
  /// The first number that could be read in two ways, for each separator.
  std::map<char, std::string> first_ambiguous;
};

std::string place_of(const Section& section, const TableRow& row, Field field) {
  return fmt::format("line {}, column {}", row.line, excerpt(section.columns.at(field).name));
}

Figures::Figures(const std::vector<Section>& sections, char delimiter, const ReadOptions& options,
                 Doubts& doubts)
    : flag_length_(flag_unit(options.length_unit, Measure::length, "--length-unit")),
      flag_mass_(flag_unit(options.mass_unit, Measure::mass, "--mass-unit")) {
  Survey found;
  for (const Section& section : sections) {
    for (const TableRow* row : section.cargo) {
      for (const auto& [field, column] : section.columns) survey(section, *row, field, found);
    }
  }
  for (const auto& [measure, place] : found.first_without_unit) {
    const char* const flag = measure == Measure::length ? "--length-unit" : "--mass-unit";
    doubts.add(fmt::format("{}: no unit is given; put one in the header, or give {} ({})", place, flag,
                           names_of_units(measure)),
               units_to_try(measure));
  }
  if (found.marks.size() == 1) mark_ = *found.marks.begin();
  if (!options.decimal.empty()) mark_ = options.decimal == "point" ? '.' : ',';
  // Where commas part the cells, a point in a number is a decimal point.
  if (found.marks.empty() && delimiter == ',') found.first_ambiguous.erase('.');
  if (!mark_ && !found.first_ambiguous.empty()) {
    doubts.add(
        found.first_ambiguous.begin()->second +
            " could have a decimal mark or a thousands separator; give --decimal point or --decimal comma",
        {{{{"decimal", "point"}}, delimiter == ';' ? 1.0 : 0.0},
         {{{"decimal", "comma"}}, delimiter == ';' ? 0.0 : 1.0}});
  }
  mixes_units_ = found.units[Measure::length].size() > 1;
  units_ = {commonest(found.units[Measure::length], LengthUnit::m),
            commonest(found.units[Measure::mass], MassUnit::kg)};
}

void Figures::survey(const Section& section, const TableRow& row, Field field, Survey& found) const {
  const Measure measure = measure_of(field);
  const bool is_a_number = measure != Measure::none || field == Field::value || field == Field::penalty ||
                           (field == Field::count && !section.counts_by_numbers());
  const Cell* const cell = is_a_number ? section.cell(row, field) : nullptr;
  if (cell == nullptr || narrowed(cell->text).find_first_of("0123456789") == std::string::npos) return;
  try {
    for (const Quantity& quantity : quantities_in(*cell, field)) {
      const std::string& digits = quantity.digits;
      if (const auto unit = unit_for(section, row, quantity, field)) {
        ++found.units[measure][unit->si];
      } else if (!found.first_without_unit.contains(measure)) {
        found.first_without_unit[measure] = place_of(section, row, field);
      }
      const std::size_t separator = digits.find_first_of(".,");
      if (cell->is_number() || separator == std::string::npos) continue;
      if (const auto mark = proven_decimal_mark(digits)) {
        if (measure != Measure::none) found.marks.insert(*mark);
      } else if (!found.first_ambiguous.contains(digits[separator])) {
        found.first_ambiguous[digits[separator]] =
            fmt::format("{}: {}", place_of(section, row, field), excerpt(digits));
      }
    }
  } catch (const InputError&) {
    return;  // read() says why, if the cell is needed.
  }
}

std::optional<Unit> Figures::default_unit(const Section& section, Measure measure) const {
  if (const auto unit = measure == Measure::length ? flag_length_ : flag_mass_) return unit;
  const auto stated = std::ranges::find(section.header.stated_units, measure, &Unit::measure);
  return stated != section.header.stated_units.end() ? std::optional(*stated) : std::nullopt;
}

std::optional<Unit> Figures::unit_for(const Section& section, const TableRow& row, const Quantity& quantity,
                                      Field field) const {
  const Measure measure = measure_of(field);
  if (measure == Measure::none) return Unit();
  const Column& column = section.columns.at(field);
  if (quantity.unit || column.title.unit) return quantity.unit ? quantity.unit : column.title.unit;
  const Cell* const named = column.unit_column ? content_of(row, *column.unit_column) : nullptr;
  if (named == nullptr) return default_unit(section, measure);
  if (const auto unit = unit_in(*named, measure)) return unit;
  throw InputError(fmt::format("its unit is given as {}, which is not one of {}", excerpt(named->text),
                               names_of_units(measure)));
}

Vector Figures::read(const Section& section, const TableRow& row, Field field, Need need) const {
  const Cell* const found = section.cell(row, field);
  if (found == nullptr) return {};
  const Cell& cell = *found;
  const Unit wanted = unit_of(units_, measure_of(field));
  Vector values;
  for (const Quantity& quantity : quantities_in(cell, field)) {
    // A missing unit or mark is among the doubts already.
    const double value = to_number(quantity.digits, cell.is_number() ? '.' : mark_.value_or('.'));
    if (need == Need::positive && value <= 0) throw InputError("must be positive, not " + quantity.digits);
    if (need == Need::not_negative && value < 0)
      throw InputError("must be zero or more, not " + quantity.digits);
    values.push_back(convert(cell.is_number() ? tidy(value) : value,
                             unit_for(section, row, quantity, field).value_or(wanted), wanted));
  }
  const bool is_base = section.has(Field::height);
  if (field == Field::size && values.size() == 2 && section.round_size(row)) return values;
  if (field == Field::size && values.size() != (is_base ? 2 : 3)) {
    throw InputError(excerpt(cell.text) +
                     (is_base ? " is not two sizes, as in 120x80"
                              : " is not three sizes, as in 120x80x100, or a round one, as in Ø585x880"));
  }
  return values;
}

}  // namespace trimpack::io
