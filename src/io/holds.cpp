#include "io/holds.hpp"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>

#include "io/encoding.hpp"
#include "io/files.hpp"
#include "io/quantity.hpp"
#include "io/text.hpp"
#include "model/defaults.hpp"
#include "model/units.hpp"
#include "model/validate.hpp"
#include "util/embedded.hpp"

namespace trimpack::io {
namespace {

void adopt_hold(Problem& problem, const HoldFile& file, bool unit_is_clear) {
  if (!file.units && !unit_is_clear)
    throw InputError("the manifest mixes units, so the hold file needs its own \"units\"");
  const Units units = file.units.value_or(problem.units);
  problem.hold = trimpack::convert(file.hold, units, problem.units);
  if (file.aircraft) problem.aircraft = trimpack::convert(*file.aircraft, units, problem.units);
}

Vector hold_edges(const Problem& problem, const std::string& text, bool unit_is_clear) {
  const Unit unit = unit_of(problem.units, Measure::length);
  Vector edges;
  for (const Quantity& edge : split_size(text)) {
    if (!edge.unit && !unit_is_clear)
      throw InputError("the manifest mixes units, so name one, as in 20x3.45x3.4m");
    if (!proven_decimal_mark(edge.digits) && edge.digits.find(',') != std::string::npos) {
      throw InputError(excerpt(edge.digits) +
                       " is ambiguous; write a decimal point, and no thousands separator");
    }
    edges.push_back(convert(to_number(edge.digits, '.'), edge.unit.value_or(unit), unit));
    if (edges.back() <= 0) throw InputError("every edge must be positive, not " + edge.digits);
  }
  return edges;
}

int count_of_holds(const std::string& text) {
  const double count = to_number(text, '.');
  if (count < 0 || count != std::floor(count))
    throw InputError("a count must be a whole number, or blank for no limit, not " + excerpt(text));
  return static_cast<int>(std::min<double>(count, INT32_MAX));
}

/// The presets in one folder, and the files like them.
template <class File>
class Shelf {
 public:
  Shelf(std::string_view folder, File (*parse)(std::string_view)) : parse_(parse) {
    for (const auto& [name, content] : embedded_files()) {
      if (name.starts_with(folder)) presets_[std::filesystem::path(name).stem()] = parse(content);
    }
  }

  [[nodiscard]] const std::map<std::string, File>& presets() const { return presets_; }

  /// Returns the names of the presets, each with a comma after it.
  [[nodiscard]] std::string names() const {
    std::string text;
    for (const auto& [name, file] : presets_) text += name + ", ";
    return text;
  }

  /// Returns nothing if the choice is no preset, and does not look like a file.
  [[nodiscard]] std::optional<File> find(const std::string& choice, const Uploads& uploads) const {
    if (const auto preset = presets_.find(lower_case(choice)); preset != presets_.end())
      return preset->second;
    std::error_code error;
    const bool is_a_file =
        uploads ? uploads->contains(choice)
                : extension_of(choice) == ".json" || std::filesystem::is_regular_file(choice, error);
    if (!is_a_file) return std::nullopt;
    const std::string bytes = uploads ? uploads->at(choice) : read_file(choice);
    Warnings ignored;
    return at_place(choice, [&] { return parse_(decode(bytes, "", ignored)); });
  }

 private:
  File (*parse_)(std::string_view);
  std::map<std::string, File> presets_;
};

const Shelf<HoldFile>& hold_shelf() {
  static const Shelf shelf("holds/", hold_from_json);
  return shelf;
}

const Shelf<AircraftFile>& aircraft_shelf() {
  static const Shelf shelf("aircraft/", aircraft_from_json);
  return shelf;
}

HoldType hold_type_for(const Problem& problem, const std::string& choice, bool unit_is_clear,
                       const Uploads& uploads) {
  if (choice == "hold") {
    if (problem.hold.max.empty()) throw InputError("the problem has no hold of its own");
    return {choice, problem.hold};
  }
  Problem alone{.units = problem.units};
  set_hold(alone, choice, unit_is_clear, uploads);
  return {.id = extension_of(choice) == ".json" ? std::filesystem::path(choice).stem().string() : choice,
          .hold = alone.hold,
          .aircraft = alone.aircraft};
}

HoldType uld_type_for(const Problem& flight, const std::string& id) {
  const auto type = std::ranges::find(flight.holds, id, &HoldType::id);
  if (type != flight.holds.end()) return *type;
  std::vector<std::string> ids;
  std::ranges::transform(flight.holds, std::back_inserter(ids), &HoldType::id);
  throw InputError(
      fmt::format("{} is not one of the aircraft's ULDs: {}", excerpt(id), fmt::join(ids, ", ")));
}

}  // namespace

const std::map<std::string, HoldFile>& hold_presets() { return hold_shelf().presets(); }
const std::map<std::string, AircraftFile>& aircraft_presets() { return aircraft_shelf().presets(); }

void set_hold(Problem& problem, const std::string& choice, bool unit_is_clear, const Uploads& uploads) {
  if (const auto file = hold_shelf().find(choice, uploads)) return adopt_hold(problem, *file, unit_is_clear);
  if (choice.find_first_of("0123456789.-") != 0)
    throw InputError(fmt::format("{} is not one of {}a hold file, or a size such as 20x3.45x3.4m",
                                 excerpt(choice), hold_shelf().names()));
  problem.hold.min.clear();
  problem.hold.max = hold_edges(problem, choice, unit_is_clear);
}

void set_hold_types(Problem& problem, const std::string& choices, bool unit_is_clear,
                    const Uploads& uploads) {
  std::vector<HoldType> types;
  for (const std::string& choice : split(choices, ",")) {
    std::vector<std::string> parts = split(choice, ":");
    if (parts.size() > 3 || parts[0].empty())
      throw InputError("expected TYPE[:COUNT[:COST]], as in iso-20:3:1200,iso-40::2000, not " +
                       excerpt(choice));
    parts.resize(3);
    HoldType& type =
        types.emplace_back(is_flight(problem) ? uld_type_for(problem, parts[0])
                                              : hold_type_for(problem, parts[0], unit_is_clear, uploads));
    if (!parts[1].empty())
      type.count = parts[1] == "any" ? std::nullopt : std::optional(count_of_holds(parts[1]));
    if (!parts[2].empty()) type.cost = to_number(parts[2], '.');
  }
  // The aircraft's positions still name the types that were not chosen.
  for (const HoldType& type : problem.holds) {
    if (is_flight(problem) && std::ranges::count(types, type.id, &HoldType::id) == 0)
      types.emplace_back(type).count = 0;
  }
  problem.holds = std::move(types);
  problem.hold = {};
}

void set_aircraft(Problem& problem, const std::string& choice, const Uploads& uploads) {
  const std::optional<AircraftFile> file = aircraft_shelf().find(choice, uploads);
  if (!file)
    throw InputError(
        fmt::format("{} is not one of {}or an aircraft file", excerpt(choice), aircraft_shelf().names()));
  const Problem& flight = file->flight;
  at_place(choice, [&] {
    Problem trial = flight;
    trial.items = {{"piece", Vector(3, longest_edge(flight)), 0}};
    validate(trial);
  });
  problem.hold = {};
  problem.holds.clear();
  for (const HoldType& type : flight.holds)
    problem.holds.push_back(trimpack::convert(type, flight.units, problem.units));
  problem.aircraft = trimpack::convert(*flight.aircraft, flight.units, problem.units);
  std::ranges::copy(flight.segregation, std::back_inserter(problem.segregation));
}

}  // namespace trimpack::io
