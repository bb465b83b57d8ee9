#include "io/quantity.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "io/text.hpp"
#include "model/units.hpp"

namespace trimpack::io {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

/// Whether separators split the whole part into thousands.
bool is_grouped_well(std::string_view whole) {
  const std::vector<std::string> groups = split(whole, "., '");
  const auto of_three = [](const std::string& group) { return group.size() == 3; };
  return groups.size() == 1 || (!groups[0].empty() && groups[0].size() <= 3 && groups[0][0] != '0' &&
                                std::all_of(groups.begin() + 1, groups.end(), of_three));
}

std::string_view without_sign(std::string_view digits) {
  return digits.substr(digits.find_first_of("+-") == 0 ? 1 : 0);
}

}  // namespace

Unit unit_of(const Units& units, Measure measure) {
  if (measure == Measure::none) return {};
  return {measure, measure == Measure::length ? si_factor(units.length) : si_factor(units.mass)};
}

std::optional<Unit> unit_among(const Meanings& meanings) {
  const auto length = [](LengthUnit unit) { return Unit{Measure::length, si_factor(unit)}; };
  const auto mass = [](MassUnit unit) { return Unit{Measure::mass, si_factor(unit)}; };
  static const std::array units{
      std::pair(Meaning::m, length(LengthUnit::m)),     std::pair(Meaning::cm, length(LengthUnit::cm)),
      std::pair(Meaning::mm, length(LengthUnit::mm)),   std::pair(Meaning::in, length(LengthUnit::in)),
      std::pair(Meaning::ft, length(LengthUnit::ft)),   std::pair(Meaning::kg, mass(MassUnit::kg)),
      std::pair(Meaning::t, mass(MassUnit::t)),         std::pair(Meaning::lb, mass(MassUnit::lb)),
      std::pair(Meaning::g, Unit{Measure::mass, 0.001})};
  for (const auto& [meaning, unit] : units) {
    if (meanings.has(meaning)) return unit;
  }
  return std::nullopt;
}

std::optional<Unit> unit_named(std::string_view word) {
  if (word.ends_with('.')) word.remove_suffix(1);
  // Signs would be lost in the lookup.
  return word.find_first_of("/*+-.,<>~=() ") == nowhere ? unit_among(meanings_of(word)) : std::nullopt;
}

double convert(double value, const Unit& from, const Unit& to) {
  return from == to ? value : tidy(value * from.si / to.si);
}

std::string with_plain_signs(std::string_view text) {
  std::string plain = narrowed(text);
  for (const auto& [fancy, simple] :
       {std::pair("\u00A0", " "), {"\u202F", " "}, {"\u2009", " "}, {"’", "'"}, {"−", "-"}}) {
    if (plain.find(fancy) != nowhere) plain = replaced(plain, fancy, simple);
  }
  return plain;
}

Quantity split_quantity(std::string_view text, Measure measure) {
  std::string plain = lower_case(with_plain_signs(text));
  if (plain.starts_with('\'')) plain.erase(0, 1);  // How a spreadsheet marks a number as text.
  std::size_t end = std::min(plain.find_first_not_of("0123456789.,' +-"), plain.size());
  if (end + 1 < plain.size() && plain[end] == 'e' &&
      (is_digit(plain[end + 1]) || plain[end + 1] == '+' || plain[end + 1] == '-')) {
    end = std::min(plain.find_first_not_of("0123456789", end + 2), plain.size());
  }
  Quantity quantity{std::string(trimmed(std::string_view(plain).substr(0, end))), {}};
  if (std::ranges::none_of(quantity.digits, is_digit)) throw InputError(excerpt(text) + " is not a number");
  const std::string_view word = trimmed(std::string_view(plain).substr(end));
  if (word.empty()) return quantity;
  quantity.unit = unit_named(word);
  if (quantity.unit && quantity.unit->measure == measure) return quantity;
  if (measure == Measure::none) throw InputError(excerpt(text) + " is not a number");
  throw InputError(fmt::format("{}: {} is not a unit of {} ({})", excerpt(text), excerpt(word),
                               measure == Measure::length ? "length" : "mass", names_of_units(measure)));
}

std::string with_plain_crosses(std::string_view text) {
  return replaced(replaced(lower_case(text), "×", "x"), "х", "x");
}

std::vector<Quantity> split_size(std::string_view text) {
  std::vector<Quantity> edges;
  for (const std::string& part : split(with_plain_crosses(narrowed(text)), "x*/")) {
    edges.push_back(split_quantity(part, Measure::length));
  }
  for (Quantity& edge : edges) edge.unit = edge.unit ? edge.unit : edges.back().unit;
  return edges;
}

std::optional<char> proven_decimal_mark(std::string_view digits) {
  digits = without_sign(digits);
  const std::size_t last = digits.find_last_of(".,");
  if (last == nowhere) return std::nullopt;
  const char mark = digits[last];
  if (digits.find(mark) != last) return mark == '.' ? ',' : '.';
  const bool could_be_thousands =
      digits.find_first_of("., '") == last && digits.find('e') == nowhere && is_grouped_well(digits);
  return could_be_thousands ? std::nullopt : std::optional(mark);
}

double to_number(std::string_view digits, std::optional<char> mark) {
  if (const auto proven = proven_decimal_mark(digits)) mark = proven;
  if (!mark && digits.find_first_of(".,") != nowhere) {
    throw InputError(
        excerpt(digits) +
        " could have a decimal mark or a thousands separator; give --decimal point or --decimal comma");
  }
  const std::string_view magnitude = without_sign(digits);
  const std::size_t whole_end =
      std::min({magnitude.find(mark.value_or('.')), magnitude.find('e'), magnitude.size()});
  std::string plain(magnitude.substr(0, whole_end));
  const bool grouped_well = is_grouped_well(plain);
  std::erase_if(plain, [](char c) { return c == '.' || c == ',' || c == ' ' || c == '\''; });
  plain += replaced(magnitude.substr(whole_end), ",", ".");
  double value = 0;
  const auto [end, error] = std::from_chars(plain.data(), plain.data() + plain.size(), value);
  if (!grouped_well || error != std::errc() || end != plain.data() + plain.size() || !std::isfinite(value) ||
      plain[0] == '-') {
    throw InputError(excerpt(digits) + " is not a finite number");
  }
  return digits.starts_with('-') ? -value : value;
}

}  // namespace trimpack::io
