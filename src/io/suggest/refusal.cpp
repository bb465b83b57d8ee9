#include "io/suggest/refusal.hpp"

#include <fmt/format.h>

#include "model/defaults.hpp"
#include "model/names.hpp"

namespace trimpack::io {

std::string preview_of(const PossibleReading& reading) {
  constexpr std::size_t most_rows = 3;
  constexpr std::size_t longest_note = 200;
  const Manifest& manifest = reading.manifest;
  const Problem& problem = manifest.problem;
  const auto in_unit = [&](double mass) {
    return fmt::format("{:.7g} {}", mass, name_of(problem.units.mass));
  };
  std::string text;
  double mass = 0;
  for (std::size_t n = 0; n < problem.items.size(); ++n) {
    const Item& item = problem.items[n];
    mass += item.count * item.mass.value_or(0);
    if (n >= most_rows) continue;
    const bool is_round = item.shape == ItemShape::cylinder;
    text +=
        fmt::format("\n    line {}: {} of {}, {}{:.6g} {}{}", manifest.lines[n], item.count, excerpt(item.id),
                    is_round ? "Ø" : "", fmt::join(std::span(item.size).subspan(is_round ? 1 : 0), " × "),
                    name_of(problem.units.length), item.mass ? ", " + in_unit(*item.mass) + " each" : "");
  }
  if (problem.items.size() > most_rows)
    text += fmt::format("\n    and {} more rows", problem.items.size() - most_rows);
  text += fmt::format("\n    pieces: {}; total mass: {}", piece_count(problem),
                      has_masses(problem) ? in_unit(mass) : "not given");
  if (manifest.differences > 0) text += "\n    this differs from the totals or volumes that the list states";
  for (const auto& [name, value] : reading.flags) {
    if (name == "ignore-column")
      text += fmt::format("\n    what the column {} says is not applied", excerpt(value));
  }
  if (const std::string& rows = manifest.reading.left_out; !rows.empty())
    text += "\n    " + (rows.size() <= longest_note ? rows : "many rows are left out, for want of a size");
  return text;
}

std::string refusal_of(const Manifest& refused, const Readings& readings, const Command& command,
                       bool has_hold) {
  std::string text = refused.doubts.text();
  if (refused.doubts.first_remedies().empty()) return text;
  text += "\n\nThe columns were taken for:";
  for (const ColumnUse& column : refused.column_uses)
    text += fmt::format("\n  {:<3} {:<12}  {}", column.letters, column.use,
                        column.title ? excerpt(*column.title) : "(no title)");
  const std::size_t count = readings.plausible.size();
  if (readings.are_too_many)
    return text + "\n\nToo many readings are plausible for a command to be suggested.";
  if (count == 0) {
    const std::string remains =
        readings.obstacle.empty() ? "" : " With flags for the rest, this remains:\n  ";
    return text + "\n\nNo command was found that reads it." + remains + readings.obstacle;
  }
  if (count > 1)
    text += fmt::format("\n\n{} readings are plausible, and nothing in the list tells them apart.", count);
  for (const PossibleReading& reading : readings.plausible) {
    text +=
        fmt::format("\n\n{} it as:{}\n  {}",
                    has_hold ? "This command reads" : "With a hold, these flags read", preview_of(reading),
                    has_hold ? "trimpack " + line_of(command, reading.flags) : line_of({}, reading.flags));
  }
  return text;
}

}  // namespace trimpack::io
