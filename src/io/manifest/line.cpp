#include "io/manifest/line.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/manifest/notation.hpp"
#include "io/manifest/numbering.hpp"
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
  // Under one package's number, a blank or a repeat does what a merged cell does.
  const auto is_no_own = [&](Field field) {
    if (!section_.has(field) || is_shared(field)) return true;
    if (!section_.counts_by_numbers() || number_ == 0) return false;
    const Cell* const own = section_.cell(row_, field);
    const Cell* const above = section_.cell(*section_.cargo[number_ - 1], field);
    return own == nullptr || (above != nullptr && own->text == above->text);
  };
  const auto has_a_size = [&](Field field) { return section_.cell(row_, field) != nullptr; };
  const bool is_unnumbered_package =
      section_.cell(row_, Field::count) == nullptr && std::ranges::any_of(size_fields, has_a_size);
  return section_.has(Field::count) && is_no_own(Field::count) && !is_unnumbered_package &&
         std::ranges::all_of(size_fields, is_no_own) && is_no_own(Field::mass) && is_no_own(Field::line_mass);
}

bool Line::has_count_of_zero() const {
  const Cell* const cell = section_.cell(row_, Field::count);
  return cell != nullptr && !section_.counts_by_numbers() && looks_numeric(*cell) &&
         narrowed(cell->text).find_first_of("123456789") == std::string::npos;
}

bool Line::has_range_of_masses() const {
  return std::ranges::any_of(std::array{Field::mass, Field::line_mass}, [&](Field field) {
    const Cell* const cell = section_.cell(row_, field);
    return cell != nullptr && !cell->is_number() && upper_end_of(without_approximation(cell->text));
  });
}

int Line::rows_under_its_count() const {
  if (is_shared(Field::count)) return 0;
  int rows = 1;
  for (std::size_t n = number_ + 1; n < section_.cargo.size(); ++n) {
    const Line below(section_, n, figures_, options_, doubts_);
    if (!below.is_shared(Field::count)) break;
    rows += below.lack() ? 0 : 1;
  }
  return rows;
}

std::optional<std::string> Line::lack() const {
  const auto is_own = [&](Field field) { return section_.has(field) && !is_shared(field); };
  const bool has_own_count = is_own(Field::count);
  for (const Field field : fields_of_size()) {
    const Cell* const cell = section_.cell(row_, field);
    const auto because = [&](const std::string& cause) {
      return fmt::format("{}: {}", place_of(section_, row_, field), cause);
    };
    if (cell == nullptr) return because("the cell is empty");
    if (!has_own_count && std::ranges::none_of(size_fields, is_own))
      return because("the cell is merged with the one above, and the row has no count of its own");
    const std::string text = narrowed(cell->text);
    if (cell->sort != Cell::Sort::unreadable) {
      if (text.find_first_of("0123456789") == std::string::npos || text.starts_with('#'))
        return because(excerpt(text) + " is not a number");
      if (text.find_first_of("123456789") == std::string::npos)
        return because("must be positive, not " + excerpt(text));
    }
    try {
      if (options_.skip_incomplete) static_cast<void>(figures_.read(section_, row_, field, Need::positive));
    } catch (const InputError& error) {
      return because(error.what());
    }
  }
  return std::nullopt;
}

/// Leaving out a size, a mass or a count would spoil the problem, so only a rule's column gets that remedy.
void Line::complain(Field field, const std::string& cause) const {
  const Column& column = section_.columns.at(field);
  const std::string message = fmt::format("{}: {}", place_of(section_, row_, field), cause);
  if (std::ranges::count(size_fields, field) > 0)
    return doubts_.add(message + "; --skip-incomplete leaves the row out");
  if (column.title.rank < 0) return doubts_.add(message);
  doubts_.add(message + "; --ignore-column leaves the column out",
              is_rule(field) ? std::vector{Remedy{{column.left_out()}}} : std::vector<Remedy>());
}

