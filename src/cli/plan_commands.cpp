#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "cli/claims.hpp"
#include "cli/commands.hpp"
#include "cli/diverted_output.hpp"
#include "cli/watcher.hpp"
#include "io/files.hpp"
#include "io/holds.hpp"
#include "model/defaults.hpp"
#include "model/shipment.hpp"
#include "report/report.hpp"
#include "report/summary.hpp"
#include "run/recorder.hpp"
#include "run/run.hpp"

namespace trimpack::cli {
namespace {

namespace fs = std::filesystem;

std::string title_of(const Arguments& arguments) { return fs::path(arguments.file).filename().string(); }

/// Returns a path for each plan: plan.json, plan-2.json, plan-3.json and so on.
std::vector<std::string> plan_paths(const Arguments& arguments) {
  const int keep = arguments.options.keep;
  if (keep > 1 && (arguments.output == "-" || (arguments.output.empty() && arguments.report.empty() &&
                                               arguments.options.store.empty()))) {
    throw InputError("--keep: needs -o with the name of a file, --report or --store");
  }
  std::vector<std::string> paths{arguments.output};
  const fs::path first = arguments.output;
  for (int n = 2; n <= std::min(keep, limits::kept_plans) && !first.empty(); ++n) {
    paths.push_back(fs::path(first).replace_filename(
        fmt::format("{}-{}{}", first.stem().string(), n, first.extension().string())));
  }
  return paths;
}

/// --time covers reading and writing too.
Options within_command_time(const Arguments& arguments, const Problem& problem) {
  Options options = with_default_time(arguments.options);
  if (!options.time || !(*options.time > 0)) return options;
  const double writing = arguments.report.empty()
                             ? 0
                             : 2e-5 * piece_count(problem) * (options.store.empty() ? options.keep : 10);
  options.time =
      std::max(*options.time - arguments.since_start.seconds() - std::min(writing, *options.time / 2), 1e-3);
  return options;
}

}  // namespace

void warn(const std::string& message) { fmt::print(stderr, "warning: {}\n", report::printable(message)); }

Problem load_problem(const Arguments& arguments, bool quiet, io::Reading* reading) {
  constexpr std::size_t most_warnings = 20;
  std::vector<std::string> warnings;
  Problem problem = io::problem_from_bytes(io::read_file(arguments.file), arguments.file, arguments.reading,
                                           warnings, reading, arguments.typed);
  if (quiet) return problem;
  for (std::size_t i = 0; i < std::min(warnings.size(), most_warnings); ++i) warn(warnings[i]);
  if (warnings.size() > most_warnings) warn(fmt::format("and {} more", warnings.size() - most_warnings));
  return problem;
}

void check_outputs(const Arguments& arguments, const std::vector<std::string>& outputs) {
  std::set<fs::path> taken;
  const auto claim = [&](const std::string& path) {
    std::error_code error;
    return path.empty() || fs::is_other(path, error) ||
           taken.insert(fs::weakly_canonical(fs::absolute(path), error)).second;
  };
  for (const std::string& input : {arguments.file, arguments.plan, arguments.options.store}) claim(input);
  std::vector<std::string> holds = io::split(arguments.reading.holds, ",:");
  holds.insert(holds.end(), {arguments.reading.hold, arguments.reading.aircraft});
  for (const std::string& hold : holds) {
    if (std::error_code error; fs::exists(hold, error)) claim(hold);
  }
  std::ranges::for_each(arguments.stores, claim);
  for (const std::string& path : outputs) {
    if (path.empty()) continue;
    if (!claim(path))
      throw InputError(path + ": cannot write: this command uses the file for something else");
    if (path != "-") io::require_writable(path);
  }
}

void emit(const std::string& path, const std::string& content) {
  path == "-" ? fmt::print("{}", content) : io::write_file(path, content);
}

int solve_command(const Arguments& arguments, Cluster* cluster) {
  const bool helper = cluster != nullptr && cluster->place().rank != 0;
  io::Reading reading;
  const Problem problem = load_problem(arguments, helper, &reading);
  const std::vector<std::string> paths = plan_paths(arguments);
  std::vector<std::string> outputs = paths;
  outputs.push_back(arguments.report);
  if (!helper) check_outputs(arguments, outputs);
  outputs.push_back(arguments.options.store);
  const Claims claims(arguments, cluster, outputs);

  RunResult run;
  {
    const DivertedOutput diverted;
    const Watcher watcher(helper);
    Options options = within_command_time(arguments, problem);
    options.on_progress = std::cref(watcher);
    run = run_search(problem, options, {.cluster = cluster, .source = arguments.file});
  }
  if (helper) return success;
  for (const std::string& note : run.result.notes) fmt::print(stderr, "note: {}\n", note);
  if (Watcher::interrupted()) warn("interrupted; this is the best plan so far");
  std::vector<Plan> plans = std::move(run.result.runners_up);
  const Plan& best = *plans.insert(plans.begin(), std::move(run.result.plan));
  std::ranges::for_each(best.warnings, warn);
  for (Plan& plan : plans) reading.mark(plan);
  if (std::ssize(plans) < arguments.options.keep)
    warn(fmt::format("only {} distinct plans were found", plans.size()));

  if (arguments.output != "-" && arguments.report != "-")
    fmt::print("{}{}", report::describe_problem(problem, reading.columns),
               report::describe_plan(problem, best));
  for (std::size_t i = 0; i < plans.size() && !arguments.output.empty(); ++i) {
    paths[i] == "-" ? emit("-", to_json(best)) : write_plan(paths[i], problem, plans[i]);
  }
  if (!arguments.report.empty()) {
    emit(arguments.report, !run.store.empty()
                               ? report::run_page(title_of(arguments), stats::read_run(run.store), &best)
                               : report::plan_page(title_of(arguments), problem, plans));
  }
  if (run.store_failure) throw std::runtime_error(*run.store_failure);
  return best.complete() ? success : cargo_left;
}

int verify_command(const Arguments& arguments) {
  constexpr std::size_t most_faults = 100;
  const Problem problem = load_problem(arguments);
  const Plan plan = read_plan(arguments.plan);
  const Verdict verdict = verify(problem, plan);
  if (verdict.valid()) {
    fmt::print("{} is valid, and loads {} of {} pieces.\n{}", arguments.plan, pieces_placed(plan),
               piece_count(problem), report::describe_margins(verdict));
    return plan.complete() ? success : cargo_left;
  }
  fmt::print("{} is rejected. Faults: {}\n", arguments.plan, verdict.faults.size());
  for (std::size_t i = 0; i < std::min(verdict.faults.size(), most_faults); ++i)
    fmt::print("  {}\n", report::printable(verdict.faults[i]));
  return failure;
}

int convert_command(const Arguments& arguments) {
  io::Reading reading;
  const Problem problem = load_problem(arguments, false, &reading);
  const std::string output = arguments.output.empty() ? "-" : arguments.output;
  check_outputs(arguments, {output});
  emit(output, to_json(problem));
  fmt::print(output == "-" ? stderr : stdout, "{}", report::describe_problem(problem, reading.columns));
  return success;
}

int report_command(const Arguments& arguments) {
  check_outputs(arguments, {arguments.output});
  if (arguments.plan.empty()) {
    emit(arguments.output, report::run_page(title_of(arguments), stats::read_run(arguments.file)));
    return success;
  }
  io::Reading reading;
  const Problem problem = load_problem(arguments, false, &reading);
  Plan plan = read_plan(arguments.plan);
  reading.mark(plan);
  if (arguments.options.store.empty()) {
    emit(arguments.output, report::plan_page(title_of(arguments), problem, {&plan, 1}));
    return success;
  }
  const stats::Run run = stats::read_run(arguments.options.store);
  require_same_problem(run, problem);
  emit(arguments.output, report::run_page(title_of(arguments), run, &plan));
  return success;
}

int holds_command() {
  fmt::print("These figures are nominal. Check them against the data of your own aircraft or container.\n\n");
  fmt::print("{:<10}{:<24}{:>12}  Notes\n", "Name", "L × W × H (m)", "Payload (kg)");
  for (const auto& [name, preset] : io::hold_presets()) {
    const Vector& size = preset.hold.max;
    fmt::print("{:<10}{:<24}{:>12}  {}\n", name, fmt::format("{} × {} × {}", size[0], size[1], size[2]),
               preset.hold.max_mass.value_or(0), preset.description);
  }
  for (const auto& [name, preset] : io::aircraft_presets())
    fmt::print("\n--aircraft {}\n{}\n{}", name, preset.description,
               report::describe_types({.units = preset.flight.units, .holds = preset.flight.holds}));
  return success;
}

}  // namespace trimpack::cli
