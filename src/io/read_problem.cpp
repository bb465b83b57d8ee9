#include "io/read_problem.hpp"

#include <fmt/format.h>

#include <variant>

#include "io/encoding.hpp"
#include "io/files.hpp"
#include "io/holds.hpp"
#include "io/or_library.hpp"
#include "io/settings.hpp"
#include "io/suggest/refusal.hpp"
#include "io/workbook/workbook.hpp"
#include "model/defaults.hpp"
#include "model/validate.hpp"

namespace trimpack {
namespace io {
namespace {

void refuse_manifest_options(const ReadOptions& options) {
  std::vector given{std::pair("column", !options.columns.empty()),
                    std::pair("ignore-column", !options.ignore_columns.empty()),
                    std::pair("skip-incomplete", options.skip_incomplete)};
  for (const TextFlag& flag : text_flags())
    given.emplace_back(flag.name, flag.is_of_manifests && !(options.*flag.option).empty());
  for (const auto& [flag, is_given] : given) {
    if (is_given) throw InputError(fmt::format("--{} applies only to manifests", flag));
  }
}

/// Web shops and older programs export such text under the name .xls.
bool is_markup(std::string_view text) {
  const std::string start = lower_case(trimmed(text).substr(0, 9));
  return std::ranges::any_of(std::array{"<html", "<?xml", "<table", "<!doctype"},
                             [&](const char* opening) { return start.starts_with(opening); });
}

/// A file is a table of cargo, or a whole problem.
using Content = std::variant<Table, Problem>;

Content content_of_file(std::string_view bytes, const std::string& name, const ReadOptions& options,
                        Warnings& warnings) {
  const bool is_book = is_workbook(bytes, name);
  const std::string text = is_book ? "" : decode(bytes, options.encoding, warnings);
  if (!is_book && trimmed(text).empty()) throw InputError("the file is empty");
  if (!is_book && !options.sheet.empty()) throw InputError("--sheet applies only to xlsx, xls and ods files");
  if (options.instance && !is_or_library(text))
    throw InputError("--instance applies only to OR-Library files");
  if (is_book) return read_workbook(bytes, options, warnings);
  if (is_markup(text))
    throw InputError("this is HTML or XML; open it in a spreadsheet, and save it as xlsx or CSV");
  const bool is_json = extension_of(name) == ".json" || trimmed(text).starts_with('{');
  if (!is_json && !is_or_library(text)) return read_delimited(text, options);
  refuse_manifest_options(options);
  return is_json ? problem_from_json(text) : problem_from_or_library(text, options.instance);
}

void apply_hold_flags(Problem& problem, const ReadOptions& options, bool unit_is_clear,
                      const Uploads& uploads) {
  if (!options.hold.empty() && !options.holds.empty())
    throw InputError("--holds: give either --hold or --holds, and not both");
  if (!options.hold.empty() && !options.aircraft.empty())
    throw InputError("--aircraft: give either --hold or --aircraft, and not both");
  if (!options.aircraft.empty())
    at_place("--aircraft", [&] { set_aircraft(problem, options.aircraft, uploads); });
  if (!options.hold.empty()) {
    problem.holds.clear();
    at_place("--hold", [&] { set_hold(problem, options.hold, unit_is_clear, uploads); });
  }
  if (!options.holds.empty())
    at_place("--holds", [&] { set_hold_types(problem, options.holds, unit_is_clear, uploads); });
}

/// A code that is spelled otherwise in the manifest would not be segregated.
void warn_of_unknown_codes(const Problem& problem, const ReadOptions& options, Warnings& warnings) {
  for (const auto& [setting, text] : options.settings) {
    for (const std::string& code : setting == "segregate" ? split(text, ",") : std::vector<std::string>()) {
      const auto has_it = [&](const Item& item) { return std::ranges::count(item.codes, code) > 0; };
      if (std::ranges::none_of(problem.items, has_it))
        warnings.insert(warnings.begin(), "--segregate: no piece has the code " + excerpt(code));
    }
  }
}

/// A manifest has lines, where a problem has items.
void validate_by_lines(const Manifest& manifest) {
  constexpr std::string_view opening = "items[";
  try {
    validate(manifest.problem);
  } catch (const InputError& error) {
    const std::string message = error.what();
    if (manifest.lines.empty() || !message.starts_with(opening)) throw;
    throw InputError(fmt::format("line {}: {}", manifest.lines.at(std::stoi(message.substr(opening.size()))),
                                 trimmed(message.substr(message.find(']') + 2))));
  }
}

void set_default_rotation(Problem& problem, const std::string& words) {
  const auto rotation = rotation_from_words(words);
  if (!rotation) throw InputError("--rotation: " + excerpt(words) + " is not one of none, upright, any");
  for (Item& item : problem.items) item.rotation = item.rotation ? item.rotation : rotation;
}

bool names_a_hold(const ReadOptions& options) {
  return !options.hold.empty() || !options.holds.empty() || !options.aircraft.empty();
}

/// Gives the cargo its hold and the rules of the flags, and validates the problem.
void complete(Manifest& manifest, const std::string& name, const ReadOptions& options,
              const Uploads& uploads) {
  Problem& problem = manifest.problem;
  apply_hold_flags(problem, options, !manifest.mixes_units, uploads);
  if (problem.hold.max.empty() && !is_shipment(problem))
    throw InputError(name +
                     ": hold: is missing; give --hold with a preset, a file or a size, --holds for a "
                     "shipment, or --aircraft for a flight");
  if (!options.rotation.empty()) set_default_rotation(problem, options.rotation);
  for (const auto& [setting, text] : options.settings) apply_setting(problem, setting, text);
  at_place(name, [&] { validate_by_lines(manifest); });
}

/// The first rows are enough to choose among many readings.
Table first_rows_of(const Table& table) {
  constexpr std::size_t most_rows = 300;
  constexpr std::size_t most_cells = 30'000;
  Table sample;
  sample.delimiter = table.delimiter;
  for (const TableRow& row : table.rows) {
    if (sample.rows.size() == most_rows || sample.cells() > most_cells) break;
    sample.append(row);
  }
  return sample;
}

Readings readings_of(std::string_view bytes, const std::string& name, const ReadOptions& options,
                     const Table& sample, const Uploads& uploads) {
  const auto read = [&](const Table& table, const ReadOptions& trial) {
    Warnings ignored;
    Manifest manifest = read_manifest(table, trial, ignored);
    if (!manifest.doubts.any() && names_a_hold(trial)) complete(manifest, name, trial, uploads);
    return manifest;
  };
  // Other flags may choose another sheet or delimiter, so the whole trial starts again from the bytes.
  const auto whole = [&](const ReadOptions& trial) {
    Warnings ignored;
    return read(std::get<Table>(content_of_file(bytes, name, trial, ignored)), trial);
  };
  return find_readings(
      options, sample.cells(), [&](const ReadOptions& trial) { return read(sample, trial); }, whole);
}

}  // namespace

Examination examine_cargo(std::string_view bytes, const std::string& name, const ReadOptions& options,
                          const Uploads& uploads) {
  Examination found;
  at_place(name, [&] {
    Content content = content_of_file(bytes, name, options, found.warnings);
    if (Problem* const problem = std::get_if<Problem>(&content)) {
      found.manifest.problem = std::move(*problem);
      return;
    }
    Table& table = std::get<Table>(content);
    at_place(found.origin = table.origin, [&] {
      found.manifest = read_manifest(table, options, found.warnings);
      if (found.manifest.doubts.first_remedies().empty()) return;
      table = first_rows_of(table);
      found.readings = readings_of(bytes, name, options, table, uploads);
    });
  });
  return found;
}

Problem problem_from_bytes(std::string_view bytes, const std::string& name, const ReadOptions& options,
                           Warnings& warnings, Reading* reading, const Command& typed,
                           const Uploads& uploads) {
  auto [manifest, readings, found, origin] = examine_cargo(bytes, name, options, uploads);
  if (manifest.doubts.any()) {
    throw InputError(
        fmt::format("{}: {}{}{}", name, origin, origin.empty() ? "" : ": ",
                    refusal_of(manifest, readings, typed.empty() ? command_for(name, options) : typed,
                               names_a_hold(options))));
  }
  complete(manifest, name, options, uploads);
  Problem& problem = manifest.problem;
  if (is_flight(problem) && legs_of(*problem.aircraft).front().fuel.mass == 0)
    found.insert(found.begin(), "the flight has no fuel; --legs gives that of each leg");
  warn_of_unknown_codes(problem, options, found);
  const auto has_payload = [](const HoldType& type) { return type.hold.max_mass.has_value(); };
  if ((problem.hold.max_mass || std::ranges::any_of(problem.holds, has_payload)) && !has_masses(problem))
    found.emplace_back("no masses are given, so the payload limit cannot apply");
  for (const std::string& warning : found) warnings.push_back(name + ": " += warning);
  if (reading != nullptr) *reading = std::move(manifest.reading);
  return std::move(problem);
}

}  // namespace io

Problem read_problem(const std::string& path, const ReadOptions& options,
                     std::vector<std::string>* warnings) {
  io::Warnings ignored;
  return io::problem_from_bytes(io::read_file(path), path, options,
                                warnings != nullptr ? *warnings : ignored);
}

}  // namespace trimpack
