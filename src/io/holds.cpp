#include "io/holds.hpp"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>

#include "io/encoding.hpp"
#include "io/files.hpp"
#include "io/quantity.hpp"
#include "io/text.hpp"
#include "model/units.hpp"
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

}  // namespace

const std::map<std::string, HoldFile>& hold_presets() {
  static const auto presets = [] {
    std::map<std::string, HoldFile> all;
    for (const auto& [name, content] : embedded_files()) {
      if (name.starts_with("holds/")) all[std::filesystem::path(name).stem()] = hold_from_json(content);
    }
    return all;
  }();
  return presets;
}

void set_hold(Problem& problem, const std::string& choice, bool unit_is_clear) {
  const auto& presets = hold_presets();
  std::error_code error;
  if (const auto preset = presets.find(lower_case(choice)); preset != presets.end()) {
    adopt_hold(problem, preset->second, unit_is_clear);
  } else if (extension_of(choice) == ".json" || std::filesystem::is_regular_file(choice, error)) {
    const std::string bytes = read_file(choice);
    Warnings ignored;
    adopt_hold(problem, at_place(choice, [&] { return hold_from_json(decode(bytes, "", ignored)); }),
               unit_is_clear);
  } else if (choice.find_first_of("0123456789.-") == 0) {
    problem.hold.min.clear();
    problem.hold.max = hold_edges(problem, choice, unit_is_clear);
  } else {
    std::string names;
    for (const auto& [name, file] : presets) names += name + ", ";
    throw InputError(fmt::format("{} is not one of {}a hold file, or a size such as 20x3.45x3.4m",
                                 excerpt(choice), names));
  }
}

void set_hold_types(Problem& problem, const std::string& choices, bool unit_is_clear) {
  problem.holds.clear();
  for (const std::string& choice : split(choices, ",")) {
    std::vector<std::string> parts = split(choice, ":");
    if (parts.size() > 3 || parts[0].empty())
      throw InputError("expected TYPE[:COUNT[:COST]], as in iso-20:3:1200,iso-40::2000, not " +
                       excerpt(choice));
    parts.resize(3);
    Problem alone{.units = problem.units};
    if (parts[0] != "hold") {
      set_hold(alone, parts[0], unit_is_clear);
    } else if (problem.hold.max.empty()) {
      throw InputError("the problem has no hold of its own");
    }
    HoldType& type = problem.holds.emplace_back();
    type.id = extension_of(parts[0]) == ".json" ? std::filesystem::path(parts[0]).stem().string() : parts[0];
    type.hold = parts[0] == "hold" ? problem.hold : alone.hold;
    type.aircraft = alone.aircraft;
    if (!parts[1].empty() && parts[1] != "any") type.count = count_of_holds(parts[1]);
    if (!parts[2].empty()) type.cost = to_number(parts[2], '.');
  }
  problem.hold = {};
}

}  // namespace trimpack::io
