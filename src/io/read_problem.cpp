#include "io/read_problem.hpp"

#include <fmt/format.h>

#include "io/encoding.hpp"
#include "io/files.hpp"
#include "io/holds.hpp"
#include "io/or_library.hpp"
#include "io/settings.hpp"
#include "io/xlsx/workbook.hpp"
#include "model/defaults.hpp"
#include "model/validate.hpp"

namespace trimpack {
namespace io {
namespace {

void refuse_manifest_options(const ReadOptions& options) {
  const std::array given{std::pair("--length-unit", !options.length_unit.empty()),
                         std::pair("--mass-unit", !options.mass_unit.empty()),
                         std::pair("--decimal", !options.decimal.empty()),
                         std::pair("--mass-per", !options.mass_per.empty()),
                         std::pair("--column", !options.columns.empty()),
                         std::pair("--ignore-column", !options.ignore_columns.empty()),
                         std::pair("--skip-incomplete", options.skip_incomplete)};
  for (const auto& [flag, is_given] : given) {
    if (is_given) throw InputError(std::string(flag) + " applies only to manifests");
  }
}

Manifest read_any_format(std::string_view bytes, const std::string& name, const ReadOptions& options,
                         Warnings& warnings) {
  if (bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw InputError("this is an old or encrypted Excel file; save it as xlsx or CSV");
  const bool is_workbook = bytes.starts_with("PK\x03\x04") || extension_of(name) == ".xlsx";
  const std::string text = is_workbook ? "" : decode(bytes, options.encoding, warnings);
  if (!is_workbook && trimmed(text).empty()) throw InputError("the file is empty");
  if (!is_workbook && !options.sheet.empty()) throw InputError("--sheet applies only to xlsx files");
  if (options.instance && !is_or_library(text))
    throw InputError("--instance applies only to OR-Library files");
  if (is_workbook) return read_manifest(read_workbook(bytes, options, warnings), name, options, warnings);
  const bool is_json = extension_of(name) == ".json" || trimmed(text).starts_with('{');
  if (!is_json && !is_or_library(text))
    return read_manifest(read_delimited(text, options), name, options, warnings);
  refuse_manifest_options(options);
  return {is_json ? problem_from_json(text) : problem_from_or_library(text, options.instance)};
}

void apply_hold_flags(Problem& problem, const ReadOptions& options, bool unit_is_clear) {
  if (!options.hold.empty() && !options.holds.empty())
    throw InputError("--holds: give either --hold or --holds, and not both");
  if (!options.hold.empty() && !options.aircraft.empty())
    throw InputError("--aircraft: give either --hold or --aircraft, and not both");
  if (!options.aircraft.empty()) at_place("--aircraft", [&] { set_aircraft(problem, options.aircraft); });
  if (!options.hold.empty()) {
    problem.holds.clear();
    at_place("--hold", [&] { set_hold(problem, options.hold, unit_is_clear); });
  }
  if (!options.holds.empty())
    at_place("--holds", [&] { set_hold_types(problem, options.holds, unit_is_clear); });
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

}  // namespace

Problem problem_from_bytes(std::string_view bytes, const std::string& name, const ReadOptions& options,
                           Warnings& warnings, Reading* reading) {
  Warnings found;
  Manifest manifest = at_place(name, [&] { return read_any_format(bytes, name, options, found); });
  Problem& problem = manifest.problem;
  apply_hold_flags(problem, options, !manifest.mixes_units);
  if (problem.hold.max.empty() && !is_shipment(problem))
    throw InputError(name +
                     ": hold: is missing; give --hold with a preset, a file or a size, --holds for a "
                     "shipment, or --aircraft for a flight");
  if (!options.rotation.empty()) set_default_rotation(problem, options.rotation);
  for (const auto& [setting, text] : options.settings) apply_setting(problem, setting, text);
  at_place(name, [&] { validate_by_lines(manifest); });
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
