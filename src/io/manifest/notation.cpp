#include "io/manifest/notation.hpp"

#include <fmt/format.h>

#include <array>

namespace trimpack::io {
namespace {

/// A longer text is none of these notations.
constexpr std::size_t longest_notation = 200;

/// The text between two edges of a size: a unit, the times sign, and the letter of the next edge.
struct Times {
  std::string unit;
  bool is_before_height = false;
};

std::optional<Times> times_in(const std::string& gap) {
  const std::vector<std::string> sides = split(with_plain_crosses(gap), "x*");
  if (sides.size() != 2) return std::nullopt;
  const Meanings label = meanings_of(sides[1]);
  const bool is_labelled = label.has_any({Meaning::length, Meaning::width, Meaning::depth, Meaning::height});
  if ((!sides[0].empty() && !unit_named(sides[0])) || (!sides[1].empty() && !is_labelled))
    return std::nullopt;
  return Times{sides[0], label.has(Meaning::height)};
}

/// Returns the unit of length that a text begins with, if any.
std::string leading_unit(const std::string& text) {
  const std::vector<Phrase> words = phrases_of(text);
  const bool has_unit = !words.empty() &&
                        unit_among(words[0].meanings).value_or(Unit()).measure == Measure::length &&
                        (words.size() == 1 || !words[0].meanings.has(Meaning::preposition));
  return has_unit ? words[0].text : "";
}

/// Returns the meanings of the words around a figure that may label it: the last before, and two after it.
Meanings labels_around(const std::string& before, const std::string& after) {
  const std::vector<Phrase> leading = phrases_of(before);
  std::vector<Phrase> labels = phrases_of(after);
  labels.resize(std::min<std::size_t>(labels.size(), leading_unit(after).empty() ? 1 : 2));
  if (!leading.empty()) labels.push_back(leading.back());
  return meanings_among(labels);
}

}  // namespace

double rough_number(const Cell& cell) {
  if (!looks_numeric(cell)) return 0;
  try {
    const std::string digits = with_plain_signs(cell.text);
    return to_number(trimmed(digits.substr(0, digits.find_first_not_of("0123456789.,' "))), '.');
  } catch (const InputError&) {
    return 0;
  }
}

Numerals::Numerals(std::string_view text, std::string_view joiners) : gaps(1) {
  const std::string plain = with_plain_signs(text);
  for (std::size_t at = 0; at < plain.size(); ++at) {
    const bool is_in_run = !runs.empty() && gaps.back().empty();
    const bool joins =
        is_in_run && joiners.find(plain[at]) != std::string_view::npos && is_digit(plain[at + 1]);
    if (!is_digit(plain[at]) && !joins) {
      gaps.back() += plain[at];
      continue;
    }
    if (!is_in_run) {
      runs.emplace_back();
      gaps.emplace_back();
    }
    runs.back() += plain[at];
  }
}

bool is_range_sign(std::string_view text) {
  constexpr std::array signs{"-", "--", "~", "–", "—", "〜", "..", "...", "…"};
  text = trimmed(text);
  return std::ranges::count(signs, text) > 0 || meanings_of(text).has(Meaning::to);
}

std::optional<std::string> upper_end_of(std::string_view text) {
  if (text.size() > longest_notation) return std::nullopt;
  const auto [runs, gaps] = Numerals(text, ".,' ");
  if (runs.size() != 2 || !gaps[0].empty()) return std::nullopt;
  // The unit may stand after both numbers.
  const std::string unit(trimmed(gaps[2]));
  if (!is_range_sign(unit.empty() ? gaps[1] : replaced(gaps[1], unit, "")) ||
      rough_number({runs[0]}) > rough_number({runs[1]}))
    return std::nullopt;
  return runs[1] + gaps[2];
}

std::string without_approximation(std::string_view text) {
  const std::size_t first_digit = std::min(text.find_first_of("0123456789"), text.size());
  const std::string_view lead = trimmed(text.substr(0, first_digit));
  const bool is_approximate =
      lead == "~" || lead == "≈" || (!lead.ends_with('-') && meanings_of(lead).has(Meaning::approximately));
  return std::string(is_approximate ? text.substr(first_digit) : text);
}

std::size_t edges_in(const Cell& cell) {
  if (!looks_numeric(cell) || cell.text.size() > longest_notation) return 0;
  try {
    return split_size(cell.text).size();
  } catch (const InputError&) {
    return 0;
  }
}

std::optional<std::string> size_within(std::string_view text) {
  if (text.size() > longest_notation) return std::nullopt;
  const auto [runs, gaps] = Numerals(text, ".,");
  std::vector<std::size_t> crosses;
  for (std::size_t n = 1; n < runs.size(); ++n) {
    if (times_in(gaps[n])) crosses.push_back(n);
  }
  if (crosses.size() != 2 || crosses[1] != crosses[0] + 1) return std::nullopt;
  const std::size_t middle = crosses[0];
  const Times first = times_in(gaps[middle]).value_or(Times());
  const Times second = times_in(gaps[middle + 1]).value_or(Times());
  const std::vector<Phrase> before = phrases_of(gaps[middle - 1]);
  const std::string unit = leading_unit(gaps[middle + 2]);
  std::array edges{runs[middle - 1] + (first.unit.empty() ? unit : first.unit),
                   runs[middle] + (second.unit.empty() ? unit : second.unit), runs[middle + 1] + unit};
  if (first.is_before_height) std::swap(edges[1], edges[2]);
  if (!before.empty() && before.back().meanings.has(Meaning::height))
    std::ranges::rotate(edges, edges.begin() + 1);
  return fmt::format("{}", fmt::join(edges, "x"));
}

std::optional<RoundSize> round_size_within(std::string_view text) {
  if (text.size() > longest_notation) return std::nullopt;
  const auto [runs, gaps] = Numerals(text, ".,");
  const auto sides_of = [](const std::string& gap) { return split(with_plain_crosses(gap), "x*"); };
  const auto is_cross = [&](const std::string& gap) { return sides_of(gap).size() == 2; };
  if (runs.size() < 2 || std::count_if(gaps.begin() + 1, gaps.end() - 1, is_cross) != 1) return std::nullopt;
  const auto cross =
      static_cast<std::size_t>(std::find_if(gaps.begin() + 1, gaps.end(), is_cross) - gaps.begin());
  const std::vector<std::string> sides = sides_of(gaps[cross]);
  std::array labels{labels_around(gaps[cross - 1], sides[0]), labels_around(sides[1], gaps[cross + 1])};
  if (labels[0].has(Meaning::diameter) == labels[1].has(Meaning::diameter)) return std::nullopt;
  const std::string unit = leading_unit(gaps[cross + 1]);
  const std::string own_unit = leading_unit(sides[0]);
  std::array edges{runs[cross - 1] + (own_unit.empty() ? unit : own_unit), runs[cross] + unit};
  const int along = labels[0].has(Meaning::diameter) ? 1 : 0;
  return RoundSize{edges[1 - along] + "x" + edges[along], labels[along].has(Meaning::length)};
}

std::optional<Unit> unit_in(const Cell& cell, Measure measure) {
  constexpr std::size_t longest_units = 40;
  if (cell.text.size() > longest_units) return std::nullopt;
  std::optional<Unit> found;
  for (const std::string& word : split(cell.text, "/,")) {
    const auto unit = unit_named(word);
    if (!unit) return std::nullopt;
    if (unit->measure == measure) found = unit;
  }
  return found;
}

}  // namespace trimpack::io
