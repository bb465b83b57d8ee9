#include "io/manifest/line.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/problem_json.hpp"
#include "model/limits.hpp"
#include "model/units.hpp"

namespace trimpack::io {
namespace {

std::optional<Rotation> rotation_named(const std::string& text) {
  if (const auto named = rotation_from_words(lower_case(text))) return named;
  const Meanings meanings = meanings_of(text);
  if (meanings.has(Meaning::none)) return Rotation::none();
  if (meanings.has_any({Meaning::upright, Meaning::this_side_up})) return Rotation::upright();
  return meanings.has(Meaning::any) ? std::optional(Rotation::any()) : std::nullopt;
}

}  // namespace

bool Line::is_shared(Field field) const {
  const Cell* const cell = section_.cell(row_, field);
  return cell != nullptr && cell->merged == Cell::Merged::from_above;
}

bool Line::is_in_the_boxes_above() const {
  const auto is_no_own = [&](Field field) { return !section_.has(field) || is_shared(field); };
  return is_shared(Field::count) && std::ranges::all_of(size_fields, is_no_own) && is_no_own(Field::mass) &&
         is_no_own(Field::line_mass);
}

std::optional<std::string> Line::lack() const {
  for (const Field field : size_fields) {
    if (!section_.has(field)) continue;
    const Cell* const cell = section_.cell(row_, field);
    const auto because = [&](const std::string& cause) {
      return fmt::format("{}: {}", place_of(section_, row_, field), cause);
    };
    if (cell == nullptr) return because("the cell is empty");
    if (is_shared(field) && (is_shared(Field::count) || !section_.has(Field::count)))
      return because("the cell is merged with the one above, and the row has no count of its own");
    if (cell->sort == Cell::Sort::unreadable) continue;
    const std::string text = narrowed(cell->text);
    if (text.find_first_of("0123456789") == std::string::npos || text.starts_with('#'))
      return because(excerpt(text) + " is not a number");
    if (text.find_first_of("123456789") == std::string::npos)
      return because("must be positive, not " + excerpt(text));
  }
  return std::nullopt;
}

void Line::complain(Field field, const std::string& cause) const {
  const std::string message = fmt::format("{}: {}", place_of(section_, row_, field), cause);
  if (!is_rule(field) || section_.columns.at(field).title.rank < 0) return doubts_.add(message);
  doubts_.add(message + "; --ignore-column leaves the column out",
              {"--ignore-column", section_.columns.at(field).name});
}

Vector Line::numbers(Field field, Need need) const {
  const Cell* const cell = section_.cell(row_, field);
  try {
    return cell != nullptr ? figures_.read(section_, *cell, field, need) : Vector();
  } catch (const InputError& error) {
    complain(field, error.what());
    return {};
  }
}

std::optional<double> Line::number(Field field, Need need) const {
  const Vector values = numbers(field, need);
  return values.empty() ? std::nullopt : std::optional(values[0]);
}

/// Three fields in a row. If any is filled, blank ones are zero or an error.
Vector Line::point(Field first, bool blank_is_zero) const {
  Vector values;
  int filled = 0;
  for (int k = 0; k < 3; ++k) {
    const auto value = number(static_cast<Field>(static_cast<int>(first) + k), Need::any);
    values.push_back(value.value_or(0));
    filled += value ? 1 : 0;
  }
  if (filled % 3 != 0 && !blank_is_zero)
    doubts_.add(fmt::format("line {}: a fixed place needs x, y and z", row_.line));
  return filled == 0 ? Vector{} : values;
}

/// A cell may also repeat the rule, or its opposite, in words.
std::optional<bool> Line::yes_or_no(Field field) const {
  const Cell* const cell = section_.cell(row_, field);
  if (cell == nullptr) return std::nullopt;
  // Signs and points are lost in the lookup, so "-1" and "0.1" must not get there.
  const bool is_a_word = !looks_numeric(*cell) || narrowed(cell->text).size() == 1;
  const Meanings meanings = is_a_word ? meanings_of(cell->text) : Meanings();
  if (meanings.has(Meaning::x) && section_.columns.at(field).has_circles) return false;
  if (meanings.has_any({Meaning::yes, Meaning::no})) return meanings.has(Meaning::yes);
  if (cell->text == "1.0" || cell->text == "0.0") return cell->text[0] == '1';
  if (const auto said = read_title(cell->text).field) {
    if (said == field) return true;
    for (const auto& [one, other] : {std::pair(Field::stackable, Field::not_stackable),
                                     {Field::this_side_up, Field::tiltable},
                                     {Field::rotatable, Field::orientation_locked}}) {
      if ((said == one && field == other) || (said == other && field == one)) return false;
    }
  }
  complain(field, excerpt(cell->text) + " is neither yes nor no");
  return std::nullopt;
}

Vector Line::size() const {
  Vector edges = numbers(Field::size, Need::positive);
  if (!edges.empty()) {
    const auto height = edges.begin() + section_.columns.at(Field::size).title.height_place;
    std::rotate(height, height + 1, edges.end());
  }
  for (const Field edge : edge_fields) {
    if (section_.has(edge)) edges.push_back(number(edge, Need::positive).value_or(0));
  }
  return edges;
}

int Line::count(Warnings& warnings) const {
  if (!section_.has(Field::count)) return 1;
  if (section_.cell(row_, Field::count) == nullptr)
    warnings.push_back(fmt::format("line {}: the count is empty, and was read as 1", row_.line));
  if (is_shared(Field::count))
    complain(Field::count, "the cell is merged with the one above, so it is not this row's own");
  const double value = number(Field::count, Need::positive).value_or(1);
  if (value != std::floor(value))
    complain(Field::count, fmt::format("must be a whole number, not {}", value));
  return static_cast<int>(std::clamp<double>(value, 1, limits::pieces + 1));
}

std::optional<double> Line::mass(int count, const ReadOptions& options) const {
  const Field field = section_.has(Field::line_mass) ? Field::line_mass : Field::mass;
  if (!section_.has(field)) return std::nullopt;
  const bool is_of_the_line =
      options.mass_per.empty() ? field == Field::line_mass : options.mass_per == "line";
  if (section_.cell(row_, field) == nullptr) complain(field, "the cell is empty");
  if (is_of_the_line && is_shared(field))
    complain(field, "the cell is merged with the one above, so it is not this row's own");
  const double value = number(field, Need::not_negative).value_or(0);
  return is_of_the_line ? tidy(value / count) : value;
}

/// A rotation that is named stands. Otherwise the strictest of the columns counts.
std::optional<Rotation> Line::rotation() const {
  for (const Field field : {Field::rotation, Field::this_side_up}) {
    const Cell* const cell = section_.cell(row_, field);
    if (const auto named = cell != nullptr ? rotation_named(cell->text) : std::nullopt) return named;
  }
  std::optional<bool> turns = yes_or_no(Field::rotatable);
  if (const Cell* const cell = section_.cell(row_, Field::rotation)) {
    // Numbers there are some program's codes.
    const Meanings meanings = looks_numeric(*cell) ? Meanings() : meanings_of(cell->text);
    if (!meanings.has_any({Meaning::yes, Meaning::no}))
      complain(Field::rotation,
               excerpt(cell->text) + " is not one of none, upright, any, or a list of edges");
    turns = turns.value_or(true) && meanings.has_any({Meaning::yes, Meaning::no}) &&
            yes_or_no(Field::rotation) == true;
  }
  const bool is_locked = yes_or_no(Field::orientation_locked).value_or(false);
  const std::optional<bool> stays_upright = yes_or_no(Field::this_side_up);
  const std::optional<bool> tilts = yes_or_no(Field::tiltable);
  if (is_locked || turns == false) return Rotation::none();
  if (stays_upright == true || tilts == false) return Rotation::upright();
  return stays_upright || tilts ? std::optional(Rotation::any()) : std::nullopt;
}

std::optional<int> Line::stop() const {
  const std::optional<double> value = number(Field::stop, Need::positive);
  if (!value) return std::nullopt;
  if (*value != std::floor(*value) || *value > INT32_MAX)
    complain(Field::stop, fmt::format("must be a whole number, not {}", *value));
  return static_cast<int>(std::clamp<double>(*value, 1, INT32_MAX));
}

std::vector<std::string> Line::codes() const {
  const Cell* const cell = section_.cell(row_, Field::codes);
  std::vector<std::string> codes = split(cell != nullptr ? narrowed(cell->text) : "", " ,;/+|\n");
  std::erase(codes, "");
  return codes;
}

Item Line::item(const ReadOptions& options, Warnings& warnings) const {
  Item item;
  item.size = size();
  item.count = count(warnings);
  item.mass = mass(item.count, options);
  item.rotation = rotation();
  const bool is_forbidden = yes_or_no(Field::not_stackable).value_or(false);
  item.stackable = yes_or_no(Field::stackable).value_or(true) && !is_forbidden;
  item.max_top_load = number(Field::max_top_load, Need::not_negative);
  item.floor_only = yes_or_no(Field::floor_only).value_or(false);
  item.value = number(Field::value, Need::not_negative);
  item.stop = stop();
  item.penalty = number(Field::penalty, Need::not_negative);
  if (const Cell* const group = section_.cell(row_, Field::group)) item.group = group->text;
  item.codes = codes();
  item.fixed = point(Field::fixed_x, false);
  item.cg_offset = point(Field::cg_offset_x, true);
  return item;
}

}  // namespace trimpack::io
