#include "io/encoding.hpp"
#include "io/files.hpp"
#include "io/json_node.hpp"
#include "io/plan_io.hpp"
#include "io/text.hpp"
#include "trimpack/io.hpp"

namespace trimpack {
namespace {

SearchSummary read_search(const io::Node& node) {
  node.allow({"backend", "seed", "starts", "failed", "seconds", "median_objective", "lower_bound", "optimal",
              "kernel_share", "jobs"});
  constexpr std::int64_t most_starts = std::int64_t{1} << 53;
  SearchSummary search;
  if (node["backend"]) search.backend = node["backend"].text();
  if (node["seed"]) search.seed = node["seed"].bits();
  if (node["starts"]) search.starts = node["starts"].integer(most_starts);
  if (node["failed"]) search.failed = node["failed"].integer(most_starts);
  search.seconds = node["seconds"].optional_number().value_or(0);
  search.median_objective = node["median_objective"].optional_number();
  search.lower_bound = node["lower_bound"].optional_number();
  search.optimal = node["optimal"] && node["optimal"].boolean();
  search.kernel_share = node["kernel_share"].optional_number();
  node["jobs"].allow({"cpu", "cpu-dense", "cuda", "cuda-dense"});
  for (const char* backend : {"cpu", "cpu-dense", "cuda", "cuda-dense"}) {
    if (node["jobs"][backend]) search.jobs[backend] = node["jobs"][backend].integer(most_starts);
  }
  return search;
}

io::Json json_of_search(const SearchSummary& search) {
  io::Json json{{"backend", search.backend}, {"seed", search.seed},       {"starts", search.starts},
                {"failed", search.failed},   {"seconds", search.seconds}, {"median_objective", nullptr}};
  if (search.median_objective) json["median_objective"] = *search.median_objective;
  if (search.lower_bound) json["lower_bound"] = *search.lower_bound;
  json["optimal"] = search.optimal;
  if (search.kernel_share) json["kernel_share"] = *search.kernel_share;
  if (!search.jobs.empty()) json["jobs"] = search.jobs;
  return json;
}

std::string status_of(const Plan& plan) { return plan.complete() ? "complete" : "partial"; }

}  // namespace

Plan io::plan_from_json(std::string_view text) {
  const nlohmann::json document = parse_json(text);
  const Node root(document);
  root.require_format(2);
  root.allow({"format", "status", "objective", "placements", "unplaced", "center_of_gravity", "extent",
              "overhang", "iterations", "warnings", "search"});
  Plan plan;
  plan.objective = root["objective"].number();
  if (!root["placements"]) root["placements"].refuse("is missing");
  for (const Node& piece : root["placements"].elements()) {
    piece.allow({"id", "center", "size", "cg_offset"});
    plan.placements.push_back({piece["id"].identifier(), piece["center"].vector(), piece["size"].vector(),
                               piece["cg_offset"].optional_vector()});
  }
  for (const Node& left : root["unplaced"].elements()) {
    left.allow({"id", "count", "reason"});
    plan.unplaced.push_back({left["id"].identifier(), static_cast<int>(left["count"].integer()),
                             left["reason"] ? left["reason"].text() : ""});
  }
  if (root["status"].text() != status_of(plan)) {
    throw std::runtime_error("the plan is rejected: its status contradicts its list of unplaced items");
  }
  plan.center_of_gravity = root["center_of_gravity"].optional_vector();
  plan.extent = root["extent"].optional_vector();
  root["overhang"].allow({"min", "max"});
  plan.overhang = {root["overhang"]["min"].optional_vector(), root["overhang"]["max"].optional_vector()};
  if (root["iterations"]) plan.iterations = static_cast<int>(root["iterations"].integer());
  for (const Node& warning : root["warnings"].elements()) plan.warnings.push_back(warning.text());
  plan.search = read_search(root["search"]);
  return plan;
}

std::string to_json(const Plan& plan) {
  using io::Json;
  Json placements = Json::array();
  for (const Placement& piece : plan.placements) {
    Json& json = placements.emplace_back(Json::object());
    json["id"] = piece.id;
    json["center"] = piece.center;
    json["size"] = piece.size;
    if (!piece.cg_offset.empty()) json["cg_offset"] = piece.cg_offset;
  }
  Json json{{"format", 1}, {"status", status_of(plan)}, {"objective", plan.objective}};
  json["center_of_gravity"] = plan.center_of_gravity.empty() ? Json() : Json(plan.center_of_gravity);
  json["extent"] = plan.extent;
  if (!plan.overhang.min.empty()) json["overhang"] = {{"min", plan.overhang.min}, {"max", plan.overhang.max}};
  json["iterations"] = plan.iterations;
  json["search"] = json_of_search(plan.search);
  if (!plan.warnings.empty()) json["warnings"] = plan.warnings;
  Json& unplaced = json["unplaced"] = Json::array();
  for (const Unplaced& left : plan.unplaced)
    unplaced.push_back({{"id", left.id}, {"count", left.count}, {"reason", left.reason}});
  json["placements"] = std::move(placements);
  return io::format_json(json);
}

Plan read_plan(const std::string& path) {
  const std::string bytes = io::read_file(path);
  io::Warnings ignored;
  return io::at_place(path, [&] { return io::plan_from_json(io::decode(bytes, "", ignored)); });
}

void write_plan(const std::string& path, const Problem& problem, const Plan& plan) {
  io::write_file(path, io::extension_of(path) == ".csv" ? io::plan_to_csv(problem, plan) : to_json(plan));
}

}  // namespace trimpack
