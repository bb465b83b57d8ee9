#include "io/suggest/command_line.hpp"

#include <fmt/format.h>

#include "io/text.hpp"

namespace trimpack::io {
namespace {

/// Returns a text as a POSIX shell takes it for one word. A control character could drive the terminal, and
/// so it becomes a space.
std::string for_a_shell(const std::string& text) {
  const std::string word = without_controls(text);
  const auto is_safe = [](char byte) {
    return std::isalnum(static_cast<unsigned char>(byte)) != 0 ||
           std::string_view("-_./=,+:").find(byte) != std::string_view::npos;
  };
  return !word.empty() && std::ranges::all_of(word, is_safe) ? word
                                                             : "'" + replaced(word, "'", R"('\'')") + "'";
}

}  // namespace

const std::vector<TextFlag>& text_flags() {
  static const std::vector<TextFlag> flags{
      {"length-unit", &ReadOptions::length_unit, "Of lengths that name none: m, cm, mm, in, ft"},
      {"mass-unit", &ReadOptions::mass_unit, "Of masses that name none: kg, t, lb, g"},
      {"mass-per", &ReadOptions::mass_per, "What a mass is of: piece or line"},
      {"decimal", &ReadOptions::decimal, "The decimal mark: point or comma"},
      {"header-row", &ReadOptions::header_row, "The number of the header's line, or none"},
      {"merged-count", &ReadOptions::merged_count,
       "A count that is merged over rows is shared, or holds for each"},
      {"repeated-rows", &ReadOptions::repeated_rows,
       "Rows that give the list again after its total: load or skip"},
      {"encoding", &ReadOptions::encoding, "Such as windows-1251", false},
      {"sheet", &ReadOptions::sheet, "The name or number of a sheet in a workbook", false},
      {"rotation", &ReadOptions::rotation, "Of items that state none: none, upright, any", false}};
  return flags;
}

void apply(const Flag& flag, ReadOptions& options) {
  if (flag.name == "column") {
    const std::size_t equals = flag.value.find('=');
    if (equals == std::string::npos) throw InputError("--column: expected FIELD=HEADER");
    options.columns[flag.value.substr(0, equals)] = flag.value.substr(equals + 1);
  }
  if (flag.name == "hold") options.hold = flag.value;
  if (flag.name == "holds") options.holds = flag.value;
  if (flag.name == "aircraft") options.aircraft = flag.value;
  if (flag.name == "ignore-column") options.ignore_columns.push_back(flag.value);
  if (flag.name == "skip-incomplete") options.skip_incomplete = true;
  for (const TextFlag& known : text_flags()) {
    if (flag.name == known.name) options.*known.option = flag.value;
  }
}

Command command_for(const std::string& name, const ReadOptions& options) {
  Command words{"convert", name};
  const auto add = [&](const std::string& flag, const std::string& value) {
    if (!value.empty()) words.insert(words.end(), {"--" + flag, value});
  };
  add("hold", options.hold);
  add("holds", options.holds);
  add("aircraft", options.aircraft);
  for (const TextFlag& flag : text_flags()) add(flag.name, options.*flag.option);
  for (const auto& [field, title] : options.columns) add("column", fmt::format("{}={}", field, title));
  for (const std::string& title : options.ignore_columns) add("ignore-column", title);
  for (const auto& [setting, value] : options.settings) add(setting, value);
  if (options.skip_incomplete) words.emplace_back("--skip-incomplete");
  return words;
}

std::string line_of(Command command, const std::vector<Flag>& added) {
  Command words;
  for (const auto& [name, value] : added) {
    words.push_back("--" + name);
    if (!value.empty()) words.push_back(value);
  }
  // Nothing after two dashes is a flag.
  command.insert(std::ranges::find(command, "--"), words.begin(), words.end());
  std::ranges::transform(command, command.begin(), for_a_shell);
  return fmt::format("{}", fmt::join(command, " "));
}

}  // namespace trimpack::io
