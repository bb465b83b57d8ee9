#include "report/report.hpp"

#include <unordered_map>

#include "io/files.hpp"
#include "io/plan_io.hpp"
#include "io/problem_json.hpp"
#include "io/remarks.hpp"
#include "io/text.hpp"
#include "model/shipment.hpp"
#include "model/validate.hpp"
#include "report/gaps.hpp"
#include "report/shares.hpp"
#include "trimpack/io.hpp"
#include "util/embedded.hpp"
#include "verify/axles.hpp"
#include "verify/flight.hpp"
#include "verify/verify.hpp"

namespace trimpack::report {
namespace {

using stats::Json;

Json json_of_margins(const Verdict& verdict) {
  Json list = Json::array();
  for (const Margin& margin : verdict.margins) {
    list.push_back({{"rule", margin.rule},
                    {"where", margin.where},
                    {"actual", margin.actual},
                    {"limit", margin.limit},
                    {"spare", margin.spare},
                    {"unit", margin.unit}});
  }
  return list;
}

Json json_of_gaps(const Gaps& gaps) {
  // Nobody blocks more gaps than this from a list.
  constexpr std::size_t most_listed = 40;
  const std::size_t count = std::min(gaps.list.size(), most_listed);
  Json json{{"limit", gaps.limit},
            {"sums", gaps.sums},
            {"more", gaps.list.size() - count},
            {"list", Json::array()}};
  for (const auto& [axis, from, to, sum, pieces] : std::span(gaps.list).first(count))
    json["list"].push_back({{"axis", axis}, {"from", from}, {"to", to}, {"sum", sum}, {"pieces", pieces}});
  return json;
}

/// Adds the balance target and window to the plan for one hold, what its axles bear, and its gaps.
void add_to_load(const Problem& problem, const Plan& plan, Json& json) {
  const Directory directory(problem);
  double mass = 0;
  for (const Placement& piece : plan.placements) mass += mass_of(*directory.item(piece.id));
  for (int k = 0; k < dimensions(problem); ++k) {
    const auto target = balance_target(problem, k, mass);
    const Interval window = balance_window(problem, k, mass);
    json["target"].push_back(target ? Json(*target) : Json());
    json["window"].push_back(window.high < infinity ? Json{window.low, window.high} : Json());
  }
  for (const auto& [when, loads, gross] :
       verifier::weigh_axles(problem.hold, plan.placements, directory.item_of_each(plan.placements)))
    json["weighings"].push_back({{"when", when}, {"loads", loads}, {"gross", gross}});
  if (problem.model == Model::load && !plan.placements.empty())
    json["gaps"] = json_of_gaps(find_gaps(problem.hold, problem.units.length, plan.placements));
}

/// Arms are as the envelope states them, apart from that for the deck plan.
Json json_of_flight(const Problem& problem, const Plan& plan) {
  const Aircraft& aircraft = *problem.aircraft;
  const Directory directory(problem);
  Verdict verdict;
  const verifier::FlownFlight flight = verifier::check_flight(problem, plan, verdict);
  const auto json_of_state = [&](const PointMass& state) {
    return Json{
        {"mass", state.mass}, {"arm", state.arm}, {"stated", verifier::as_stated(aircraft, state.arm)}};
  };
  Json json{{"margins", json_of_margins(verdict)},
            {"costs",
             {{"ULDs", directory.cost_of_holds(plan)},
              {"Penalties", directory.penalties_of(plan)},
              {"Trim", flight.trim_cost},
              {"Moves", flight.move_cost}}}};
  if (aircraft.best_arm) json["best"] = verifier::as_stated(aircraft, *aircraft.best_arm);
  for (const verifier::FlownLeg& leg : flight.legs) {
    json["legs"].push_back({{"load_on", leg.load_on},
                            {"masses", leg.masses},
                            {"payload", leg.payload},
                            {"without_fuel", json_of_state(leg.without_fuel)},
                            {"with_fuel", json_of_state(leg.with_fuel)},
                            {"trim_cost", leg.trim_cost},
                            {"side_moment", leg.side_moment},
                            {"handled", leg.handled}});
  }
  return json;
}

void add_to_loads(const Problem& problem, const Plan& plan, Json& json) {
  const Directory directory(problem);
  json["splits"] = directory.splits_of(plan);
  if (is_flight(problem)) json["flight"] = json_of_flight(problem, plan);
  for (std::size_t n = 0; n < plan.loads.size(); ++n) {
    const Problem alone = directory.problem_of(plan.loads[n]);
    const Plan own = plan_for(plan.loads[n]);
    add_to_load(alone, own, json["loads"][n]);
    json["loads"][n]["margins"] = json_of_margins(Verifier(alone).check(own));
  }
}

void add_remarks(const Problem& problem, const Plan& plan, Json& json) {
  const Directory directory(problem);
  const io::Remarks remarks(problem);
  const auto add = [&](const std::vector<Placement>& pieces, Json& load) {
    Json& list = load["remarks"] = Json::array();
    for (const Placement& piece : pieces) list.push_back(remarks.on(*directory.item(piece.id), piece));
  };
  if (!plan.cost) add(plan.placements, json);
  for (std::size_t n = 0; n < plan.loads.size(); ++n) add(plan.loads[n].placements, json["loads"][n]);
}

Json describe_plan(const Problem& problem, const Verifier& verifier, const Plan& plan, Standard standard) {
  const Verdict verdict = verifier.check(plan);
  if (!verdict.valid() && !verifier.check(plan, standard).valid())
    throw std::runtime_error("the plan is not valid: " + verdict.faults.front());
  Json json = plan_for_a_page(problem, plan, verdict);
  for (const std::string& fault : verdict.faults)
    json["warnings"].push_back("Do not load this plan. " + fault);
  return json;
}

/// Plans that only meet a `standard` below the usual one are shown with their faults.
std::string page_of(const std::string& title, const Problem& problem, std::span<const Plan> plans,
                    const Json& statistics, Standard standard) {
  // More would make a page of a large load slow to open.
  constexpr std::size_t most_pieces = 50'000;
  const Verifier verifier(problem);
  Json data{{"title", title},
            {"version", TRIMPACK_VERSION},
            {"problem", Json::parse(to_json(problem))},
            {"statistics", statistics}};
  std::size_t pieces = 0;
  for (const Plan& plan : plans) {
    data["plans"].push_back(describe_plan(problem, verifier, plan, standard));
    pieces += pieces_placed(plan);
    if (pieces + pieces_placed(plan) > most_pieces) break;
  }
  std::vector<const char*> scripts = view_scripts();
  scripts.push_back("page/report.js");
  return assemble("page/index.html", data, scripts);
}

}  // namespace

Json plan_for_a_page(const Problem& problem, const Plan& plan, const Verdict& verdict) {
  Json json = Json::parse(to_json(plan));
  (plan.cost ? add_to_loads : add_to_load)(problem, plan, json);
  add_remarks(problem, plan, json);
  json["margins"] = json_of_margins(verdict);
  return json;
}

std::vector<const char*> view_scripts() {
  return {"three.js",       "orbit.js",          "page/dom.js",      "page/charts.js",    "page/load.js",
          "page/views.js",  "page/meshes.js",    "page/scene.js",    "page/sheet.js",     "page/sketch.js",
          "page/steps.js",  "page/transport.js", "page/stage.js",    "page/search.js",    "page/deck.js",
          "page/flight.js", "page/plan.js",      "page/shipment.js", "page/comparison.js"};
}

std::string assemble(const char* frame, const Json& data, const std::vector<const char*>& scripts) {
  const auto& files = embedded_files();
  std::string tail = "<script type=\"application/json\" id=\"data\">" +
                     io::replaced(data.dump(-1, ' ', true, Json::error_handler_t::replace), "<", "\\u003c") +
                     "</script>\n";
  for (const char* script : scripts)
    tail.append("<script>\n").append(files.at(script)).append("\n</script>\n");
  const std::string styled = io::replaced(files.at(frame), "/* style */", files.at("page/style.css"));
  return io::replaced(styled, "<!-- scripts -->", tail);
}

std::string plan_page(const std::string& title, const Problem& problem, std::span<const Plan> plans) {
  return page_of(title, problem, plans, Json(), Standard::valid);
}

std::string run_page(const std::string& title, const stats::Run& run, const Plan* first) {
  std::vector<Plan> plans;
  if (first != nullptr) plans.push_back(*first);
  const Problem problem = io::at_place(run.name, [&] {
    Problem stored = io::problem_from_json(run.header.problem);
    validate(stored);
    for (const stats::StoredPlan& entry : run.plans) {
      Plan plan = io::plan_from_json(entry.json);
      if (first == nullptr || &entry != run.plans.data() || plan.objective != first->objective)
        plans.push_back(std::move(plan));
    }
    if (plans.empty()) throw InputError("the store holds no plan yet");
    return stored;
  });
  return page_of(title, problem, plans, with_shares(stats::summarize(run, 10), run), Standard::placed);
}

std::string comparison_page(const Json& comparison) {
  return assemble("page/index.html", {{"version", TRIMPACK_VERSION}, {"comparison", comparison}},
                  {"page/dom.js", "page/charts.js", "page/comparison.js", "page/report.js"});
}

}  // namespace trimpack::report
