// Puts a run together: back ends, store and cluster around the search.
#pragma once

#include "backend/hardware.hpp"
#include "model/instance.hpp"
#include "run/cluster.hpp"

namespace trimpack {

class Companion;

struct RunContext {
  Cluster* cluster = nullptr;
  GpuSetup gpus;
  std::string source;  ///< The problem's file, for messages.
  // Benchmarks and tests set these.
  std::int64_t most_work = INT64_MAX;  ///< The run ends when it has done this much counted work.
  const Tuning* tuning = &default_tuning();
  // The workbench watches a run with these.
  Companion* observer = nullptr;
  /// This gets each better plan, with its lower bound. It is called where Options::on_progress is.
  std::function<void(Plan)> on_better_plan;
};

struct RunResult {
  Result result;                             ///< The result has no plans on ranks other than 0.
  std::optional<std::string> store_failure;  ///< Why part of the run is in no store.
  std::string store;                         ///< The file that has the whole run, if any.
};

/// Sets the clock that a run has when it is given no limit at all.
Options with_default_time(Options options);

/// Throws the InputError that a run would begin with. `source` names the problem.
void validate_run(const Problem& problem, const Options& options, const std::string& source);

/// solve(), with more say over where it runs.
RunResult run_search(const Problem& problem, Options options, const RunContext& context = {});

}  // namespace trimpack
