#include <fmt/format.h>

#include <charconv>
#include <filesystem>

#include "cli/commands.hpp"
#include "cli/watcher.hpp"
#include "io/files.hpp"
#include "io/text.hpp"
#include "report/runs.hpp"
#include "report/summary.hpp"
#include "run/run.hpp"
#include "stats/landscape.hpp"

namespace trimpack::cli {
namespace {

int present(const Arguments& arguments, const std::vector<std::string>& stores, bool one_problem) {
  const report::Comparison comparison =
      report::compare_runs(stats::read_runs(stores), one_problem, arguments.json);
  fmt::print("{}", comparison.text);
  if (!arguments.report.empty()) emit(arguments.report, comparison.page);
  return success;
}

void make_folder(const std::string& path) {
  if (std::error_code error; !std::filesystem::create_directories(path, error) && error)
    throw InputError(fmt::format("{}: cannot write: {}", path, error.message()));
}

void write_alternatives(const Arguments& arguments, const stats::Run& run) {
  const std::vector<Plan> plans = stats::Landscape(run).alternatives(arguments.top);
  std::vector<std::string> paths;
  for (std::size_t n = 1; n <= plans.size(); ++n)
    paths.push_back(std::filesystem::path(arguments.folder_of_plans) / fmt::format("plan-{}.json", n));
  make_folder(arguments.folder_of_plans);
  check_outputs(arguments, paths);
  for (std::size_t n = 0; n < plans.size(); ++n) emit(paths[n], to_json(plans[n]));
  fmt::print(stderr, "wrote {} into {}\n", report::counted(std::ssize(plans), "plan"),
             arguments.folder_of_plans);
}

struct SweepRun {
  Problem problem;
  Options options;
};

void vary(Arguments& arguments, const std::string& option, const std::string& value) {
  if (option == "strategy") {
    arguments.options.strategy = from_name<Strategy>(value, "--vary");
  } else if (option == "backend") {
    arguments.options.backend = from_name<BackendKind>(value, "--vary");
  } else if (option == "seed") {
    const auto [end, error] =
        std::from_chars(value.data(), value.data() + value.size(), arguments.options.seed);
    if (error != std::errc() || end != value.data() + value.size())
      throw InputError("--vary: " + io::excerpt(value) + " is not a seed");
  } else if (!option.empty()) {
    arguments.reading.settings.emplace_back(option == "C" ? "balance-weight" : option, value);
  }
}

/// Plans all the runs first, so that a mistake in the last is found before the first has run.
std::vector<SweepRun> plan_sweep(const Arguments& arguments) {
  const std::size_t equals = arguments.vary.find('=');
  const std::string option = arguments.vary.substr(0, equals);
  const std::vector<std::string> values = io::split(arguments.vary.substr(equals + 1), ",");
  if ((!option.empty() && equals == std::string::npos) || values.size() * arguments.seeds < 2) {
    throw InputError("a sweep needs two or more runs: give --seeds N, or --vary OPTION=A,B");
  }
  std::vector<SweepRun> runs;
  for (const std::string& value : values) {
    Arguments varied = arguments;
    vary(varied, option, value);
    const Problem problem = load_problem(varied, !runs.empty());
    for (int n = 0; n < arguments.seeds; ++n, ++varied.options.seed) {
      const std::string prefix =
          option.empty() || option == "seed" ? "" : fmt::format("{}-{}-", option, value);
      const std::string store =
          std::filesystem::path(arguments.folder) / fmt::format("{}seed-{}.db", prefix, varied.options.seed);
      const bool repeated =
          std::ranges::any_of(runs, [&](const SweepRun& run) { return run.options.store == store; });
      if (repeated) throw InputError("--vary: a value is repeated");
      if (!arguments.options.resume && std::filesystem::exists(store))
        throw InputError(store + ": the file exists; give --resume, or another --dir");
      varied.options.store = store;
      runs.push_back({problem, varied.options});
    }
  }
  return runs;
}

}  // namespace

int stats_command(const Arguments& arguments) {
  const stats::Run run = stats::read_run(arguments.file);
  if (!arguments.folder_of_plans.empty()) write_alternatives(arguments, run);
  fmt::print("{}", report::run_statistics(run, arguments.top, arguments.json));
  return success;
}

int compare_command(const Arguments& arguments) {
  check_outputs(arguments, {arguments.report});
  return present(arguments, arguments.stores, true);
}

int sweep_command(const Arguments& arguments) {
  std::vector<SweepRun> runs = plan_sweep(arguments);
  make_folder(arguments.folder);
  check_outputs(arguments, {arguments.report});
  std::vector<std::string> stores;
  bool one_problem = true;
  for (SweepRun& run : runs) {
    fmt::print(stderr, "run {} of {}: {}\n", stores.size() + 1, runs.size(), run.options.store);
    const Watcher watcher(false);
    run.options.on_progress = std::cref(watcher);
    const RunResult done = run_search(run.problem, run.options, {.source = arguments.file});
    if (done.store_failure) throw std::runtime_error(*done.store_failure);
    if (done.store != run.options.store)
      warn(run.options.store + " could not be written; the whole run is in " + done.store);
    if (Watcher::interrupted()) throw std::runtime_error("interrupted; --resume carries on with the sweep");
    stores.push_back(done.store);
    one_problem = one_problem && to_json(run.problem) == to_json(runs[0].problem);
  }
  return present(arguments, stores, one_problem);
}

}  // namespace trimpack::cli
