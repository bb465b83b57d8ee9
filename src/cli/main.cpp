#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <csignal>

#include "cli/commands.hpp"
#include "io/settings.hpp"
#include "model/names.hpp"

namespace trimpack::cli {
namespace {

template <class Value, class Store>
CLI::Option* add_setter(CLI::App* command, const std::string& flag, const std::string& help, Store store) {
  return command->add_option_function<Value>(flag, store, help);
}

/// Adds a flag that may be repeated, and takes one value each time.
template <class Store>
CLI::Option* add_repeatable(CLI::App* command, const std::string& flag, const std::string& help,
                            Store store) {
  const auto store_all = [store](const std::vector<std::string>& values) {
    std::ranges::for_each(values, store);
  };
  return add_setter<std::vector<std::string>>(command, flag, help, store_all)->allow_extra_args(false);
}

void add_problem(CLI::App* command, Arguments& arguments,
                 const char* help = "A JSON problem, a CSV, TSV, xlsx, xls or ods manifest, or a BR file") {
  ReadOptions& reading = arguments.reading;
  command->add_option("FILE", arguments.file, help)->required();
  command->add_option("--hold", reading.hold,
                      "A preset (see `trimpack holds`), a hold file, or a size such as 20x3.45x3.4m");
  add_repeatable(command, "--holds",
                 "The types for a shipment: iso-40 takes as many as needed, and iso-20:3:1200,iso-40::2000 "
                 "the cheapest mix",
                 [&](const std::string& text) { reading.holds += (reading.holds.empty() ? "" : ",") + text; })
      ->type_name("TYPE[:COUNT[:COST]],...");
  command->add_option("--aircraft", reading.aircraft,
                      "For a flight of ULDs: a preset (see `trimpack holds`) or an aircraft file");
  for (const io::TextFlag& flag : io::text_flags())
    command->add_option(std::string("--") + flag.name, reading.*flag.option, flag.help)->group("Reading");
  add_setter<int>(command, "--instance", "Which one in a BR file, from 1", [&](int number) {
    reading.instance = number;
  })->group("Reading");
  add_repeatable(
      command, "--column",
      "Which column holds a field, by its title, letter or number: mass=Brutto or mass=F (repeatable)",
      [&](const std::string& text) { io::apply({"column", text}, reading); })
      ->type_name("FIELD=HEADER")
      ->group("Reading");
  add_repeatable(command, "--ignore-column",
                 "Leaves out a column that looks like a rule or a count (repeatable)",
                 [&](const std::string& text) { reading.ignore_columns.push_back(text); })
      ->type_name("HEADER")
      ->group("Reading");
  command
      ->add_flag("--skip-incomplete", reading.skip_incomplete,
                 "Leaves out rows that have no usable size, and names them")
      ->group("Reading");
  for (const io::Setting& setting : io::all_settings()) {
    const std::string flag = std::string("--") + setting.name;
    const auto add = [&](const std::string& text) { reading.settings.emplace_back(setting.name, text); };
    CLI::Option* const option =
        std::string_view(setting.form) == io::switch_form
            ? command->add_flag_callback(
                  flag, [add] { add("true"); }, setting.help)
            : add_repeatable(command, flag, setting.help, add)->type_name(setting.form);
    option->group("Rules (lengths and masses may name a unit)");
  }
}

void add_search(CLI::App* command, Options& options) {
  add_setter<double>(command, "--time", "Seconds for the whole command (default 5)",
                     [&](double time) { options.time = time; });
  add_setter<std::int64_t>(command, "--starts",
                           "Trajectories to run; alone, it sets no clock and the run repeats",
                           [&](std::int64_t starts) { options.starts = starts; });
  command->add_option("--seed", options.seed, "Of the random starts (default 1)")
      ->check([](const std::string& text) {
        return std::string(text.starts_with('-') ? "must not be negative" : "");
      });
  command->add_option("--threads", options.threads, "CPU threads (default: all cores)");
  command->add_option("--lanes", options.lanes,
                      "Jobs side by side in auto (default: the back end's, or 4 without a clock)");
  add_setter<std::string>(command, "--strategy", "auto, multistart or given", [&](const std::string& word) {
    options.strategy = from_name<Strategy>(word, "--strategy");
  });
  add_setter<std::string>(command, "--stow", "Where a part load goes along the hold: centre, front or spread",
                          [&](const std::string& word) { options.stow = from_name<Stow>(word, "--stow"); });
  add_setter<std::string>(
      command, "--backend", "auto, cpu, cpu-dense, cuda or cuda-dense",
      [&](const std::string& word) { options.backend = from_name<BackendKind>(word, "--backend"); });
  command->add_option("--device", options.devices, "The GPUs to use, as in 0,1 (default: all)")
      ->delimiter(',')
      ->allow_extra_args(false);
  command->add_option("--without", options.without, "Stages to leave out of auto, as in beam,squeeze")
      ->delimiter(',')
      ->allow_extra_args(false);
  command->add_flag("--resume", options.resume, "Carry on with an existing store");
}

/// The subcommand that was asked for, or none if help was all that was wanted.
std::function<int()> parse(int argc, char** argv, Arguments& arguments, std::unique_ptr<Cluster>& cluster) {
  CLI::App app("Packs cargo into the most compact layout with the centre of gravity on target.", "trimpack");
  app.set_version_flag("--version", "trimpack " TRIMPACK_VERSION);
  app.footer(
      "Exit status: 0 all cargo placed; 3 cargo left over; 2 bad input; 1 any other failure, or a rejected "
      "plan.");
  app.require_subcommand(0, 1);
  std::function<int()> chosen;
  const auto command = [&](const char* name, const char* help, const std::function<int()>& run) {
    return app.add_subcommand(name, help)->callback([&chosen, run] { chosen = run; });
  };

  CLI::App* sub = command("solve", "Find a plan", [&] {
    return solve_command(arguments, (cluster = join_cluster(arguments.joining)).get());
  });
  add_problem(sub, arguments);
  add_search(sub, arguments.options);
  sub->add_option("-o,--output", arguments.output, "The plan, as .json, .csv or .xlsx; - for JSON on stdout");
  sub->add_option("--report", arguments.report, "An HTML report");
  sub->add_option("--store", arguments.options.store, "An SQLite file that records every trajectory");
  sub->add_option("--keep", arguments.options.keep,
                  "Write the K best distinct plans: plan.json, plan-2.json, ...");
  add_setter<std::string>(
      sub, "--mpi", "Whether to join an MPI job: auto (under mpirun, PMI or PMIx), yes or no",
      [&](const std::string& word) { arguments.joining = from_name<Joining>(word, "--mpi"); });

  sub = command("serve", "Open the workbench in a browser", [&] { return serve_command(arguments); });
  sub->add_option("--port", arguments.port, "The port on 127.0.0.1 (default 0: any that is free)")
      ->check(CLI::Range(0, 65535));
  sub->add_flag("--no-browser", arguments.no_browser, "Only print the address");

  sub = command("verify", "Check a plan against its problem", [&] { return verify_command(arguments); });
  add_problem(sub, arguments);
  sub->add_option("PLAN", arguments.plan, "A JSON plan")->required();

  sub = command("report", "Write the HTML report of a plan or a store",
                [&] { return report_command(arguments); });
  add_problem(sub, arguments, "A problem; or a run store, alone");
  sub->add_option("PLAN", arguments.plan, "A JSON plan");
  sub->add_option("--store", arguments.options.store, "Add the statistics and best layouts of this store");
  sub->add_option("-o,--output", arguments.output, "The HTML file")->required();

  sub = command("convert", "Write any input as a JSON problem", [&] { return convert_command(arguments); });
  add_problem(sub, arguments);
  sub->add_option("-o,--output", arguments.output, "The JSON file (default: stdout)");

  sub = command("stats", "Describe the local optima in a store", [&] { return stats_command(arguments); });
  sub->add_option("STORE", arguments.file, "From solve --store")->required();
  sub->add_flag("--json", arguments.json, "Print JSON");
  sub->add_option("--top", arguments.top, "How many optima and families to list (default 10)")
      ->check(CLI::NonNegativeNumber);
  sub->add_option("--plans", arguments.folder_of_plans,
                  "Write the best plan of each of those families into this folder");

  CLI::App* const compare =
      command("compare", "Say which of several runs is better", [&] { return compare_command(arguments); });
  compare->add_option("STORES", arguments.stores, "Two or more, of one problem")->required();
  sub = command("sweep", "Solve with several seeds or values of one option, and compare",
                [&] { return sweep_command(arguments); });
  add_problem(sub, arguments);
  add_search(sub, arguments.options);
  sub->add_option("--vary", arguments.vary,
                  "An option and its values, as in strategy=auto,multistart or epsilon=0.01,0.1");
  sub->add_option("--seeds", arguments.seeds, "Runs for each value, with seeds from --seed on")
      ->check(CLI::Range(1, 1000));
  sub->add_option("--dir", arguments.folder, "Where the stores go (default: sweep)");
  for (CLI::App* comparing : {compare, sub}) {
    comparing->add_flag("--json", arguments.json, "Print JSON");
    comparing->add_option("--report", arguments.report, "An HTML report that overlays the runs");
  }

  command("holds", "List the preset holds and aircraft", holds_command);
  command("devices", "List the CPU and the GPUs", devices_command);
  sub = command("selftest", "Hold each back end against the reference, and time it",
                [&] { return selftest_command(arguments); });
  add_setter<double>(sub, "--time", "Seconds to time each back end for (default 2)", [&](double time) {
    arguments.options.time = time;
  })->check(CLI::PositiveNumber);

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() != 0) throw InputError(std::string(error.what()) + " (see --help)");
    app.exit(error);
    return nullptr;
  }
  if (!chosen) throw InputError("a command is needed\n\n" + app.help());
  return chosen;
}

int run(int argc, char** argv) {
  Arguments arguments{.typed = {argv + std::min(argc, 1), argv + argc}};
  std::unique_ptr<Cluster> cluster;
  const auto fail = [&](const std::exception& error, int status) {
    const std::string rank = cluster ? fmt::format("rank {}: ", cluster->place().rank) : "";
    std::fputs(fmt::format("trimpack: {}{}\n", rank, error.what()).c_str(), stderr);
    if (cluster) cluster->abort(status);
    return status;
  };
  try {
    const std::function<int()> command = parse(argc, argv, arguments, cluster);
    const int status = command ? command() : success;
    if (std::fflush(stdout) != 0) throw std::runtime_error("cannot write to the standard output");
    return status;
  } catch (const InputError& error) {
    return fail(error, bad_input);
  } catch (const std::exception& error) {
    return fail(error, failure);
  }
}

}  // namespace
}  // namespace trimpack::cli

int main(int argc, char** argv) {
  // A limit on file sizes is then an error like a full disk, and not the end of the process.
  std::signal(SIGXFSZ, SIG_IGN);
  return trimpack::cli::run(argc, argv);
}
