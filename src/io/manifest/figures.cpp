#include "io/manifest/figures.hpp"

#include <fmt/format.h>

#include <set>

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
  if (field == Field::size) return split_size(cell.text);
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

/// By how long a piece of cargo usually is.
const char* likeliest_length_unit(std::size_t most_digits) {
  return most_digits <= 1 ? "m" : most_digits <= 3 ? "cm" : "mm";
}

}  // namespace

struct Figures::Survey {
  std::set<char> marks;
  std::map<Measure, std::map<double, int>> units;
  std::map<Measure, std::string> first_without_unit;
  std::size_t most_digits = 0;  ///< The most digits in the whole part of a length that has no unit.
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
    const bool is_length = measure == Measure::length;
    const char* const flag = is_length ? "--length-unit" : "--mass-unit";
    doubts.add(fmt::format("{}: no unit is given; put one in the header, or give {} ({})", place, flag,
                           is_length ? "m, cm, mm, in, ft" : "kg, t, lb"),
               {flag, is_length ? likeliest_length_unit(found.most_digits) : "kg"});
  }
  if (found.marks.size() == 1) mark_ = *found.marks.begin();
  if (!options.decimal.empty()) mark_ = options.decimal == "point" ? '.' : ',';
  // Where commas part the cells, a point in a number is a decimal point.
  if (found.marks.empty() && delimiter == ',') found.first_ambiguous.erase('.');
  if (!mark_ && !found.first_ambiguous.empty()) {
    doubts.add(
        found.first_ambiguous.begin()->second +
            " could have a decimal mark or a thousands separator; give --decimal point or --decimal comma",
        {"--decimal", delimiter == ';' ? "comma" : "point"});
  }
  mixes_units_ = found.units[Measure::length].size() > 1;
  units_ = {commonest(found.units[Measure::length], LengthUnit::m),
            commonest(found.units[Measure::mass], MassUnit::kg)};
}

void Figures::survey(const Section& section, const TableRow& row, Field field, Survey& found) const {
  const Measure measure = measure_of(field);
  const bool is_a_number =
      measure != Measure::none || field == Field::count || field == Field::value || field == Field::penalty;
  const Cell* const cell = is_a_number ? section.cell(row, field) : nullptr;
  if (cell == nullptr || (measure != Measure::none && !looks_numeric(*cell))) return;
  try {
    for (const Quantity& quantity : quantities_in(*cell, field)) {
      const std::string& digits = quantity.digits;
      if (const auto unit = unit_for(section, quantity, field)) {
        ++found.units[measure][unit->si];
      } else {
        if (!found.first_without_unit.contains(measure))
          found.first_without_unit[measure] = place_of(section, row, field);
        if (measure == Measure::length)
          found.most_digits =
              std::max(found.most_digits, std::min(digits.find_first_of(".,"), digits.size()));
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

std::optional<Unit> Figures::unit_for(const Section& section, const Quantity& quantity, Field field) const {
  const Measure measure = measure_of(field);
  if (measure == Measure::none) return Unit();
  for (const auto& unit : {quantity.unit, section.columns.at(field).title.unit,
                           measure == Measure::length ? flag_length_ : flag_mass_}) {
    if (unit) return unit;
  }
  const auto stated = std::ranges::find(section.header.stated_units, measure, &Unit::measure);
  return stated != section.header.stated_units.end() ? std::optional(*stated) : std::nullopt;
}

Vector Figures::read(const Section& section, const Cell& cell, Field field, Need need) const {
  const Unit wanted = unit_of(units_, measure_of(field));
  Vector values;
  for (const Quantity& quantity : quantities_in(cell, field)) {
    // A missing unit or mark is among the doubts already.
    const double value = to_number(quantity.digits, cell.is_number() ? '.' : mark_.value_or('.'));
    if (need == Need::positive && value <= 0) throw InputError("must be positive, not " + quantity.digits);
    if (need == Need::not_negative && value < 0)
      throw InputError("must be zero or more, not " + quantity.digits);
    values.push_back(convert(cell.is_number() ? tidy(value) : value,
                             unit_for(section, quantity, field).value_or(wanted), wanted));
  }
  if (values.size() != (field == Field::size ? 3 : 1))
    throw InputError(excerpt(cell.text) + " is not three sizes, as in 120x80x100");
  return values;
}

}  // namespace trimpack::io
