// The measurements that the command cannot make. Each prints JSON.
//
//   trimpack_bench loads PROBLEM SECONDS
//       Counts the greedy loads that one core builds in a second, and their mean fill.
//   trimpack_bench lanes PROBLEM LANES WORK SEED [NAME=VALUE...]
//       Finds a plan with so much counted work, in nominal seconds of one core.
//   trimpack_bench timed PROBLEM SECONDS THREADS SEED [NAME=VALUE...]
//       Finds a plan against the clock.
//   trimpack_bench parameters [NAME=VALUE...]
//       Lists the search's parameters. NAME=VALUE sets one, as in beam.widening=1.3.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "backend/cpu.hpp"
#include "hold/blocks/block_index.hpp"
#include "hold/stages/goal.hpp"
#include "run/run.hpp"
#include "trimpack/io.hpp"
#include "tuning_fields.hpp"

namespace trimpack {
namespace {

void count_loads(const Problem& problem, double seconds) {
  constexpr int batch = 64;
  // Up to a tenth off each score, so that no two loads are the same.
  constexpr float noise = 0.15F;
  const Instance instance(problem);
  const blocks::Catalog catalog(instance);
  const auto selection = std::make_shared<stages::Selection>(catalog, blocks::Preferences(instance),
                                                             blocks::all_pieces(instance));
  const stages::Goal goal(catalog, selection, instance.room, {});
  const std::unique_ptr<Backend> core = make_cpu_backend(1);
  kernels::Random random(1, 0);
  double loads = 0;
  double volume = 0;
  double work = 0;
  double spent = 0;
  while (spent < seconds) {
    const Stop watch;
    std::vector<Construction> jobs;
    jobs.reserve(batch);
    for (int n = 0; n < batch; ++n) jobs.push_back(goal.job({.noise = noise}, random));
    run_batch(*core, jobs, watch);
    spent += watch.elapsed();
    for (Construction& job : jobs) {
      loads += job.result.loads;
      work += job.result.work;
      volume += stages::judge(catalog, std::move(job.best)).tally.volume;
    }
  }
  fmt::print(R"({{"rate": {}, "fill": {}, "work_rate": {}}})"
             "\n",
             loads / spent, 100 * volume / loads / instance.room.volume(), work / spent);
}

/// Calls visit(name, value) for each parameter, with names such as "beam.widening".
template <class Visit>
void for_each_parameter(Tuning& tuning, const Visit& visit) {
  for_each_field(tuning, [&](const std::string& group_name, auto& group) {
    for_each_field(group, [&](const char* name, auto& value) { visit(group_name + "." + name, value); });
  });
}

Tuning tuning_with(std::span<const std::string> settings) {
  Tuning tuning = default_tuning();
  for (const std::string& setting : settings) {
    bool is_known = false;
    for_each_parameter(tuning, [&]<class Value>(const std::string& name, Value& value) {
      if (!setting.starts_with(name + "=")) return;
      value = nlohmann::json::parse(setting.substr(name.size() + 1)).get<Value>();
      is_known = true;
    });
    if (!is_known) throw InputError(setting + ": this is not NAME=VALUE with the name of a parameter");
  }
  return tuning;
}

void list_parameters(Tuning tuning) {
  nlohmann::ordered_json list;
  for_each_parameter(tuning, [&](const std::string& name, const auto& value) { list[name] = value; });
  fmt::print("{}\n", list.dump(1));
}

/// `words` is the command line of `lanes` or `timed`.
void find_plan(const std::vector<std::string>& words) {
  Options options{.backend = BackendKind::cpu, .seed = std::stoull(words.at(5))};
  const Tuning tuning = tuning_with(std::span(words).subspan(6));
  RunContext context{.tuning = &tuning};
  if (words[1] == "timed") {
    options.time = std::stod(words[3]);
    options.threads = std::stoi(words[4]);
  } else {
    options.starts = INT32_MAX;
    options.lanes = std::stoi(words[3]);
    context.most_work = std::llround(kernels::core_speed * std::stod(words[4]));
  }
  fmt::print("{}\n", to_json(run_search(read_problem(words[2]), options, context).result.plan));
}

}  // namespace
}  // namespace trimpack

int main(int argc, char** argv) try {
  using namespace trimpack;
  const std::vector<std::string> words(argv, argv + argc);
  if (words.at(1) == "parameters") {
    list_parameters(tuning_with(std::span(words).subspan(2)));
  } else if (words[1] == "loads") {
    count_loads(read_problem(words.at(2)), std::stod(words.at(3)));
  } else {
    find_plan(words);
  }
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
