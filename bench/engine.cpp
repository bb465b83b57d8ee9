// The measurements of bench/engine.py that the command cannot make. Each prints one line of JSON.
//
//   trimpack_bench loads PROBLEM SECONDS       Greedy loads that one core builds in a second, and their mean
//   fill. trimpack_bench lanes PROBLEM LANES WORK SEED   The plan after so much counted work, in nominal
//   seconds of one core.
#include <fmt/format.h>

#include "backend/cpu.hpp"
#include "hold/blocks/block_index.hpp"
#include "hold/stages/goal.hpp"
#include "run/run.hpp"
#include "trimpack/io.hpp"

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

void solve_with_work(const Problem& problem, int lanes, double work, std::uint64_t seed) {
  const Options options{.backend = BackendKind::cpu, .starts = INT32_MAX, .seed = seed, .lanes = lanes};
  fmt::print(
      "{}\n",
      to_json(
          run_search(problem, options, {.most_work = std::llround(kernels::core_speed * work)}).result.plan));
}

}  // namespace
}  // namespace trimpack

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv, argv + argc);
  const trimpack::Problem problem = trimpack::read_problem(words.at(2));
  if (words[1] == "loads") {
    trimpack::count_loads(problem, std::stod(words.at(3)));
  } else {
    trimpack::solve_with_work(problem, std::stoi(words.at(3)), std::stod(words.at(4)),
                              std::stoull(words.at(5)));
  }
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
