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
              "cannot_all_fit", "kernel_share", "jobs", "cost_together"});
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
  search.cannot_all_fit = node["cannot_all_fit"] && node["cannot_all_fit"].boolean();
  search.cost_together = node["cost_together"].optional_number();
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
  if (search.cannot_all_fit) json["cannot_all_fit"] = true;
  if (search.cost_together) json["cost_together"] = *search.cost_together;
  if (search.kernel_share) json["kernel_share"] = *search.kernel_share;
  if (!search.jobs.empty()) json["jobs"] = search.jobs;
  return json;
}

std::string status_of(const Plan& plan) { return plan.complete() ? "complete" : "partial"; }

Plan read_single_load(const io::Node& root) {
  root.allow({"format", "status", "objective", "placements", "unplaced", "center_of_gravity", "extent",
              "overhang", "iterations", "warnings", "search"});
  root["overhang"].allow({"min", "max"});
  return {.objective = root["objective"].number(),
          .placements = io::read_placements(root["placements"]),
          .center_of_gravity = root["center_of_gravity"].optional_vector(),
          .extent = root["extent"].optional_vector(),
          .overhang = {root["overhang"]["min"].optional_vector(), root["overhang"]["max"].optional_vector()},
          .iterations = root["iterations"] ? static_cast<int>(root["iterations"].integer()) : 0};
}

Plan read_shipment(const io::Node& root) {
  root.allow({"format", "status", "cost", "loads", "unplaced", "warnings", "search"});
  Plan plan;
  plan.cost = plan.objective = root["cost"].number();
  for (const io::Node& load : root["loads"].elements()) {
    load.allow({"hold", "positions", "placements", "objective", "center_of_gravity", "extent"});
    plan.loads.push_back({load["hold"].identifier(), io::read_placements(load["placements"]),
                          load["objective"].number(), load["center_of_gravity"].optional_vector(),
                          load["extent"].optional_vector(), load["positions"].identifiers()});
  }
  return plan;
}

io::Json json_of_placements(const std::vector<Placement>& placements) {
  io::Json list = io::Json::array();
  for (const Placement& piece : placements) {
    io::Json& json = list.emplace_back(io::Json::object());
    json["id"] = piece.id;
    json["center"] = piece.center;
    json["size"] = piece.size;
    if (piece.axis) json["axis"] = *piece.axis;
    if (!piece.cg_offset.empty()) json["cg_offset"] = piece.cg_offset;
  }
  return list;
}

/// Adds the figures of a plan for one hold, or of one load of a shipment.
template <class Loaded>
void add_figures(const Loaded& load, io::Json& json) {
  json["objective"] = load.objective;
  json["center_of_gravity"] = load.center_of_gravity.empty() ? io::Json() : io::Json(load.center_of_gravity);
  json["extent"] = load.extent;
}

io::Json json_of_loads(const std::vector<LoadedHold>& loads) {
  io::Json list = io::Json::array();
  for (const LoadedHold& load : loads) {
    io::Json& json = list.emplace_back(io::Json{{"hold", load.hold}});
    if (!load.positions.empty()) json["positions"] = load.positions;
    add_figures(load, json);
    json["placements"] = json_of_placements(load.placements);
  }
  return list;
}

}  // namespace

std::vector<Placement> io::read_placements(const io::Node& list) {
  if (!list) list.refuse("is missing");
  std::vector<Placement> placements;
  for (const io::Node& piece : list.elements()) {
    piece.allow({"id", "center", "size", "cg_offset", "axis"});
    placements.push_back({piece["id"].identifier(), piece["center"].vector(), piece["size"].vector(),
                          piece["cg_offset"].optional_vector()});
    if (!piece["axis"]) continue;
    const std::int64_t axis = piece["axis"].integer();
    if (axis < 0 || axis > 2) piece["axis"].refuse("must be 0, 1 or 2");
    placements.back().axis = static_cast<int>(axis);
  }
  return placements;
}

bool io::has_cylinders(const Plan& plan) {
  const auto has_any = [](const auto& load) {
    return std::ranges::any_of(load.placements,
                               [](const Placement& piece) { return piece.axis.has_value(); });
  };
  return has_any(plan) || std::ranges::any_of(plan.loads, has_any);
}

Plan io::plan_from_json(std::string_view text) {
  const nlohmann::json document = parse_json(text);
  const Node root(document);
  root.require_format(3);
  Plan plan = root["loads"] ? read_shipment(root) : read_single_load(root);
  for (const Node& left : root["unplaced"].elements()) {
    left.allow({"id", "count", "reason"});
    plan.unplaced.push_back({left["id"].identifier(), static_cast<int>(left["count"].integer()),
                             left["reason"] ? left["reason"].text() : ""});
  }
  if (root["status"].text() != status_of(plan)) {
    throw std::runtime_error("the plan is rejected: its status contradicts its list of unplaced items");
  }
  for (const Node& warning : root["warnings"].elements()) plan.warnings.push_back(warning.text());
  plan.search = read_search(root["search"]);
  return plan;
}

std::string to_json(const Plan& plan) {
  using io::Json;
  Json json{{"format", io::has_cylinders(plan) ? 3 : plan.cost ? 2 : 1}, {"status", status_of(plan)}};
  if (plan.cost) {
    json["cost"] = *plan.cost;
  } else {
    add_figures(plan, json);
    if (!plan.overhang.min.empty())
      json["overhang"] = {{"min", plan.overhang.min}, {"max", plan.overhang.max}};
    json["iterations"] = plan.iterations;
  }
  json["search"] = json_of_search(plan.search);
  if (!plan.warnings.empty()) json["warnings"] = plan.warnings;
  Json& unplaced = json["unplaced"] = Json::array();
  for (const Unplaced& left : plan.unplaced)
    unplaced.push_back({{"id", left.id}, {"count", left.count}, {"reason", left.reason}});
  json[plan.cost ? "loads" : "placements"] =
      plan.cost ? json_of_loads(plan.loads) : json_of_placements(plan.placements);
  return io::format_json(json);
}

Plan read_plan(const std::string& path) {
  const std::string bytes = io::read_file(path);
  io::Warnings ignored;
  return io::at_place(path, [&] { return io::plan_from_json(io::decode(bytes, "", ignored)); });
}

std::string io::plan_file(const std::string& extension, const Problem& problem, const Plan& plan) {
  if (extension == ".xlsx") return plan_to_xlsx(problem, plan);
  return extension == ".csv" ? plan_to_csv(problem, plan) : to_json(plan);
}

void write_plan(const std::string& path, const Problem& problem, const Plan& plan) {
  io::write_file(path, io::plan_file(io::extension_of(path), problem, plan));
}

}  // namespace trimpack