Vector Line::numbers(Field field, Need need) const {
  try {
    return figures_.read(section_, row_, field, need);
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
  const Title title = read_title(cell->text);
  if (field == Field::fragile && title.suspect == field && title.is_all_known &&
      title.meanings.has(Meaning::negation))
    return false;
  if (const auto said = title.field) {
    if (said == field || (said == Field::stackable && field == Field::stacks_on_others)) return true;
    for (const auto& [one, other] : {std::pair(Field::stackable, Field::not_stackable),
                                     {Field::stacks_on_others, Field::not_stackable},
                                     {Field::this_side_up, Field::tiltable},
                                     {Field::rotatable, Field::orientation_locked}}) {
      if ((said == one && field == other) || (said == other && field == one)) return false;
    }
  }
  complain(field, excerpt(cell->text) + " is neither yes nor no");
  return std::nullopt;
}

std::vector<Field> Line::fields_of_size() const {
  if (section_.round_size(row_)) return {Field::size};
  const auto figure = [&](Field field) {
    try {
      const Vector values = figures_.read(section_, row_, field, Need::any);
      return values.empty() ? 0 : values[0];
    } catch (const InputError&) {
      return infinity;  // The cell is refused where it is needed.
    }
  };
  std::vector<Field> fields;
  std::ranges::copy_if(size_fields, std::back_inserter(fields),
                       [&](Field field) { return field != Field::diameter && section_.has(field); });
  if (!section_.has(Field::diameter) || fields.empty()) return fields;
  const double diameter = figure(Field::diameter);
  const bool takes_boxes = section_.has(Field::size) || fields.size() == edge_fields.size();
  if (takes_boxes && (diameter == 0 || section_.has(Field::size))) return fields;
  // The edges may repeat the diameter. If all that are given do, the height is the axis.
  std::vector<Field> axes = fields;
  std::erase_if(axes, [&](Field edge) { return figure(edge) == 0 || figure(edge) == diameter; });
  if (axes.size() > 1 && takes_boxes) return fields;
  if (axes.empty()) axes = {fields.back()};
  axes.insert(axes.begin(), Field::diameter);
  return axes;
}

Vector Line::size() const {
  Vector edges;
  for (const Field field : fields_of_size()) {
    if (field != Field::size) {
      edges.push_back(number(field, Need::positive).value_or(0));
    } else if (edges = numbers(field, Need::positive); edges.size() == 3) {
      const auto height = edges.begin() + section_.columns.at(Field::size).title.height_place;
      std::rotate(height, height + 1, edges.end());
    }
  }
  return edges;
}

/// A cylinder that has a length or a width, and no height, lies. Keeping it upright then keeps it lying.
void Line::make_round(Item& item) const {
  const std::vector<Field> fields = fields_of_size();
  const std::optional<RoundSize> in_one_cell = section_.round_size(row_);
  if (item.size.empty() || (!in_one_cell && fields.front() != Field::diameter)) return;
  if (fields.size() > 2)
    return complain(fields[2], "a cylinder has a diameter and one more size, and this row has two");
  item.shape = ItemShape::cylinder;
  item.size.insert(item.size.begin(), item.size.front());
  const bool lies = in_one_cell ? in_one_cell->lies : fields[1] != Field::height;
  if (lies && item.rotation.value_or(Rotation::none()) != Rotation::any()) item.rotation = lying;
}

int Line::count(int sharers, Warnings& warnings) const {
  if (!section_.has(Field::count)) return 1;
  const Cell* const cell = section_.cell(row_, Field::count);
  if (cell == nullptr)
    warnings.push_back(fmt::format("line {}: the count is empty, and was read as 1", row_.line));
  double value = cell != nullptr && section_.counts_by_numbers()
                     ? static_cast<double>(packages_numbered_in(row_, section_.columns.at(Field::count)))
                     : number(Field::count, Need::positive).value_or(1);
  if (value != std::floor(value))
    complain(Field::count, fmt::format("must be a whole number, not {}", value));
  if (sharers > 1) value = share_of(value, sharers);
  // The last package may be only partly full.
  value = std::ceil(value / number(Field::per_package, Need::positive).value_or(1));
  return static_cast<int>(std::clamp<double>(value, 1, limits::pieces + 1));
}

/// A merged count that is the number of its rows gives each of them one piece. Any other needs the flag.
double Line::share_of(double count, int sharers) const {
  if (options_.merged_count == "each") return count;
  const bool divides = std::fmod(count, sharers) == 0;
  const bool is_settled = divides && (count == sharers || options_.merged_count == "shared");
  if (!is_settled && !is_shared(Field::count)) {
    const std::vector<Remedy> both{{{{"merged-count", "shared"}}}, {{{"merged-count", "each"}}, 1}};
    doubts_.add(
        fmt::format(
            "{}: the count of {} is merged over {} rows, {}; --merged-count each gives it to every row",
            place_of(section_, row_, Field::count), count, sharers,
            divides ? "and --merged-count shared divides it among them"
                    : "and cannot be divided evenly among them"),
        divides ? both : std::vector<Remedy>());
  }
  return count / sharers;
}

std::optional<double> Line::mass(int count) const {
  const Field field = section_.has(Field::line_mass) ? Field::line_mass : Field::mass;
  if (!section_.has(field)) return std::nullopt;
  const bool is_of_the_line =
      options_.mass_per.empty() ? field == Field::line_mass : options_.mass_per == "line";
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

std::optional<int> Line::whole_number(Field field) const {
  const std::optional<double> value = number(field, Need::positive);
  if (!value) return std::nullopt;
  if (*value != std::floor(*value) || *value > INT32_MAX)
    complain(field, fmt::format("must be a whole number, not {}", *value));
  return static_cast<int>(std::clamp<double>(*value, 1, INT32_MAX));
}

std::string Line::text(Field field) const {
  const Cell* const cell = section_.cell(row_, field);
  return cell != nullptr ? cell->text : "";
}

std::vector<std::string> Line::words(Field field, std::string_view separators) const {
  std::vector<std::string> all = split(narrowed(text(field)), separators);
  std::erase(all, "");
  return all;
}

Item Line::item(int sharers, Warnings& warnings) const {
  Item item;
  item.size = size();
  item.count = count(sharers, warnings);
  item.mass = mass(item.count);
  item.rotation = rotation();
  make_round(item);
  const bool is_forbidden = yes_or_no(Field::not_stackable).value_or(false);
  item.stackable = yes_or_no(Field::stackable).value_or(true) && !is_forbidden;
  item.max_top_load = number(Field::max_top_load, Need::not_negative);
  item.floor_only = yes_or_no(Field::floor_only).value_or(false);
  item.floor_only = !yes_or_no(Field::stacks_on_others).value_or(true) || item.floor_only;
  item.value = number(Field::value, Need::not_negative);
  item.max_layers = whole_number(Field::max_layers);
  item.fragile = yes_or_no(Field::fragile).value_or(false);
  item.stack_class = text(Field::stack_class);
  item.stop = whole_number(Field::stop);
  item.penalty = number(Field::penalty, Need::not_negative);
  item.group = text(Field::group);
  item.codes = words(Field::codes, " ,;/+|\n");
  item.max_per_hold = whole_number(Field::max_per_hold);
  item.holds = words(Field::holds, " ,;|\n");
  item.fixed = point(Field::fixed_x, false);
  item.cg_offset = point(Field::cg_offset_x, true);
  return item;
}

}  // namespace trimpack::io
