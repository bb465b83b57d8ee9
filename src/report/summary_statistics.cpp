#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "report/summary.hpp"

namespace trimpack::report {
namespace {

using Document = nlohmann::ordered_json;

std::string cell(const Document& value, int digits = 6, double factor = 1) {
  if (value.is_string()) return printable(value.get<std::string>());
  if (value.is_number_integer()) return value.dump();
  if (value.is_array()) return cell(value[0], digits, factor) + " to " + cell(value[1], digits, factor);
  const bool finite = value.is_number() && std::isfinite(value.get<double>());
  return finite ? fmt::format("{:.{}g}", factor * value.get<double>(), digits) : "-";
}

/// Returns null where the object itself is null.
Document member(const Document& object, const char* key) {
  return object.is_object() ? object.at(key) : Document();
}

std::string aligned(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths(rows[0].size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const auto& row : rows) {
    text += fmt::format("{:<{}}", row[0], widths[0]);
    for (std::size_t i = 1; i < row.size(); ++i) text += fmt::format("  {:>{}}", row[i], widths[i]);
    text += '\n';
  }
  return text;
}

std::string describe_estimates(const Document& summary) {
  const Document& estimate = summary["independent"];
  std::string text;
  if (summary["dependent"] > 0) {
    text = fmt::format(
        "{} starts built on earlier results. They are not independent, so no estimate uses them.\n",
        cell(summary["dependent"]));
  }
  if (summary["superseded"] > 0) {
    text += fmt::format(
        "{} starts are of the older generator `random`. The estimates and the quantiles of all leave them "
        "out.\n",
        cell(summary["superseded"]));
  }
  if (estimate.is_null())
    return text + "There are no independent starts; --strategy multistart makes them.\n";
  text +=
      fmt::format("From {} independent starts:\n  chance of hitting the best  {} % (95 % interval {} %)\n",
                  cell(estimate["starts"]), cell(estimate["hit_chance"], 3, 100),
                  cell(estimate["hit_chance_interval"], 3, 100));
  text += estimate["best_hits"] == 0
              ? fmt::format("  to hit it with 99 %         more than {} starts\n",
                            cell(estimate["starts_for_99_interval"][0], 12))
              : fmt::format("  to hit it with 99 %         {} starts ({}), {} s\n",
                            cell(estimate["starts_for_99"], 12), cell(estimate["starts_for_99_interval"], 12),
                            cell(estimate["seconds_for_99"], 3));
  text += fmt::format("  unseen optima (Good-Turing) {} % of further starts\n",
                      cell(estimate["unseen_share"], 3, 100));
  if (estimate["best_hits"] == 1)
    text += "  The best was hit only once, so these figures flatter it, and better optima are likely.\n";
  return text;
}

std::string describe_outlook(const Document& summary) {
  const Document& basis = summary["outlook"]["basis"];
  const std::string best = "best " + cell(summary["measure"]);
  std::vector<std::vector<std::string>> rows;
  if (basis == "forecast") {
    rows.push_back({"starts of a new run", best, "90 % interval"});
    for (const Document& row : member(summary["independent"], "forecast"))
      rows.push_back({cell(row["starts"]), cell(row["best"]), cell(Document{row["low"], row["high"]})});
  } else if (basis == "doublings") {
    rows.push_back({"seconds", best, "gain of the doubling"});
    for (const Document& row : summary["doublings"])
      rows.push_back({cell(row["seconds"], 3), cell(row["quality"]), cell(row["gain"], 3)});
  }
  return cell(summary["outlook"]["verdict"]) + "\n" + (rows.size() > 1 ? aligned(rows) : "");
}

std::string describe_landscape(const Document& landscape, std::size_t most_families) {
  if (landscape.is_null()) return "";
  const Document& families = landscape["families"];
  std::string text =
      fmt::format("\nThe store has {} in {} {}.\n", counted(std::ssize(landscape["layouts"]), "layout"),
                  families.size(), families.size() == 1 ? "family" : "families");
  if (const Document& correlation = landscape["correlation"]; !correlation["coefficient"].is_null()) {
    text += fmt::format("Being worse and being further from the best correlate with {}, among {} {}.\n",
                        cell(correlation["coefficient"], 2), cell(correlation["layouts"]),
                        correlation["drawn"] == true ? "that were drawn at random" : "of the best");
  }
  std::vector<std::vector<std::string>> rows{
      {"family", "objective", "pieces", "distance to the best", "layouts"}};
  for (const Document& family : families) {
    if (rows.size() > most_families) break;
    rows.push_back({cell(family["family"]), cell(family["objective"]), cell(family["pieces"]),
                    cell(family["distance"], 2), cell(family["members"])});
  }
  return text + aligned(rows);
}

std::string describe_speedup(const Document& speedup) {
  if (speedup.is_null()) return "";
  const auto [sooner, later] = std::minmax(speedup["seconds"][0], speedup["seconds"][1]);
  return fmt::format("  {} reaches {}, the quality of the weaker, {} times as fast: in {} s against {} s\n",
                     cell(speedup["faster"]), cell(speedup["target"]), cell(speedup["factor"], 3),
                     cell(sooner, 3), cell(later, 3));
}

}  // namespace

std::string describe_statistics(const Document& summary, std::size_t most_families) {
  std::string text = fmt::format("{}: {} starts in {} s, strategy {}, seed {}\n", cell(summary["store"]),
                                 cell(summary["starts"]), cell(summary["seconds"], 3),
                                 cell(summary["strategy"]), cell(summary["seed"]));
  text += fmt::format("{} converged to {} distinct optima; {} did not converge, and {} failed.\n",
                      cell(summary["converged"]), cell(summary["distinct"]), cell(summary["unconverged"]),
                      cell(summary["failed"]));
  text += fmt::format("Best objective {} (hits: {}); lower bound {}, gap {}.\n\n", cell(summary["best"]),
                      cell(summary["best_hits"]), cell(summary["lower_bound"]), cell(summary["gap"], 3));
  text += describe_outlook(summary) + "\n" + describe_estimates(summary) + "\n";

  std::vector<std::vector<std::string>> rows{{cell(summary["measure"]), "starts", "distinct", "best hits",
                                              "best", "5 %", "25 %", "median", "75 %", "95 %", "gap"}};
  const auto add_row = [&](const std::string& name, const Document& group) {
    rows.push_back(
        {printable(name), cell(group["starts"]), cell(group["distinct"]), cell(group["best_hits"])});
    for (const char* key : {"best", "p05", "p25", "median", "p75", "p95"})
      rows.back().push_back(cell(member(group["quantiles"], key)));
    rows.back().push_back(cell(group["gap"], 3));
  };
  add_row("all", summary);
  for (const auto& [name, group] : summary["generators"].items()) add_row(name, group);
  text += aligned(rows) + "\n";

  rows = {{"optimum", "objective", "pieces", "hits", "found by"}};
  for (const Document& optimum : summary["optima"]) {
    rows.push_back({std::to_string(rows.size()), cell(optimum["objective"]), cell(optimum["pieces"]),
                    cell(optimum["hits"]), cell(optimum["generator"])});
  }
  return text + aligned(rows) + describe_landscape(summary["landscape"], most_families);
}

std::string describe_comparison(const Document& comparison) {
  std::vector<std::vector<std::string>> rows{{cell(comparison["measure"]), "starts", "seconds", "best",
                                              "25 %", "median", "75 %", "95 % interval of the median",
                                              "s to target", "expected"}};
  for (const Document& run : comparison["runs"]) {
    rows.push_back({cell(run["store"]), cell(run["starts"]), cell(run["seconds"], 3)});
    for (const char* key : {"best", "p25", "median", "p75"})
      rows.back().push_back(cell(member(run["quantiles"], key)));
    rows.back().insert(rows.back().end(), {cell(run["median_interval"], 5), cell(run["seconds_to_target"], 3),
                                           cell(run["expected_seconds_to_target"], 3)});
  }
  std::string text = aligned(rows);
  if (!comparison["target"].is_null()) {
    text += fmt::format(
        "The target, {}, is the best of the weakest run. Intervals and expected times need independent "
        "starts.\n",
        cell(comparison["target"]));
  }
  for (const Document& test : comparison["tests"]) {
    text += fmt::format("\n{} against {}: the first wins {} % of pairings, p = {}\n  test: {}\n",
                        cell(test["first"]), cell(test["second"]), cell(test["first_better_share"], 3, 100),
                        cell(test["p_value"], 2), cell(test["method"]));
    if (const Document& interval = test["median_difference_interval"]; !interval.is_null()) {
      text += fmt::format("  difference of the medians: {} (95 % bootstrap interval)\n", cell(interval, 3));
    }
    text += describe_speedup(test["speedup"]);
  }
  return text + "\n" + cell(comparison["verdict"]) + "\n";
}

}  // namespace trimpack::report
