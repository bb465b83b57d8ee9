#include "serve/requests.hpp"

#include "io/files.hpp"
#include "io/manifest/title.hpp"
#include "io/plan_io.hpp"
#include "io/read_problem.hpp"
#include "io/settings.hpp"
#include "io/suggest/refusal.hpp"
#include "report/report.hpp"
#include "serve/pins.hpp"
#include "serve/refusal.hpp"
#include "verify/verify.hpp"

namespace trimpack::serve {
namespace {

using io::Json;

/// Returns the text of the object under a key.
std::string object_in(const nlohmann::json& request, const char* key) {
  if (!request.is_object() || !request.contains(key) || !request[key].is_object())
    throw InputError(std::string(key) + ": must be an object");
  return request[key].dump();
}

ReadOptions options_of(const io::Node& flags) {
  ReadOptions options;
  for (const auto& [name, value] : flags.pairs("texts")) {
    const auto is_it = [&name = name](const io::Setting& setting) { return name == setting.name; };
    if (std::ranges::any_of(io::all_settings(), is_it)) options.settings.emplace_back(name, value);
    if (name == "instance") options.instance = std::atoi(value.c_str());
    io::apply({name, value}, options);
  }
  return options;
}

Json json_of(const std::vector<io::Flag>& flags) {
  Json list = Json::array();
  for (const auto& [name, value] : flags) list.push_back(Json::array({name, value}));
  return list;
}

Json json_of(const io::ColumnUse& column) {
  return {{"letters", column.letters},
          {"title", column.title.value_or("")},
          {"use", column.use},
          {"cells", column.first_cells}};
}

}  // namespace

Problem problem_in(const nlohmann::json& request) {
  io::Warnings ignored;
  return io::problem_from_bytes(object_in(request, "problem"), "problem", {}, ignored);
}

Plan plan_in(const nlohmann::json& request) {
  const std::string text = object_in(request, "plan");
  try {
    return io::plan_from_json(text);
  } catch (const std::runtime_error& error) {
    throw InputError(std::string("plan: ") + error.what());
  }
}

std::vector<Placement> pinned_in(const nlohmann::json& request) {
  const io::Node pinned = io::Node(request)["pinned"];
  return pinned ? io::read_placements(pinned) : std::vector<Placement>();
}

Json choices() {
  Json json{{"fields", enum_words<io::Field>}};
  for (const auto& [name, preset] : io::hold_presets())
    json["holds"].push_back(
        {{"name", name}, {"description", preset.description}, {"is_truck", !preset.hold.axles.empty()}});
  for (const auto& [name, preset] : io::aircraft_presets())
    json["aircraft"].push_back({{"name", name}, {"description", preset.description}});
  for (const io::Setting& setting : io::all_settings())
    json["rules"].push_back({{"name", setting.name}, {"form", setting.form}, {"help", setting.help}});
  return json;
}

Json read_cargo(std::string_view bytes, const nlohmann::json& request) {
  const io::Node root(request);
  root.allow({"name", "flags"});
  const io::Examination found =
      io::examine_cargo(bytes, root["name"].text(), options_of(root["flags"]), io::Uploads(std::in_place));
  const io::Manifest& manifest = found.manifest;
  Json json{{"sheet", found.origin},
            {"warnings", found.warnings},
            {"columns", Json::array()},
            {"readings", Json::array()}};
  for (const io::ColumnUse& column : manifest.column_uses) json["columns"].push_back(json_of(column));
  for (const io::PossibleReading& reading : found.readings.plausible)
    json["readings"].push_back({{"flags", json_of(reading.flags)}, {"preview", io::preview_of(reading)}});
  if (manifest.doubts.any()) {
    json["doubts"] = manifest.doubts.text();
    return json;
  }
  json["left_out"] = manifest.reading.left_out;
  json["cargo"] = Json::parse(to_json(manifest.problem));
  if (manifest.problem.hold.max.empty()) json["cargo"].erase("hold");
  return json;
}

Json make_problem(const nlohmann::json& request) {
  const io::Node root(request);
  root.allow({"cargo", "flags", "files", "pinned"});
  io::Uploads uploads(std::in_place);
  for (const auto& [name, content] : root["files"].pairs("texts")) uploads->emplace(name, content);
  io::Warnings warnings;
  const Pins pins(io::problem_from_bytes(object_in(request, "cargo"), "cargo", options_of(root["flags"]),
                                         warnings, nullptr, {}, uploads),
                  pinned_in(request));
  return {{"problem", Json::parse(to_json(pins.problem()))}, {"warnings", warnings}};
}

Json check_plan(const nlohmann::json& request) {
  constexpr std::size_t most_faults = 50;
  const io::Node root(request);
  root.allow({"problem", "plan", "edited"});
  const Problem problem = problem_in(request);
  const bool is_edited = root["edited"] && root["edited"].boolean();
  const Plan plan = is_edited ? refigured(problem, plan_in(request)) : plan_in(request);
  const Verdict verdict = Verifier(problem).check(plan, Standard::loadable);
  const std::span faults = std::span(verdict.faults).first(std::min(verdict.faults.size(), most_faults));
  Json json{{"faults", std::vector(faults.begin(), faults.end())}};
  // A file that is not valid may not even have the pieces of the problem.
  if (verdict.valid() || is_edited) json["plan"] = report::plan_for_a_page(problem, plan, verdict);
  return json;
}

std::string export_plan(const std::string& format, const nlohmann::json& request) {
  const io::Node root(request);
  root.allow({"problem", "plan", "title"});
  const Problem problem = problem_in(request);
  const Plan plan = plan_in(request);
  if (const Verdict verdict = Verifier(problem).check(plan, Standard::loadable); !verdict.valid())
    throw Refusal(Status::breaks_a_rule,
                  "the plan breaks a rule, and cannot be exported: " + verdict.faults.front());
  if (format != "html") return io::plan_file("." + format, problem, plan);
  return report::plan_page(root["title"] ? root["title"].text() : "Plan", problem, {&plan, 1});
}

Json command_line(const nlohmann::json& request) {
  const io::Node root(request);
  root.allow({"file", "flags"});
  std::vector<io::Flag> flags;
  for (const auto& [name, value] : root["flags"].pairs("texts")) flags.push_back({name, value});
  // A name that begins with a dash would be taken for a flag.
  const std::string file = root["file"].text();
  return {{"line", "trimpack " + io::line_of({"solve", file.starts_with('-') ? "./" + file : file}, flags)}};
}

}  // namespace trimpack::serve
